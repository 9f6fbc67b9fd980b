"""Numbers, lists and stretches of the grid, as they stand in a sentence."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._samples.grid import describe_point

UNNAMED_AXIS = "grid point"
_MOST_STRETCHES = 6


def listed(names: Iterable[Any], conjunction: str = "and") -> str:
    """Such as "a, b and c"."""
    *others, last = [*map(str, names)] or [""]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def factor(ratio: float) -> str:
    if ratio >= 10:
        return f"{ratio:,.0f}"
    return f"{ratio:.2f}" if 1 <= ratio < 1.5 else f"{ratio:#.2g}".rstrip(".")


def grid_of(grid: np.ndarray) -> str:
    first, last = describe_point(grid[0], grid), describe_point(grid[-1], grid)
    if len(grid) == 1:
        return f"the one grid point {first}"
    return f"{len(grid):,} grid points from {first} to {last}"


def stretches(axis: str, grid: np.ndarray, flagged: np.ndarray) -> str:
    bounds = np.flatnonzero(np.diff(np.r_[0, flagged, 0])).reshape(-1, 2)
    spans = [
        " to ".join(dict.fromkeys(describe_point(grid[at], grid) for at in (start, stop - 1)))
        for start, stop in bounds
    ]
    if len(spans) > _MOST_STRETCHES + 1:
        spans[_MOST_STRETCHES:] = [f"{len(spans) - _MOST_STRETCHES} more stretches"]
    plural = "s" if axis == UNNAMED_AXIS and flagged.sum() > 1 else ""
    return f"{axis}{plural} {listed(spans)}"
