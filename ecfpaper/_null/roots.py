"""`statistics.max_of_roots` for many permutations of the same curves."""

import numpy as np

from .._surface import contrasts_of, in_groups, principal_axes
from ..statistics import half_roots
from .plain import Plain

# A root takes time as the cube of this. T_max still sees what lies in the further components.
COMPONENTS = 30


def max_of_roots(aligned: np.ndarray, sizes: tuple[int, ...], standardize: bool) -> Plain:
    """For the curves' leading principal components, which no permutation changes."""
    from .drawn_sup import Basis  # Late, since it loads numba.

    axes = principal_axes(aligned)[1][:COMPONENTS]
    basis = Basis(axes)

    def of_scores(*groups: np.ndarray) -> np.ndarray:
        counts = [group.shape[1] for group in groups]
        halves = zip(counts, map(half_roots, groups), strict=True)
        sums = (half @ ((count - 1) * half.swapaxes(1, 2)) for count, half in halves)
        return basis.maxima(np.stack(list(contrasts_of(sums, counts)), axis=1))

    def standardised(*groups: np.ndarray) -> np.ndarray:
        """By each resample's own pooled variances, without which the test is liberal."""
        squares = np.sum(np.concatenate(groups, axis=1) ** 2, axis=1, keepdims=True)
        scale = np.sqrt((sum(sizes) - len(sizes)) / np.where(squares > 1e-24, squares, np.inf))
        return of_scores(*(scale * one @ axes.T for one in groups))

    curves, statistic = (aligned, standardised) if standardize else (aligned @ axes.T, of_scores)
    total = sum(len(one) * one.var(axis=0).sum() for one in in_groups(curves, sizes))
    return Plain(statistic, curves, total, len(sizes) * axes.size)
