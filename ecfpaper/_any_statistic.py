"""A test by any statistic."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _checks as checks
from ._methods import choose, warn_if_small
from ._null.dealing import dealt_null
from ._null.resampling import Resampling
from ._null.robust import aligned_curves, robust_null
from ._results import CovarianceResult
from ._samples.gather import gather

METHODS = ("robust", "permutation")
# A statistic gets the data's own units, in which sums of fourth powers must not overflow or vanish.
_MOST_BINARY_DIGITS = 200


def covariance_test(
    *samples: Any,
    statistic: Callable[..., float],
    method: str = "robust",
    n_resamples: int = 9999,
    rng: checks.Seed = None,
    groups: Any = None,
    subjects: Any = None,
    grid: Any = None,
    progress: bool = False,
) -> CovarianceResult:
    """Test whether k groups of curves share one covariance function, by a statistic of your choice.

    The null law is that of `sup_test` by the same method, on the same resamples for the same seed.

    Parameters
    ----------
    *samples, n_resamples, rng, groups, subjects, grid, progress
        As for `sup_test`.
    statistic
        Called as `statistic(*residuals)`, with one array for each group: its curves less their
        mean, in the data's units. It returns one number, which is larger the more the groups
        differ. `ecfpaper.statistics` has six.
    method
        "robust" aligns the curves at their groups' medians, permutes them, re-centres each group
        and scales all to the observed total variance. "permutation" is the paper's: it permutes
        the residuals and does not centre them again.

    Returns
    -------
    CovarianceResult

    Examples
    --------
    >>> def ratio_of_traces(*residuals):
    ...     traces = [np.sum(v**2) / (len(v) - 1) for v in residuals]
    ...     return max(traces) / min(traces)
    >>> a, b = np.random.default_rng(0).normal(size=(2, 20, 10))
    >>> covariance_test(a, 2 * b, statistic=ratio_of_traces, n_resamples=999, rng=1).pvalue
    0.001
    """
    if not callable(statistic):
        raise ValueError(
            f"statistic must be a function, such as ecfpaper.statistics.t_max, not {statistic!r}"
        )
    resampling = Resampling(n_resamples, rng, progress)
    gathered = gather(samples, groups, grid, subjects)
    method = choose(method, METHODS, gathered)
    warn_if_small([gathered], method)
    residuals, exponent = gathered.residuals()
    if abs(exponent) > _MOST_BINARY_DIGITS:
        raise ValueError(
            f"the curves vary by about 1e{round(exponent * np.log10(2))}, too far from 1 for a "
            "statistic of their covariances to be computed: give them in other units"
        )
    aligned, total = aligned_curves(gathered, residuals), np.vdot(residuals, residuals)
    name = getattr(statistic, "__name__", "the statistic")

    def value(curves: np.ndarray, sizes: Any, of: str) -> float:
        curves, ends = np.ldexp(curves, exponent), np.cumsum(sizes)
        found = statistic(
            *(curves[end - size : end] for size, end in zip(sizes, ends, strict=True))
        )
        if np.ndim(found) or np.asarray(found).dtype.kind not in "iuf":
            kind = f"an array of shape {np.shape(found)}" if np.ndim(found) else repr(found)
            raise ValueError(f"{name} must return one real number, but returned {kind}")
        if np.isnan(found):
            raise ValueError(f"{name} returned NaN for {of}")
        return float(found)

    def permuted(order: np.ndarray, of: str = "a resample") -> float:
        return value(residuals[order], gathered.sizes, of)

    def recentred(labels: np.ndarray, of: str = "a resample") -> float:
        dealt = [aligned[labels == group] for group in range(len(gathered.sizes))]
        curves = np.concatenate([group - group.sum(axis=0) / len(group) for group in dealt])
        left = np.vdot(curves, curves)
        curves *= np.sqrt(total / left) if left > 1e-24 * total else 0
        return value(curves, [len(group) for group in dealt], of)

    # The data take the same path as a resample, so that their rounding errors do not stand out.
    if method == "robust":
        observed = recentred(np.repeat(range(len(gathered.sizes)), gathered.sizes), "the data")
        null = robust_null(gathered, _for_each(recentred), resampling.against(observed))
    else:
        observed = permuted(np.arange(len(residuals)), "the data")
        resampling = resampling.against(observed)
        null = dealt_null(len(residuals), _for_each(permuted), resampling, bootstrap=False)
    return CovarianceResult(gathered, method, name, observed, null)


def _for_each(value: Callable[[np.ndarray], float]) -> Callable[[np.ndarray], np.ndarray]:
    return lambda deals: np.array([value(deal) for deal in deals])
