"""The robust calibration: align at the medians, deal, re-centre and rescale.

It is this project's own. docs/calibration.md has its reasons and its limits.
"""

from collections.abc import Callable

import numpy as np

from .._progress import batches
from .._samples.gather import Samples
from .._surface import helmert_weights
from .dealing import deals_per_batch, sizes_in

# Multiplications in one call of the kernel, which Ctrl-C cannot interrupt.
_WORK_AT_ONCE = 2_000_000_000


def aligned_curves(samples: Samples, residuals: np.ndarray) -> np.ndarray:
    """Each curve less its group's pointwise median, which one unusual curve cannot move."""
    groups = np.split(residuals, np.cumsum(samples.sizes)[:-1])
    return np.concatenate([group - np.median(group, axis=0) for group in groups])


def robust_null(
    samples: Samples,
    statistics: Callable[[np.ndarray], np.ndarray],
    n_resamples: int,
    rng: np.random.Generator,
    progress: bool,
) -> np.ndarray:
    """`statistics` takes a batch of deals, each a row of the curves' groups."""
    null = np.empty(n_resamples)
    for some in batches(n_resamples, min(512, deals_per_batch(sum(samples.sizes))), progress):
        null[some] = statistics(samples.blocks.deal(len(null[some]), rng))
    return null


def robust_maxima(
    samples: Samples, residuals: np.ndarray, standardize: bool
) -> Callable[[np.ndarray], np.ndarray]:
    """What gives the T_max of deals. The `residuals` are already standardised, if that is asked."""
    from .._kernels.lanes import aligned_zeros
    from .._kernels.recentred import raise_recentred_maxima
    from .._kernels.tiles import AREA, SIDE

    (curves, points), groups = residuals.shape, len(samples.sizes)
    strips = -(-points // SIDE)
    aligned = aligned_zeros((curves, strips * SIDE), np.float64)
    aligned[:, :points] = aligned_curves(samples, residuals)
    dealt = aligned_zeros((strips, curves, SIDE), np.float64)
    work = (dealt, np.empty(strips * SIDE), aligned_zeros((2, AREA), np.float64))
    # A sum of squares below this is the rounding error of a mean.
    floors = 1e-24 * np.einsum("ij,ij->j", aligned, aligned)
    target = float(curves - groups if standardize else np.einsum("ij,ij->", residuals, residuals))
    strips_at_once = max(1, _WORK_AT_ONCE // (aligned.size * SIDE))
    deals_at_once = max(1, strips_at_once // strips)

    def maxima_of(labels: np.ndarray) -> np.ndarray:
        sizes, maxima = sizes_in(labels, groups), np.zeros(len(labels))
        deals, helmert = np.argsort(labels, axis=1, kind="stable"), helmert_weights(sizes)
        edges = np.pad(np.cumsum(sizes, axis=1), ((0, 0), (1, 0)))
        for some in batches(len(labels), deals_at_once, False):
            for rows in batches(strips, strips_at_once, False):
                dealing = (deals[some], edges[some], helmert[some])
                scaling = (standardize, target, floors)
                span = (rows.start, rows.stop)
                raise_recentred_maxima(aligned, dealing, scaling, span, work, maxima[some])
        return maxima

    return maxima_of
