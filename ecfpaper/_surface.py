"""The between-groups surface SSB of (2.6), and the pieces that it is made of.

The root of SSB is the length of k - 1 orthonormal contrasts of the groups' covariances.
Helmert's are used throughout: each group against the pool of the groups before it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from ._kernels.weights import helmert_pair

# Directions weaker than this share of the strongest carry under 1e-12 of the covariance.
# Dropping them keeps the rank, and so the random draws, clear of rounding noise.
RANK_TOLERANCE = 1e-6
_STRIP_ROWS = 128


def edges_of(sizes: Iterable[int]) -> np.ndarray:
    """Where each group starts among the pooled curves, and where the last one ends."""
    return np.array([0, *accumulate(sizes)])


def in_groups(curves: np.ndarray, sizes: Iterable[int]) -> list[np.ndarray]:
    """The pooled curves, or a batch of them, split into their groups."""
    return [curves[..., start:stop, :] for start, stop in pairwise([0, *accumulate(sizes)])]


def contrasts_of(group_sums: Iterable[np.ndarray], sizes: Sequence[int]) -> Iterator[np.ndarray]:
    """The k - 1 contrasts, from each group's sum of products in turn."""
    sums = iter(group_sums)
    earlier, before = next(sums), sizes[0] - 1
    for size, current in zip(sizes[1:], sums, strict=True):
        own, others = helmert_pair(size - 1, before)
        yield own * current - others * earlier
        earlier, before = earlier + current, before + size - 1


def contrast_matrices(groups: Sequence[np.ndarray], sizes: Sequence[int]) -> np.ndarray:
    """Batch x (k - 1) x r x r contrasts, from each group's batch x curves x r coordinates."""
    sums = (group.swapaxes(-1, -2) @ group for group in groups)
    return np.stack(list(contrasts_of(sums, sizes)), axis=-3)


def ssb_strips(
    residuals: np.ndarray, sizes: Sequence[int], rows: int = _STRIP_ROWS
) -> Iterator[tuple[int, np.ndarray]]:
    """SSB a few rows at a time, each strip from the diagonal on, with its first row."""
    groups = in_groups(residuals, sizes)
    for start in range(0, residuals.shape[1], rows):
        sums = (group[:, start : start + rows].T @ group[:, start:] for group in groups)
        yield start, np.asarray(sum(contrast**2 for contrast in contrasts_of(sums, sizes)))


def ssb_surface(residuals: np.ndarray, sizes: Sequence[int], step: int = 1) -> np.ndarray:
    """With a `step`, the largest value in each square of so many points."""
    surface = np.zeros((-(-residuals.shape[1] // step),) * 2)
    for start, strip in ssb_strips(residuals, sizes, _STRIP_ROWS // step * step):
        for axis in (0, 1) if step > 1 else ():
            strip = np.maximum.reduceat(strip, range(0, strip.shape[axis], step), axis)
        first = start // step
        surface[first : first + len(strip), first:] = strip
    return np.maximum(surface, surface.T)


def ssb_diagonal(residuals: np.ndarray, sizes: Sequence[int]) -> np.ndarray:
    sums = np.add.reduceat(residuals**2, edges_of(sizes)[:-1])
    return np.asarray(sum(contrast**2 for contrast in contrasts_of(sums, sizes)))


def ssb_peak(residuals: np.ndarray, sizes: Sequence[int]) -> tuple[float, tuple[int, int]]:
    """The largest SSB, and the grid indices s <= t at which it stands."""
    peak, location = -1.0, (0, 0)
    for start, strip in ssb_strips(residuals, sizes):
        row, column = divmod(int(strip.argmax()), strip.shape[1])
        if strip[row, column] > peak:
            peak = float(strip[row, column])
            location = (start + min(row, column), start + max(row, column))
    return peak, location


def ssb_sum(residuals: np.ndarray, sizes: Sequence[int]) -> float:
    strips = ssb_strips(residuals, sizes)
    return float(sum(strip.sum() + strip[:, len(strip) :].sum() for _, strip in strips))


def principal_axes(
    curves: np.ndarray, tolerance: float = RANK_TOLERANCE
) -> tuple[np.ndarray, np.ndarray]:
    """The singular values that count, and their orthonormal axes as rows."""
    _, strengths, axes = np.linalg.svd(curves, full_matrices=False)
    keep = strengths > tolerance * strengths[0]
    axes = axes[keep]
    # An SVD's signs are arbitrary; fix them, so that a seed gives the same draws anywhere.
    leaning = axes @ np.sin(np.arange(1, curves.shape[1] + 1) ** 2)
    return strengths[keep], axes * np.where(leaning < 0, -1, 1)[:, None]


def principal_coordinates(curves: np.ndarray) -> np.ndarray:
    """The curves along those axes, but for signs, from the smaller matrix of their products."""
    is_wide = curves.shape[0] < curves.shape[1]
    values, vectors = np.linalg.eigh(curves @ curves.T if is_wide else curves.T @ curves)
    kept = np.flatnonzero(values > RANK_TOLERANCE**2 * values[-1])[::-1]
    vectors = vectors.take(kept, axis=1)
    return vectors * np.sqrt(values[kept]) if is_wide else curves @ vectors
