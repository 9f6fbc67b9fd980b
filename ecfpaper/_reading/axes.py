"""Grids that are not what they seem, and axes that stand among the curves."""

import numpy as np

from .._samples.grid import pattern_of, positions_of
from .names import renumbered
from .notes import CHECK, some
from .refusal import Unclear


def require_running_clock(
    labels: np.ndarray, times: np.ndarray, curves: np.ndarray, lines: np.ndarray | None
) -> None:
    """Refuse times of day that step back within a curve, unless they were merely put out of order.

    The arrays have an entry for each reading, in the file's order. A header has no `lines`.
    """
    if pattern_of(labels[0]) != "clock" or times.min() < 0 or times.max() > 24:
        return
    order = np.argsort(curves, kind="stable")
    is_within = np.diff(curves[order]) == 0
    earlier, later = order[:-1][is_within], order[1:][is_within]
    is_back, is_forward = times[later] < times[earlier], times[later] > times[earlier]
    if not (is_back.any() and is_forward.any()):
        return
    # Sorting them as text puts 10:00 before 9:00, but so does a clock of twelve hours.
    passes_noon = np.any((times[earlier] // 1 == 12) & (times[later] // 1 == 1))
    if labels[0][-1].isdigit() and not passes_noon and np.all(labels[later] >= labels[earlier]):
        return
    # Shuffled rows step back about every other time, and in another place in each curve.
    is_same_order = len(set(zip(labels[earlier], labels[later], strict=True))) <= len(set(labels))
    if is_same_order or is_back.mean() < 1 / 3:
        before, after = earlier[is_back][0], later[is_back][0]
        place = "in the header" if lines is None else f"line {lines[after]}"
        raise ValueError(
            f"the clock steps back from {labels[before]} to {labels[after]} ({place}), as "
            "it does at midnight, and sorting would mix one day into another. Give the time since "
            "the start, in which 25:00:00 is 1:00 on the next day, or add the dates. If the times "
            "are of one day, put them in order"
        )


def about_renumbering(labels: list[str], grid: np.ndarray) -> list[str]:
    """Refuse a header in which pandas or R made a repeated 5 into 5.1, or note the doubt."""
    originals = renumbered(labels)
    if not originals or grid.dtype.kind != "f" or _is_even(np.sort(grid)):
        return []
    copies, others = list(originals), np.delete(grid, list(originals))
    said = (
        f"the headers {some([repr(labels[at]) for at in copies], 5)} look like repeats of "
        f"{some([repr(one) for one in originals.values()], 5)} that pandas or R has renumbered"
    )
    is_out_of_order = np.any(grid[copies] < np.maximum.accumulate(grid)[copies])
    if is_out_of_order or 1 < len(others) == len(set(originals.values())):
        raise Unclear(f"{said}, so a curve would have several values at a grid point", "columns")
    return [f"{CHECK}{said}. They were taken for grid points."] if _is_even(others) else []


def _is_even(grid: np.ndarray) -> bool:
    return len(grid) > 2 and np.allclose(np.diff(grid), grid[1] - grid[0], rtol=1e-3, atol=0)


def axes_among(values: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """Which curves are the grid again: as it is, on a clock of their own, or in other units."""
    places = positions_of(grid)
    if len(places) < 4 or len(values) < 3 or len(set(places)) < len(places):
        return np.zeros(len(values), bool)
    with np.errstate(all="ignore"):
        is_axis = np.all(values == places, axis=1)
        if len(places) > 4:
            step = np.median(np.abs(np.diff(places)))
            follows = np.ptp(values - places, axis=1) < 0.02 * step
            # Real curves that rise as the grid does, such as ages, come in all degrees of that.
            if np.all(follows | ~(np.ptp(values - places, axis=1) < 0.5 * step)):
                is_axis |= follows
            for at in (0, -1):
                is_axis[at] |= _is_in_other_units(values, at, places)
    return is_axis if 2 * is_axis.sum() <= len(values) else np.zeros(len(values), bool)


def _is_in_other_units(values: np.ndarray, at: int, places: np.ndarray) -> bool:
    """Linear in the grid or in its reciprocal, as no other curve is, and away from them all."""
    others = np.delete(values, at, axis=0)
    is_outside = (values[at] < np.fmin.reduce(others)) | (values[at] > np.fmax.reduce(others))
    if is_outside.mean() < 0.5:
        return False
    centred = values - values.mean(axis=1, keepdims=True)
    for axis in (places, 1 / places):
        axis = axis - axis.mean()
        unexplained = 1 - (centred @ axis) ** 2 / (np.sum(centred**2, axis=1) * (axis @ axis))
        if unexplained[at] < 1e-3 and not np.any(np.delete(unexplained, at) < 1e-2):
            return True
    return False
