"""A simultaneous band for the ratio of two groups' standard deviations."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _checks as checks
from ._null.pvalues import exceedance_limit
from ._null.resampling import Resampling
from ._samples.gather import Samples, gather
from ._samples.grid import describe_point

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class SpreadRatio:
    """The result of `spread_ratio`.

    Attributes
    ----------
    ratio
        At each grid point, the first group's standard deviation over the second's.
    low, high
        The band's ends. Like `ratio`, they are NaN where a group has no variance, and where paired
        curves share their values, as at a common baseline.
    confidence_level
        The chance that the band holds the true ratio at every point at once.
    groups, grid
        The two groups' names, and the grid.
    """

    ratio: np.ndarray
    low: np.ndarray
    high: np.ndarray
    confidence_level: float
    groups: tuple[Any, ...]
    grid: np.ndarray

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the ratio and its band on a log scale, with a line at 1."""
        from ._plot import plot_band

        return plot_band(self, ax)

    def __repr__(self) -> str:
        at = int(np.nanargmax(np.abs(np.log(self.ratio))))
        first, second = (f"group {name!r}" for name in self.groups)
        total = len(self.grid)
        apart = int(np.sum((self.low > 1) | (self.high < 1)))
        text = (
            f"The standard deviation of {first} is {self.ratio[at]:.3g} times that of {second} at "
            f"grid point {describe_point(self.grid[at])}, where they differ most "
            f"({100 * self.confidence_level:g}% simultaneous band: {self.low[at]:.3g} to "
            f"{self.high[at]:.3g}). The band excludes 1 at {apart or 'none'} of the {total} points."
        )
        if flat := int(np.isnan(self.ratio).sum()):
            text += f" It leaves out {flat}, where a group has no variance or pairs are equal."
        return text


def spread_ratio(
    *samples: Any,
    confidence_level: float = 0.95,
    n_resamples: int = 9999,
    rng: checks.Seed = None,
    groups: Any = None,
    subjects: Any = None,
    grid: Any = None,
    progress: bool = False,
) -> SpreadRatio:
    """Estimate how many times more widely one group's curves scatter than another's.

    The band is a studentised bootstrap for the ratio of standard deviations, and covers every
    grid point at once. It assumes that the groups have the same distribution up to location and
    scale, and rests on simulation and not on a theorem.

    Parameters
    ----------
    *samples
        Two groups, in any form that `sup_test` takes.
    confidence_level
        The chance that the band holds the true ratio everywhere.
    n_resamples, rng, groups, subjects, grid, progress
        As for `sup_test`.

    Returns
    -------
    SpreadRatio

    Examples
    --------
    >>> narrow, wide = np.random.default_rng(0).normal(size=(2, 200, 3))
    >>> band = spread_ratio(3 * wide, narrow, n_resamples=999, rng=1)
    >>> bool(np.all(band.low < 3) and np.all(3 < band.high) and np.all(band.low > 2))
    True
    """
    level = checks.between_zero_and_one("confidence_level", confidence_level)
    resampling = Resampling(n_resamples, rng, progress)
    gathered = gather(samples, groups, grid, subjects)
    _require_two(gathered)
    return run_spread_ratio(gathered, level, resampling)


def run_spread_ratio(gathered: Samples, level: float, resampling: Resampling) -> SpreadRatio:
    from ._null.spread import Bootstrap  # Late, since it loads numba.

    alpha = round(1 - level, 12)  # 1 - 0.9 falls just short of 0.1.
    if not (rank := exceedance_limit(alpha, resampling.count)):
        raise ValueError(
            f"{resampling.count} resamples are too few for a {100 * level:g}% band: "
            f"set n_resamples to at least {math.ceil(1 / max(alpha, 1e-12)) - 1}"
        )
    varies, scaled, log_ratio = scaled_curves(gathered)
    if not varies.any():
        raise ValueError("at every grid point a group has no variance, so no ratio exists")

    bootstrap = Bootstrap(scaled, gathered.sizes, gathered.subjects)
    # Where each subject's curves are alike in both groups, there is no error to studentise by.
    if (is_shared := bootstrap.standard_error() < 1e-7).any():
        if is_shared.all():
            raise ValueError(
                "at every grid point each subject lies equally far out in both groups, so the "
                "ratio has no band: the groups are copies of each other, or the subjects too few"
            )
        varies[varies], log_ratio = ~is_shared, log_ratio[~is_shared]
        bootstrap = Bootstrap(scaled[:, ~is_shared], gathered.sizes, gathered.subjects)
    maxima = resampling.null(bootstrap.draw, bootstrap.maxima, bootstrap.batch)
    half_width = np.sort(maxima)[-rank] * bootstrap.standard_error() / 2
    if not np.all(half_width < 700):  # Beyond that, exp overflows.
        raise ValueError(_why_endless(gathered))
    ends = np.full((3, len(gathered.grid)), np.nan)
    ends[:, varies] = np.exp([log_ratio, log_ratio - half_width, log_ratio + half_width])
    return SpreadRatio(ends[0], ends[1], ends[2], level, gathered.names, gathered.grid)


def _require_two(samples: Samples) -> None:
    if len(samples.names) > 2:
        first, second, *_ = map(repr, samples.names)
        raise ValueError(
            f"spread_ratio compares two groups, not {len(samples.names)}. Give it two alone, as in "
            f"spread_ratio(a, b), or spread_ratio(curves.select({first}, {second}))"
        )


def scaled_curves(samples: Samples) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where both groups vary; and there, the curves in their group's units, and the log ratio."""
    aligned = [group - np.median(group, axis=0) for group in samples.groups]
    heights = np.array([np.abs(group).max(axis=0) for group in aligned])
    roundings = np.array([1e-14 * np.abs(group).max(axis=0) for group in samples.groups])
    varies = np.all(heights > roundings, axis=0)
    # Dividing by the heights first keeps the squares in range.
    bounded = [one[:, varies] / top[varies] for one, top in zip(aligned, heights, strict=True)]
    spreads = np.array([group.std(axis=0, ddof=1) for group in bounded])
    logs = np.log(spreads) + np.log(heights[:, varies])
    scaled = np.vstack([group / spread for group, spread in zip(bounded, spreads, strict=True)])
    return varies, scaled, logs[0] - logs[1]


def _why_endless(samples: Samples) -> str:
    counts, unit = samples.unit_counts, samples.unit
    return (
        f"with {counts[0]} and {counts[1]} {unit}, the band has no finite ends: too many resamples "
        f"have no variance at some grid point. That takes more {unit}, or leaving out the points "
        "at which most curves have the same value"
    )
