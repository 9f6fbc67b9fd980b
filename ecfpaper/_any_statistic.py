"""A test by any statistic."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from . import _checks as checks
from . import statistics
from ._methods import choose, warn_if_small
from ._null.dealing import dealt_null
from ._null.plain import Plain
from ._null.resampling import Resampling
from ._null.robust import aligned_curves, robust_null
from ._results import CovarianceResult
from ._samples.gather import gather

METHODS = ("robust", "permutation")
# A statistic gets the data's own units, in which sums of fourth powers must not overflow or vanish.
_MOST_BINARY_DIGITS = 200
_VECTORIZED = [getattr(statistics, name) for name in statistics.__all__ if name != "ssb"]
# These see only the curves' inner products, for which n coordinates do as well as a long grid.
_OF_PRODUCTS = statistics.square_root, statistics.procrustes


def covariance_test(
    *samples: Any,
    statistic: Callable[..., Any],
    vectorized: bool | None = None,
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
        differ. `ecfpaper.statistics` has seven.
    vectorized
        Whether the statistic takes many resamples at once, as arrays of resamples by curves by grid
        points, and returns a number for each. By default only those seven do.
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
    if vectorized is None:
        vectorized = any(statistic is ours for ours in _VECTORIZED)
    vectorized = checks.switch("vectorized", vectorized)
    resampling = Resampling(n_resamples, rng, progress)
    gathered = gather(samples, groups, grid, subjects)
    method = choose(method, METHODS, gathered)
    warn_if_small([gathered], method)
    residuals, exponent = gathered.residuals
    if abs(exponent) > _MOST_BINARY_DIGITS:
        raise ValueError(
            f"the curves vary by about 1e{round(exponent * np.log10(2))}, too far from 1 for a "
            "statistic of their covariances to be computed: give them in other units"
        )
    name = getattr(statistic, "__name__", "the statistic")
    curves, total = np.ldexp(residuals, exponent), None
    if method == "robust":
        curves, total = aligned_curves(gathered, curves), float(np.vdot(curves, curves))
    if curves.shape[1] > len(curves) and any(statistic is one for one in _OF_PRODUCTS):
        curves = np.ascontiguousarray(np.linalg.qr(curves.T).R.T)

    def plain(of: str) -> Plain:
        def values(*dealt: np.ndarray) -> Any:
            if vectorized:
                return _checked(statistic(*dealt), (len(dealt[0]),), name, of)
            return [_checked(statistic(*one), (), name, of) for one in zip(*dealt, strict=True)]

        return Plain(values, curves, total, curves.shape[1] ** 2)

    if method == "robust" and statistic is statistics.dispersion:
        from ._null.dispersion import Dispersion  # Late, since it loads numba.

        fast = Dispersion(curves, gathered.sizes)
        null = robust_null(gathered, fast.of, resampling.against(fast.observed))
        return CovarianceResult(gathered, method, name, fast.observed, null)
    observed, resampled = plain("the data").of_data(gathered.sizes), plain("a resample")
    resampling = resampling.against(observed)
    if method == "robust":
        null = robust_null(gathered, partial(resampled.of_labels, samples=gathered), resampling)
    else:
        of_deals = partial(resampled.of_deals, sizes=gathered.sizes)
        null = dealt_null(len(curves), of_deals, resampling, bootstrap=False)
    return CovarianceResult(gathered, method, name, observed, null)


def _checked(found: Any, shape: tuple[int, ...], name: str, of: str) -> Any:
    if np.shape(found) != shape or np.asarray(found).dtype.kind not in "iuf":
        kind = f"an array of shape {np.shape(found)}" if np.ndim(found) else repr(found)
        each = " for each resample" if shape else ""
        raise ValueError(f"{name} must return one real number{each}, but returned {kind}")
    if np.isnan(found).any():
        raise ValueError(f"{name} returned NaN for {of}")
    return found
