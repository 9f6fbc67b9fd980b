"""Smooth curves onto a common grid, as section 3 of the paper suggests."""

import numpy as np
import pandas as pd

from .. import _checks as checks
from .._samples.curves import Treatment
from .._samples.grid import describe_point, positions_of
from .readings import Readings, called
from .refusal import some

_FEWEST_TO_SMOOTH = 3
_REACH = 40  # bandwidths, beyond which a Gaussian weight is 0 in floating point
_POINTS_AT_ONCE = 64


def reconstruct(
    readings: Readings, bandwidth: float | None, notes: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    """The grid of the range that all curves cover, and the curves on it."""
    names = np.array(called(readings.curves))
    order, counts = np.lexsort((readings.point, readings.curve)), np.bincount(readings.curve)
    if (is_sparse := counts < _FEWEST_TO_SMOOTH).any():
        raise ValueError(f"there are too few values to smooth in {some(names[is_sparse])}")
    rows = np.split(order, np.cumsum(counts)[:-1])
    starts, ends = (readings.point[[own[end] for own in rows]] for end in (0, -1))
    first, last = starts.max(), ends.min()
    if first >= last:
        raise ValueError(
            f"{names[ends.argmin()]} ends before {names[starts.argmax()]} starts, so there is no "
            "range in which to compare them"
        )
    _note_the_loss(readings, "before", first, names[starts == first], notes)
    _note_the_loss(readings, "after", last, names[ends == last], notes)
    rows = [own[_within(readings.point[own], first, last)] for own in rows]
    readings.require_single(names, np.concatenate(rows))

    places, usual = positions_of(readings.grid), int(np.median([len(own) for own in rows]))
    observed = np.unique(readings.point[np.concatenate(rows)])
    if len(observed) <= 2 * usual:
        shared = observed[(first <= observed) & (observed <= last)]
        target, grid = places[shared], readings.grid[shared]
    else:
        target = grid = np.linspace(places[first], places[last], usual)
        if readings.grid.dtype.kind == "M":
            grid = readings.grid[0] + (target * 86_400).round().astype("timedelta64[s]")
    checks.within_limits(len(rows), len(target), 2)
    times = [places[readings.point[own]] for own in rows]
    bandwidth = _bandwidth(times, target, bandwidth)
    values = np.array(
        [
            _local_linear(own, readings.value[row], target, bandwidth)
            for own, row in zip(times, rows, strict=True)
        ]
    )
    _keep_baselines(readings, np.isin(places, target), values, np.isin(target, places))
    notes.append(
        Treatment(
            f"Every curve was smoothed (local linear, bandwidth {bandwidth:.3g}) onto the range "
            f"that all cover, {describe_point(grid[0])} to {describe_point(grid[-1])}."
        )
    )
    return grid, values


def _keep_baselines(
    readings: Readings, is_kept: np.ndarray, values: np.ndarray, is_read: np.ndarray
) -> None:
    """Where every curve was read with one value, smoothing must not make up a spread."""
    at_each = pd.Series(readings.value).groupby(readings.point).agg(["size", "min", "max"])
    count, least, most = at_each.reindex(np.flatnonzero(is_kept)).to_numpy().T
    is_shared = (count >= len(values)) & (least == most)
    values[:, np.flatnonzero(is_read)[is_shared]] = least[is_shared]


def _within(points: np.ndarray, first: int, last: int) -> slice:
    """A curve with no reading at an end of the range keeps the next one beyond it."""
    return slice(np.searchsorted(points, first, "right") - 1, np.searchsorted(points, last) + 1)


def _note_the_loss(
    readings: Readings, side: str, bound: int, to_blame: np.ndarray, notes: list[str]
) -> None:
    points = len(readings.grid)
    lost = np.arange(bound) if side == "before" else np.arange(bound + 1, points)
    if len(lost):
        who = "most curves" if len(to_blame) > 0.75 * len(readings.curves) else some(to_blame)
        notes.append(
            Treatment(
                f"Left out: the grid {side} {describe_point(readings.grid[bound])}, since that is "
                f"the {'start' if side == 'before' else 'end'} of {who}. This costs {len(lost):,} "
                f"of {points:,} points, and {np.isin(readings.point, lost).sum():,} of "
                f"{len(readings.value):,} values."
            )
        )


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


def _local_linear(
    times: np.ndarray, values: np.ndarray, target: np.ndarray, bandwidth: float
) -> np.ndarray:
    """The height of the line that is fitted around each target, with Gaussian weights."""
    fitted = []
    for near in np.split(target, range(_POINTS_AT_ONCE, len(target), _POINTS_AT_ONCE)):
        reach = slice(
            *np.searchsorted(times, near[[0, -1]] + _REACH * bandwidth * np.array([-1, 1]))
        )
        offsets = (times[reach] - near[:, None]) / bandwidth
        weights = np.exp(-(offsets**2) / 2)
        weights /= weights.sum(axis=1, keepdims=True)
        centre = np.sum(weights * offsets, axis=1, keepdims=True)
        offsets -= centre
        spread = np.sum(weights * offsets**2, axis=1, keepdims=True)
        lean = np.divide(centre, spread, out=np.zeros_like(centre), where=spread > 0)
        fitted.append(weights * (1 - lean * offsets) @ values[reach])
    return np.concatenate(fitted)
