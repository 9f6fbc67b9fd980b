"""The robust calibration of any statistic."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _checks as checks
from ._methods import warn_if_small
from ._null.resampling import Resampling
from ._null.robust import aligned_curves, robust_null
from ._results import CovarianceResult
from ._samples.gather import gather


def covariance_test(
    *samples: Any,
    statistic: Callable[..., float],
    n_resamples: int = 9999,
    rng: checks.Seed = None,
    groups: Any = None,
    subjects: Any = None,
    grid: Any = None,
    progress: bool = False,
) -> CovarianceResult:
    """Test whether k groups of curves share one covariance function, by a statistic of your choice.

    The null law is that of `sup_test(method="robust")`, on the same deals for the same seed: the
    curves are aligned at their groups' medians, dealt into groups, re-centred, and scaled to the
    observed total variance.

    Parameters
    ----------
    *samples, n_resamples, rng, groups, subjects, grid, progress
        As for `sup_test`.
    statistic
        Called as `statistic(*residuals)`, with one array for each group: its curves less their
        mean, in the data's units. It returns one number, which is larger the more the groups
        differ. `ecfpaper.statistics` has five.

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
    warn_if_small([gathered], "robust")
    residuals, exponent = gathered.residuals()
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

    def resampled(labels: np.ndarray) -> float:
        dealt = [aligned[labels == group] for group in range(len(gathered.sizes))]
        curves = np.concatenate([group - group.sum(axis=0) / len(group) for group in dealt])
        left = np.vdot(curves, curves)
        curves *= np.sqrt(total / left) if left > 1e-24 * total else 0
        return value(curves, [len(group) for group in dealt], "a resample")

    observed = value(residuals, gathered.sizes, "the data")
    null = robust_null(gathered, lambda deals: np.array([*map(resampled, deals)]), resampling)
    return CovarianceResult(gathered, name, observed, null)
