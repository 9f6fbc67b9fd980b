"""Smooth curves onto a common grid, as section 3 of the paper suggests."""

import numpy as np

from .. import _checks as checks
from .._samples.curves import Curves
from .._samples.grid import describe_point, positions_of
from .observations import Observations


def reconstruct(
    seen: Observations, grid: np.ndarray, points: np.ndarray, bandwidth: float | None
) -> Curves:
    places = positions_of(grid)
    order = np.lexsort((points, seen.curves))
    order = order[~np.isnan(seen.values[order])]
    counts = np.bincount(seen.curves[order], minlength=len(seen.names))
    if counts.min() < 3:
        raise ValueError(
            f"{seen.names[counts.argmin()]} has {counts.min()} values, too few to reconstruct"
        )
    curves = np.split(order, np.cumsum(counts)[:-1])

    # Stay where every curve was observed, so that nothing is extrapolated.
    first = max(points[curve[0]] for curve in curves)
    last = min(points[curve[-1]] for curve in curves)
    usual = int(np.median(counts))
    if len(grid) <= 2 * usual:
        target, common = places[first : last + 1], grid[first : last + 1]
    else:
        target = common = np.linspace(places[first], places[last], usual)
        if grid.dtype.kind == "M":
            common = grid[0] + (target * 86_400).round().astype("timedelta64[s]")
    checks.within_limits(len(curves), max(len(target), counts.max()), 2)

    gaps = [np.diff(places[points[curve]]) for curve in curves]
    widest = max(gap.max() for gap in gaps)
    if bandwidth is None:
        bandwidth = max(float(np.median(np.concatenate(gaps))) / 2, widest / 4)
    elif bandwidth < widest / 6:
        raise ValueError(
            f"bandwidth={bandwidth:g} cannot bridge a gap of {widest:g}: use "
            f"{widest / 5:.3g} or more"
        )
    values = [
        _smooth(places[points[curve]], seen.values[curve], target, bandwidth) for curve in curves
    ]
    seen.notes.append(
        f"Every curve was smoothed (local linear, bandwidth {bandwidth:.3g}) onto the range that "
        f"all cover, {describe_point(common[0])} to {describe_point(common[-1])}."
    )
    return Curves(np.array(values), common, seen.groups)


def _smooth(times: np.ndarray, values: np.ndarray, target: np.ndarray, width: float) -> np.ndarray:
    try:
        from skfda import FDataGrid
        from skfda.misc.hat_matrix import LocalLinearRegressionHatMatrix
        from skfda.preprocessing.smoothing import KernelSmoother
    except ImportError as error:
        raise ImportError(
            "reconstruct=True needs scikit-fda: pip install scikit-fda 'multimethod<2.1'"
        ) from error
    smoother = KernelSmoother(LocalLinearRegressionHatMatrix(bandwidth=width), output_points=target)
    return smoother.fit_transform(FDataGrid(values[None], times)).data_matrix[0, :, 0]
