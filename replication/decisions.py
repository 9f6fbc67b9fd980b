"""Whether a test rejects, for studies that ask it thousands of times and need no p-value.

A test is sure not to reject once enough resamples pass the observed statistic. Otherwise the
library runs it. Either way it uses the same random numbers.
"""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from . import engine

_ROUNDING = 1e-6
# For a batch of deals, values that their statistics are at least.
Floors = Callable[[np.ndarray], np.ndarray]


def sup_rejects(
    samples: engine.Samples,
    method: str,
    resampling: engine.Resampling,
    alpha: float,
    standardize: bool = False,
) -> bool:
    """The decision of `sup_test`. The largest SSB on the diagonal s = t is a cheap floor."""
    residuals, observed = _observed(samples, standardize)
    if method == "robust":
        aligned = engine.aligned_curves(samples, residuals)
        floors = partial(_robust_peaks, aligned, residuals, len(samples.sizes), standardize)
    else:
        floors = partial(_dealt_peaks, residuals, np.array(samples.sizes))
    if _cannot_reject(samples, method, floors, observed, resampling, alpha):
        return False
    return engine.run_sup_test(samples, method, resampling, standardize).pvalue <= alpha


def l2_rejects(samples: engine.Samples, resampling: engine.Resampling, alpha: float) -> bool:
    """The decision of the robust `l2_test`. The statistic is its own floor."""
    residuals = _observed(samples, False)[0]
    observed = engine.ssb_sum(residuals, samples.sizes)
    floors = engine.robust_l2(samples, residuals)
    if _cannot_reject(samples, "robust", floors, observed, resampling, alpha):
        return False
    weights = engine.grid_weights(None, samples)
    return engine.run_l2_test(samples, "robust", resampling, weights).pvalue <= alpha


@lru_cache(maxsize=1)  # A study tries several calibrations on the same samples.
def _observed(samples: engine.Samples, standardize: bool) -> tuple[np.ndarray, float]:
    residuals = samples.standardised() if standardize else samples.residuals()[0]
    return residuals, engine.ssb_peak(residuals, samples.sizes)[0]


def _cannot_reject(
    samples: engine.Samples,
    method: str,
    floors: Floors,
    observed: float,
    resampling: engine.Resampling,
    alpha: float,
) -> bool:
    """Whether enough floors pass the observed value. If not, the random numbers are put back."""
    start = resampling.rng.bit_generator.state
    limit = engine.exceedance_limit(alpha, resampling.count)
    passing = partial(_passing, floors, observed * (1 + _ROUNDING), limit)
    if method == "robust":
        passes = engine.robust_null(samples, passing, resampling)
    else:
        bootstrap = method == "bootstrap"
        passes = engine.dealt_null(sum(samples.sizes), passing, resampling, bootstrap=bootstrap)
    if passes.sum() >= limit:
        return True
    resampling.rng.bit_generator.state = start
    return False


def _passing(floors: Floors, bar: float, limit: int, deals: np.ndarray) -> np.ndarray:
    """Deals whose floor is above the bar. The first few mostly reach the limit, which is enough."""
    passes = np.zeros(len(deals), bool)
    few = 5 * limit
    passes[:few] = floors(deals[:few]) > bar
    if passes.sum() < limit and few < len(deals):
        passes[few:] = floors(deals[few:]) > bar
    return passes


def _dealt_peaks(residuals: np.ndarray, sizes: np.ndarray, deals: np.ndarray) -> np.ndarray:
    groups = np.split(deals, np.cumsum(sizes)[:-1], axis=1)
    copies = np.array([engine.sizes_in(group, len(residuals)) for group in groups], float)
    return _peaks(copies @ residuals**2, sizes[:, None, None])


def _robust_peaks(
    aligned: np.ndarray, residuals: np.ndarray, groups: int, each_point: bool, labels: np.ndarray
) -> np.ndarray:
    members = (labels == np.arange(groups)[:, None, None]).astype(float)
    sizes = members.sum(axis=2, keepdims=True)
    squares = members @ aligned**2 - (members @ aligned) ** 2 / sizes
    left, target, most = squares.sum(axis=0), np.sum(residuals**2, 0), np.sum(aligned**2, 0)
    if not each_point:
        left, target, most = left.sum(axis=1, keepdims=True), target.sum(), most.sum()
    # Where next to no variance is left, the digits are lost, and 0 is still a floor.
    return _peaks(squares * (target / np.where(left > _ROUNDING * most, left, np.inf)), sizes)


def _peaks(squares: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Each deal's largest SSB on the diagonal, from groups x deals x points of sums of squares."""
    free = sizes - 1
    pooled = squares.sum(axis=0) / free.sum(axis=0)
    return np.sum(free * (squares / free - pooled) ** 2, axis=0).max(axis=1)
