"""Smooth curves onto a common grid, as section 3 of the paper suggests."""

import numpy as np

from .. import _checks as checks
from .._samples.curves import Curves
from .._samples.grid import describe_point, positions_of
from .listing import Listing, Readings


def reconstruct(
    listing: Listing, readings: Readings, ends: np.ndarray, bandwidth: float | None
) -> Curves:
    """The curves between these two `ends` of the grid, from readings with none missing."""
    grid, points = np.unique(readings.times, return_inverse=True)
    places, (first, last) = positions_of(grid), np.searchsorted(grid, ends)
    counts = np.bincount(readings.curves)
    curves = np.split(np.lexsort((points, readings.curves)), np.cumsum(counts)[:-1])

    usual = int(np.median(counts))
    if len(grid) <= 2 * usual:
        target, common = places[first : last + 1], grid[first : last + 1]
    else:
        target = common = np.linspace(places[first], places[last], usual)
        if grid.dtype.kind == "M":
            common = grid[0] + (target * 86_400).round().astype("timedelta64[s]")
    checks.within_limits(len(curves), max(len(target), counts.max()), 2)

    times = [places[points[curve]] for curve in curves]
    bandwidth = _bandwidth(times, target, bandwidth)
    values = [
        _smooth(own, readings.values[curve], target, bandwidth)
        for own, curve in zip(times, curves, strict=True)
    ]
    listing.notes.append(
        f"Every curve was smoothed (local linear, bandwidth {bandwidth:.3g}) onto the range that "
        f"all cover, {describe_point(common[0])} to {describe_point(common[-1])}."
    )
    return Curves(np.array(values), common, listing.groups)


def _bandwidth(times: list[np.ndarray], target: np.ndarray, given: float | None) -> float:
    gaps = np.concatenate([np.diff(own) for own in times])
    inside = np.concatenate([np.diff(np.clip(own, target[0], target[-1])) for own in times])
    # A gap that leaves the range has to be bridged only as far as the range goes.
    widest = np.minimum(gaps, 2 * inside).max()
    if given is None:
        return max(float(np.median(gaps)) / 2, widest / 4)
    if given < widest / 6:
        raise ValueError(
            f"a bandwidth of {given:g} cannot bridge a gap of {widest:g}: it must be at least a "
            "sixth of that"
        )
    return given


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
