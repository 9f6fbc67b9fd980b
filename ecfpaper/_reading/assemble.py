"""From the readings of one table or several to curves on one grid."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from .. import _checks as checks
from .._samples.curves import Curves, Treatment
from .._samples.grid import describe_point
from .labels import groups_of, subjects_of
from .options import Options
from .readings import Readings, called
from .reconstruct import reconstruct
from .refusal import left_out, some

_ROUNDING = 1e-12  # Grid points that differ by this share of the largest are one.
_NEIGHBOURS = 10


def assemble(parts: list[Readings], options: Options, notes: list[str]) -> Curves:
    readings = _on_one_grid(parts)
    if options.missing:
        is_code = np.isin(readings.value, options.missing)
        readings.value = np.where(is_code, np.nan, readings.value)
        notes.append(Treatment(f"{is_code.sum():,} values were taken for missing by their code."))
    readings = _without_gaps(readings, notes)
    curves, names = readings.curves, called(readings.curves)
    groups = None if options.group is False else groups_of(curves, notes)
    subjects = subjects_of(curves, options, notes)
    if options.missing is None:
        _require_no_code(readings, names)
    if options.reconstruct:
        grid, values = reconstruct(readings, options.bandwidth, notes)
    else:
        grid, values = readings.grid, _as_matrix(readings, names)
    return Curves(
        values, grid, groups, tuple(notes), subjects, readings.axis_names, np.array(names, object)
    )


def _on_one_grid(parts: list[Readings]) -> Readings:
    """The grid is then in order, and has each point once."""
    if len({one.grid.dtype.kind for one in parts}) > 1:
        raise ValueError("some of the groups are on dates, and others on numbers")
    grid, places = np.unique(np.concatenate([one.grid for one in parts]), return_inverse=True)
    if grid.dtype.kind == "f":
        is_new = np.diff(grid, prepend=-np.inf) > _ROUNDING * np.abs(grid).max()
        grid, places = grid[is_new], (np.cumsum(is_new) - 1)[places]
    curve, point, curves, points = [], [], 0, 0
    for one in parts:
        curve.append(one.curve + curves)
        point.append(places.astype(np.int32)[points:][one.point])
        curves, points = curves + len(one.curves), points + len(one.grid)
    table = pd.concat([one.curves for one in parts], ignore_index=True)
    value = np.concatenate([one.value for one in parts])
    table = table.where(table.notna(), "")
    return Readings(table, grid, np.hstack(curve), np.hstack(point), value, parts[0].axis_names)


def _without_gaps(readings: Readings, notes: list[str]) -> Readings:
    """Without the missing values, and the curves that have nothing else."""
    if (is_there := ~np.isnan(readings.value)).all():
        return readings
    curve = readings.curve[is_there]
    kept = np.bincount(curve, minlength=len(readings.curves)) > 0
    if not kept.any():
        raise ValueError("every value is missing")
    notes += left_out(some(called(readings.curves[~kept]), 20), "no readings")
    return replace(
        readings,
        curves=readings.curves[kept],
        curve=(np.cumsum(kept) - 1)[curve],
        point=readings.point[is_there],
        value=readings.value[is_there],
    )


def _require_no_code(readings: Readings, names: list[str]) -> None:
    """A code for missing values is all nines, or recurs, and stands apart from all other values.

    The largest values of a heavy tail stand apart too, but so do the next ones from each other.
    """
    for values in (readings.value, -readings.value):
        at = int(values.argmax())
        is_code, code = values == values[at], readings.value[at]
        is_nines = re.fullmatch(r"99+", f"{abs(code):.12g}".replace(".", ""))
        # A baseline that all the curves share at a point is no code.
        if not is_nines and (
            is_code.sum() < 2 or is_code[readings.point == readings.point[at]].all()
        ):
            continue
        others = values[~is_code] / 2  # Halves, since the distance between two may overflow.
        nearest = np.unique(others)[-_NEIGHBOURS:]
        if len(nearest) < 4:
            continue
        gap, (low, high) = values[at] / 2 - nearest[-1], np.quantile(others, [0.25, 0.75])
        if gap / 2 > high - low and gap > nearest[-1] - nearest[0]:
            raise ValueError(
                f"the value {code:.12g}, as in {names[readings.curve[at]]} at grid point "
                f"{describe_point(readings.grid[readings.point[at]])}, stands far out and looks "
                "like a code for a missing value"
            )


def _as_matrix(readings: Readings, names: list[str]) -> np.ndarray:
    count, points = len(names), len(readings.grid)
    fewest = int(np.bincount(readings.curve).argmin())
    own = np.bincount(readings.point[readings.curve == fewest], minlength=points)
    if own.min() > 0:
        checks.within_limits(count, points, 2)
        values = np.full((count, points), np.nan)
        values[readings.curve, readings.point] = readings.value
        if len(readings.value) == values.size and not np.isnan(values).any():
            return values
    readings.require_single(names)
    lacking = np.flatnonzero(np.bincount(readings.curve) < points)
    raise ValueError(
        f"{names[fewest]} has no value at grid point {describe_point(readings.grid[own.argmin()])}"
        + (f"; {len(lacking):,} of the {count:,} curves have gaps" if len(lacking) > 1 else "")
    )
