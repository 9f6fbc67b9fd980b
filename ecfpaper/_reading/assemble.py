"""Put observations on a common grid, or say exactly why they do not fit one."""

import numpy as np

from .. import _checks as checks
from .._samples.curves import Curves
from .._samples.grid import describe_point, positions_of
from .coverage import Coverage
from .observations import Observations
from .options import Options
from .reconstruct import reconstruct


def assemble(seen: Observations, options: Options) -> Curves:
    grid, points = _grid_of(seen)
    cells, counts = np.unique(seen.curves * len(grid) + points, return_counts=True)
    if counts.max() > 1:
        curve, point = divmod(int(cells[counts.argmax()]), len(grid))
        raise ValueError(
            f"{seen.names[curve]} has {counts.max()} values at grid point "
            f"{describe_point(grid[point])}"
        )
    steps = np.diff(points[seen.curves == 0])
    if np.any(steps < 0) and np.any(steps > 0):
        seen.notes.append("The grid points were out of order, and were sorted.")
    missing = np.isnan(seen.values)
    if options.reconstruct or missing.any() or len(cells) < len(seen.names) * len(grid):
        coverage = Coverage(seen, grid, points, options.exclude)
        coverage.require_common_range()
        if options.reconstruct:
            seen.notes.extend(filter(None, [coverage.cost()]))
            return reconstruct(seen, grid, points, options.bandwidth)
        if missing.any():
            at = int(missing.argmax())
            others = f", and {missing.sum() - 1} more are missing" * int(missing.sum() > 1)
            fault = f"{seen.names[seen.curves[at]]} has a missing value at grid point "
            fault += f"{describe_point(seen.times[at])}{others}"
        else:
            curve = int(coverage.counts.argmin())
            absent = np.setdiff1d(points, points[seen.curves == curve])[0]
            fault = f"{seen.names[curve]} is missing grid point {describe_point(grid[absent])}, "
            fault += f"where {seen.names[seen.curves[np.argmax(points == absent)]]} was observed"
        raise ValueError(f"{fault}. Nothing is dropped or filled silently. {coverage.remedies()}")
    checks.within_limits(len(seen.names), len(grid), 2)
    values = np.empty((len(seen.names), len(grid)))
    values[seen.curves, points] = seen.values
    return Curves(values, grid, seen.groups)


def _grid_of(seen: Observations) -> tuple[np.ndarray, np.ndarray]:
    """The grid, on which times that differ only by rounding are one, and each value's point."""
    grid, points = np.unique(seen.times, return_inverse=True)
    places, order = positions_of(grid), np.lexsort((points, seen.curves))
    steps = np.diff(places[points[order]])[np.diff(seen.curves[order]) == 0]
    # Enough for times that were saved with six digits, and far below any curve's own spacing.
    tolerance = min(1e-3 * np.min(steps[steps > 0], initial=np.inf), 1e-5 * np.abs(places).max())
    is_new = np.r_[True, np.diff(places) > tolerance]
    if is_new.all():
        return grid, points
    alike = np.split(grid, np.flatnonzero(is_new)[1:])
    shortest = np.array([min(times, key=lambda time: len(str(time))) for times in alike])
    return shortest, (np.cumsum(is_new) - 1)[points]
