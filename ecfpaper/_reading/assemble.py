"""Put readings on a common grid, or say exactly why they do not fit one."""

import numpy as np

from .. import _checks as checks
from .._samples.curves import Curves
from .._samples.grid import describe_point, positions_of
from .coverage import Coverage
from .doubts import about_order, far_out
from .listing import Listing, Readings
from .options import Options
from .reconstruct import reconstruct
from .refusal import Unclear


def assemble(listing: Listing, options: Options) -> Curves:
    readings = _with_rounding_undone(listing.read(np.ones(len(listing.names), bool)))
    listing.notes.extend(about_order(readings))
    if options.reconstruct:
        coverage = Coverage(listing, readings)
        coverage.require_common_range()
        readings = readings.only(coverage.needed())
        _require_one_value_each(listing, readings)
        listing.notes.extend(coverage.loss())
        curves = reconstruct(listing, readings, coverage.ends(), options.bandwidth)
    else:
        _require_one_value_each(listing, readings)
        curves = _as_they_are(listing, readings)
    listing.notes.extend(far_out(readings, curves, listing.names))
    return curves


def _with_rounding_undone(readings: Readings) -> Readings:
    """Times that differ only by rounding become one."""
    grid, points = np.unique(readings.times, return_inverse=True)
    places, order = positions_of(grid), np.lexsort((points, readings.curves))
    steps = np.diff(places[points[order]])[np.diff(readings.curves[order]) == 0]
    # Enough for times that were saved with six digits, and far below any curve's own spacing.
    tolerance = min(1e-3 * np.min(steps[steps > 0], initial=np.inf), 1e-5 * np.abs(places).max())
    if (is_new := np.r_[True, np.diff(places) > tolerance]).all():
        return readings
    alike = np.split(grid, np.flatnonzero(is_new)[1:])
    shortest = np.array([min(times, key=lambda time: len(str(time))) for times in alike])
    return readings._replace(times=shortest[np.cumsum(is_new) - 1][points])


def _require_one_value_each(listing: Listing, readings: Readings) -> None:
    grid, points = np.unique(readings.times, return_inverse=True)
    cells, counts = np.unique(readings.curves * len(grid) + points, return_counts=True)
    if counts.max() > 1:
        curve, point = divmod(int(cells[counts.argmax()]), len(grid))
        repeating = np.isin(np.arange(len(listing.names)), cells[counts > 1] // len(grid))
        raise Unclear(
            f"{listing.names[curve]} has {counts.max()} values at grid point "
            f"{describe_point(grid[point])}. Average repeated readings, or keep one measure if "
            "they are of several",
            "curve",
            exclude=listing.at_fault(repeating),
        )


def _as_they_are(listing: Listing, readings: Readings) -> Curves:
    grid, points = np.unique(readings.times, return_inverse=True)
    if np.isnan(readings.values).any() or len(points) < len(listing.names) * len(grid):
        coverage = Coverage(listing, readings)
        coverage.require_common_range()
        unusual = listing.at_fault(coverage.counts != np.median(coverage.counts))
        fault = _first_gap(listing, readings, int(coverage.counts.argmin()))
        raise Unclear(
            f"{fault}. Nothing is dropped or filled silently",
            "reconstruct",
            exclude=listing.at_fault(coverage.counts < len(grid)) or unusual,
        )
    checks.within_limits(len(listing.names), len(grid), 2)
    values = np.empty((len(listing.names), len(grid)))
    values[readings.curves, points] = readings.values
    return Curves(values, grid, listing.groups)


def _first_gap(listing: Listing, readings: Readings, sparsest: int) -> str:
    curves, times, values = readings
    if count := int((missing := np.isnan(values)).sum()):
        at = int(missing.argmax())
        fault = f"{listing.names[curves[at]]} has a missing value at grid point "
        fault += describe_point(times[at])
        return fault if count == 1 else f"{fault}, and {count - 1:,} more are missing"
    absent = np.setdiff1d(times, times[curves == sparsest])[0]
    return (
        f"{listing.names[sparsest]} is missing grid point {describe_point(absent)}, where "
        f"{listing.names[curves[np.argmax(times == absent)]]} was observed"
    )
