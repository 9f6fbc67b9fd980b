"""The grid points between two ends, on any kind of grid."""

import datetime
import re
from typing import Any

import numpy as np

from .. import _checks as checks
from .grid import describe_point, parse_points, pattern_of


def points_between(grid: np.ndarray, first: Any, last: Any) -> np.ndarray:
    """Which points lie in the stretch, with both its ends."""
    if grid.dtype.kind in "iuf":
        places, start, end = grid, _as_number(first), _as_number(last)
    elif grid.dtype.kind in "Mm":
        places, start, end = grid, _as_time(first, grid), _as_time(last, grid, is_end=True)
    else:
        places, start, end = np.arange(len(grid)), _place_of(first, grid), _place_of(last, grid)
    stretch = f"the stretch from {describe_point(first)} to {describe_point(last)}"
    if start > end:
        raise ValueError(f"{stretch} is reversed: give between its lower end first")
    if grid.dtype.kind == "f":  # So that 0.3 takes in 0.1 + 0.2.
        slack = 4 * np.finfo(grid.dtype).eps * float(np.abs(grid).max())
        start, end = start - slack, end + slack
    if not (kept := (start <= places) & (places <= end)).any():
        lowest, highest = (describe_point(grid[at]) for at in (places.argmin(), places.argmax()))
        raise ValueError(
            f"{stretch} is empty: no grid point lies between those ends, and the grid runs from "
            f"{lowest} to {highest}"
        )
    return kept


def _as_number(end: Any) -> float:
    """Times of day and durations are hours, as the reader takes them."""
    if checks.is_finite_number(end) and not isinstance(end, np.timedelta64):
        return float(end)
    if isinstance(end, float) and np.isinf(end):
        return end
    if isinstance(end, datetime.timedelta | np.timedelta64):
        return float(np.timedelta64(end) / np.timedelta64(1, "h"))
    if isinstance(end, str | datetime.time) and pattern_of(str(end)) not in (None, "date"):
        return float(parse_points([str(end)])[0])
    raise ValueError(f"between needs two numbers on this grid, not {end!r}")


def _as_time(end: Any, grid: np.ndarray, is_end: bool = False) -> Any:
    import pandas as pd

    if grid.dtype.kind == "m" and isinstance(end, str | datetime.timedelta | np.timedelta64):
        return pd.Timedelta(end).to_timedelta64()
    is_time = isinstance(end, str | datetime.date | np.datetime64)
    if grid.dtype.kind == "m" or not is_time or pattern_of(text := str(end)) != "date":
        example = "'2024-03-01'" if grid.dtype.kind == "M" else "'90 min'"
        raise ValueError(f"between needs two times such as {example} on this grid, not {end!r}")
    moment = parse_points([text])[0]
    if is_end and ":" not in text:
        is_month = re.fullmatch(r"\d{4}-\d\d|[A-Za-z]+\.?[- ]\d{4}", text)
        if is_month:
            following = moment.astype("datetime64[M]") + np.timedelta64(1, "M")
        else:
            following = moment.astype("datetime64[D]") + np.timedelta64(1, "D")
        return following - np.timedelta64(1, "us")
    return moment


def _place_of(end: Any, grid: np.ndarray) -> int:
    if end not in (names := grid.tolist()):
        raise ValueError(f"between needs two of the grid's own names, and {end!r} is none")
    return names.index(end)
