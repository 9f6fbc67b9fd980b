"""`statistics.max_of_roots` for many permutations of the same curves."""

import numpy as np

from .._surface import contrast_matrices, edges_of, maxima_on_grid, principal_axes
from ..statistics import half_roots
from .plain import Plain

# A root takes time as the cube of this. T_max still sees what lies in the further components.
COMPONENTS = 30


def max_of_roots(aligned: np.ndarray, sizes: tuple[int, ...]) -> Plain:
    """For the curves' leading principal components, which no permutation changes."""
    axes = principal_axes(aligned)[1][:COMPONENTS]
    scores = aligned @ axes.T

    def statistic(*groups: np.ndarray) -> np.ndarray:
        counts = [group.shape[1] for group in groups]
        # Curves whose covariance is the root.
        halves = [np.sqrt(one.shape[1] - 1) * half_roots(one).swapaxes(1, 2) for one in groups]
        return maxima_on_grid(contrast_matrices(halves, counts), axes)

    total = sum(len(one) * one.var(axis=0).sum() for one in np.split(scores, edges_of(sizes)[1:-1]))
    return Plain(statistic, scores, total, len(sizes) * axes.size)
