"""A test by any statistic."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from . import _checks as checks
from . import statistics
from ._methods import choose, warn_if_small
from ._null.dealing import dealt_null, sizes_in
from ._null.resampling import Resampling
from ._null.robust import aligned_curves, robust_null
from ._progress import batches
from ._results import CovarianceResult
from ._samples.gather import gather

METHODS = ("robust", "permutation")
# A statistic gets the data's own units, in which sums of fourth powers must not overflow or vanish.
_MOST_BINARY_DIGITS = 200
# For the resamples of one call: their curves stay in the processor's cache, and surfaces in memory.
_CURVE_VALUES, _SURFACE_VALUES = 50_000, 2_000_000
_VECTORIZED = ("t_max", "l2", "f_max", "square_root", "procrustes", "dispersion")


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
        differ. `ecfpaper.statistics` has six.
    vectorized
        Whether the statistic takes many resamples at once, as arrays of resamples by curves by grid
        points, and returns a number for each. By default only those six do.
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
        vectorized = any(statistic is getattr(statistics, name) for name in _VECTORIZED)
    vectorized = checks.switch("vectorized", vectorized)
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

    at_once = min(_CURVE_VALUES // residuals.size, _SURFACE_VALUES // residuals.shape[1] ** 2)

    def values(deals: np.ndarray, sizes: Any, of: str) -> np.ndarray:
        found, source = np.empty(len(deals)), aligned if method == "robust" else residuals
        for some in batches(len(deals), at_once, False):
            dealt = [source[rows] for rows in np.split(deals[some], np.cumsum(sizes)[:-1], axis=1)]
            factors = _recentre(dealt, total) if method == "robust" else 1.0
            for group in dealt:
                group *= np.ldexp(factors, exponent)
            if vectorized:
                found[some] = _checked(statistic(*dealt), (len(dealt[0]),), name, of)
            else:
                each = (statistic(*groups) for groups in zip(*dealt, strict=True))
                found[some] = [_checked(one, (), name, of) for one in each]
        return found

    def of_labels(labels: np.ndarray) -> np.ndarray:
        found, deals = np.empty(len(labels)), np.argsort(labels, axis=1, kind="stable")
        # With subjects the groups' sizes vary, and only like resamples make one array.
        alike: dict[tuple[int, ...], list[int]] = {}
        for at, sizes in enumerate(sizes_in(labels, len(gathered.sizes)).tolist()):
            alike.setdefault(tuple(sizes), []).append(at)
        for sizes, rows in alike.items():
            found[rows] = values(deals[rows], sizes, "a resample")
        return found

    # The data take the same path as a resample, so that their rounding errors do not stand out.
    observed = float(values(np.arange(len(residuals))[None], gathered.sizes, "the data")[0])
    resampling = resampling.against(observed)
    if method == "robust":
        null = robust_null(gathered, of_labels, resampling)
    else:
        of_deals = partial(values, sizes=gathered.sizes, of="a resample")
        null = dealt_null(len(residuals), of_deals, resampling, bootstrap=False)
    return CovarianceResult(gathered, method, name, observed, null)


def _recentre(dealt: list[np.ndarray], total: float) -> np.ndarray:
    """Take each group's mean off. Return the factors that make the squares sum to `total`."""
    for group in dealt:
        group -= np.einsum("ijk->ik", group)[:, None] / group.shape[1]
    left = sum(np.einsum("ijk,ijk->i", group, group) for group in dealt)
    return np.sqrt(total / np.where(left > 1e-24 * total, left, np.inf))[:, None, None]


def _checked(found: Any, shape: tuple[int, ...], name: str, of: str) -> Any:
    if np.shape(found) != shape or np.asarray(found).dtype.kind not in "iuf":
        kind = f"an array of shape {np.shape(found)}" if np.ndim(found) else repr(found)
        each = " for each resample" if shape else ""
        raise ValueError(f"{name} must return one real number{each}, but returned {kind}")
    if np.isnan(found).any():
        raise ValueError(f"{name} returned NaN for {of}")
    return found
