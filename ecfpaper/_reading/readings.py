"""A table's curves as single readings, whatever its layout."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._samples.grid import axis_name, describe_point, positions_of
from .cells import MISSING
from .names import fold, is_summary, renumbered
from .refusal import left_out, quoted, some
from .table import Table

# What is known of a curve. A column's ids follow, each under ID and that column's name.
NAME, PLACE, GROUP, SUBJECT, ID = "name", "place", "group", "subject", "id: "


@dataclass
class Readings:
    curves: pd.DataFrame  # a row of text for each
    grid: np.ndarray  # in any order, and perhaps with repeats
    curve: np.ndarray  # for each reading, a row of `curves`
    point: np.ndarray  # a place in `grid`
    value: np.ndarray
    axis_names: tuple[str, str]

    def require_single(self, names: Any, among: Any = slice(None)) -> None:
        """Of the readings, or those `among` them, no two may have one curve and one point."""
        places = pd.DataFrame({"curve": self.curve[among], "point": self.point[among]})
        if (is_again := places.duplicated()).any():
            curve, point = places[is_again].iloc[0]
            point = describe_point(self.grid[point])
            raise ValueError(f"{names[curve]} has several values at grid point {point}")


def called(curves: pd.DataFrame) -> list[str]:
    pairs = zip(curves[NAME].tolist(), curves[PLACE].tolist(), strict=True)
    return [f"curve {quoted(n)} ({place})" if n else f"the curve in {place}" for n, place in pairs]


def not_excluded(table: Table, curves: pd.DataFrame) -> np.ndarray:
    """Curves go by their name or its first parts, with or without their group, or by place."""
    kept = np.ones(len(curves), bool)
    for given in table.options.exclude:
        wanted = fold("/".join(map(_as_typed, given)) if type(given) is tuple else _as_typed(given))
        names = [curves[NAME], curves[PLACE], curves[GROUP] + "/" + curves[NAME]]
        found = np.any([(one.map(fold) + "/").str.startswith(f"{wanted}/") for one in names[:2]], 0)
        if "/" in wanted:
            found |= (names[2].map(fold) + "/").str.startswith(f"{wanted}/").to_numpy(bool)
        if found.any():
            table.options.used.append(("exclude", given))
        kept &= ~found
    table.notes += left_out(some(called(curves[~kept]), 20), "excluded")
    return kept


def _as_typed(name: Any) -> str:
    return str(int(name) if isinstance(name, float) and name.is_integer() else name)


def has_readings(table: Table, places: Sequence[int]) -> np.ndarray:
    """For each line, whether it has anything in these columns."""
    cells = table.body[list(places)]
    filled = cells.notna().to_numpy(copy=True)
    for column, (at, kind) in enumerate(cells.dtypes.items()):
        if kind.kind not in "iuf":
            filled[:, column] = ~table.labels(at).isin(MISSING)
    return filled.any(axis=1)


def from_matrix(
    table: Table, curves: pd.DataFrame, labels: list[str], values: np.ndarray, axes: tuple[str, str]
) -> Readings:
    """`values` are curves by grid points, whose `labels` stand in the file's order."""
    grid = table.points(labels)
    count, points = values.shape
    require_one_direction(np.zeros(points, int), np.arange(points), grid, labels)
    if not table.options.columns:
        _require_plain_names(curves)
        _require_no_axis(curves, positions_of(grid), values)
    curve = np.repeat(np.arange(count, dtype=np.int32), points)
    point = np.tile(np.arange(points, dtype=np.int32), count)
    axes = axes[0] or axis_name(labels[0]), axes[1]
    return Readings(curves, grid, curve, point, values.ravel(), axes)


def require_one_direction(
    curve: np.ndarray, point: np.ndarray, grid: np.ndarray, labels: Sequence[str]
) -> None:
    """A grid may run either way, be shuffled, or be sorted as text. It may not start again."""
    order = np.argsort(curve, kind="stable")
    curve, point = curve[order], point[order]
    is_within = curve[1:] == curve[:-1]
    ranks = np.unique(grid, return_inverse=True)[1].astype(np.int32)
    steps = np.diff(ranks[point]) * is_within
    is_against = steps < 0 if np.sum(steps < 0) <= np.sum(steps > 0) else steps > 0
    at = np.flatnonzero(is_against)
    if 2 * len(np.unique(curve[at])) <= curve[-1] + 1:
        return
    as_text = np.argsort(np.argsort(np.array(labels, object), kind="stable"))
    # A clock that passes noon or midnight may be in the order of text by chance.
    is_text_order = ":" not in labels[0] and np.all(np.diff(as_text[point]) * is_within >= 0)
    is_one_step = len(set(zip(point[at[:99]], point[at[:99] + 1], strict=True))) == 1
    if not is_text_order and (is_one_step or len(at) < 0.2 * is_within.sum()):
        before, after = (quoted(labels[one]) for one in point[at[0] : at[0] + 2])
        raise ValueError(f"the grid starts again, or is out of order: {after} follows {before}")


def require_original_header(labels: list[str]) -> None:
    """Between whole numbers, 2.1 is a second 2, unless the grid is even or starts with doses."""
    copies = {name: original for name, original in renumbered(labels).items() if original != "0"}
    others = (label for label in labels if label not in renumbered(labels))
    if copies and not any(re.search(r"\d\.\d", label) for label in others):
        steps = np.diff([float(re.sub(r"[^\d.]|(?<!\d)\.", "", one) or 0) for one in labels])
        if not np.allclose(steps, steps[0]):
            name, original = next(iter(copies.items()))
            raise ValueError(
                f"the header {quoted(name)} may be a second {quoted(original)}, which pandas or R "
                "has renumbered"
            )


def _require_plain_names(curves: pd.DataFrame) -> None:
    names = curves[NAME].tolist()
    bare = {name for name in names if name and not re.search(r"\d", name)}
    is_mostly_numbered = sum(name in bare for name in names) < 0.4 * len(names)
    odd = bare - set(renumbered(names).values()) if is_mostly_numbered else set()
    odd |= {name for name in bare if is_summary(name)}
    odd |= {
        name for name, count in Counter(curves[GROUP]).items() if count == 1 and is_summary(name)
    }
    is_odd = curves[NAME].isin(odd) | curves[GROUP].isin(odd) & (curves[NAME] == "")
    if is_odd.any():
        raise ValueError(f"{some(called(curves[is_odd]))} may be no curve, to judge by the name")


def _require_no_axis(curves: pd.DataFrame, places: np.ndarray, values: np.ndarray) -> None:
    """A second axis is the grid, or its inverse, in other units. Curves seldom are, unless all."""
    if len(places) < 4 or not np.ptp(places):
        return
    some_points = np.linspace(0, len(places) - 1, min(len(places), 30)).astype(int)
    with np.errstate(all="ignore"):
        axes = np.array([places[some_points], 1 / places[some_points]])
        both = np.vstack([axes, values[:, some_points]])
        both -= both.mean(axis=1, keepdims=True)
        both /= np.linalg.norm(both, axis=1, keepdims=True)
        misfit = 1 - np.fmax(*(both[:2] @ both[2:].T) ** 2)
    is_axis = misfit < 1e-7
    if is_axis.any() and np.mean(misfit < 1e-3) <= 0.5:
        raise ValueError(
            f"the numbers of {some(called(curves[is_axis]))} follow the grid, from "
            f"{describe_point(values[is_axis.argmax(), 0])} on, as a second axis would"
        )
