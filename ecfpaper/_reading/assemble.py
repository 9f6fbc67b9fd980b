"""Put observations on a common grid, or say exactly why they do not fit one."""

import numpy as np

from .. import _checks as checks
from .._samples.curves import Curves
from .._samples.grid import describe_point
from .observations import Observations
from .options import Options

_REMEDY = (
    "Nothing is dropped or filled silently: reconstruct=True smooths every curve onto a common grid"
)


def assemble(seen: Observations, options: Options) -> Curves:
    grid, points = np.unique(seen.times, return_inverse=True)
    cells, counts = np.unique(seen.curves * len(grid) + points, return_counts=True)
    if counts.max() > 1:
        curve, point = divmod(int(cells[counts.argmax()]), len(grid))
        raise ValueError(
            f"{seen.names[curve]} has {counts.max()} values at grid point "
            f"{describe_point(grid[point])}"
        )
    if options.reconstruct:
        from .reconstruct import reconstruct

        return reconstruct(seen, grid, points, options.bandwidth)

    if (missing := np.isnan(seen.values)).any():
        at = int(missing.argmax())
        others = f", and {missing.sum() - 1} more are missing" * int(missing.sum() > 1)
        raise ValueError(
            f"{seen.names[seen.curves[at]]} has a missing value at grid point "
            f"{describe_point(seen.times[at])}{others}. {_REMEDY}"
        )
    if len(cells) < len(seen.names) * len(grid):
        curve = int(np.bincount(seen.curves).argmin())
        absent = np.setdiff1d(grid, seen.times[seen.curves == curve])[0]
        other = seen.curves[np.argmax(seen.times == absent)]
        raise ValueError(
            f"{seen.names[curve]} is missing grid point {describe_point(absent)}, where "
            f"{seen.names[other]} was observed. {_REMEDY}"
        )
    checks.within_limits(len(seen.names), len(grid), 2)
    values = np.empty((len(seen.names), len(grid)))
    values[seen.curves, points] = seen.values
    return Curves(values, grid, seen.groups)
