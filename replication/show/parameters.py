"""Checks of a notebook's own parameters. Its settings are checked against their schema."""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from .. import UserError


def require(name: str, value: Any, holds: Callable[[Any], Any], what: str) -> None:
    """Refuse a bad value under the name that the reader typed. It "must be" `what`."""
    with suppress(AttributeError, TypeError, ValueError):  # A value of another kind is bad too.
        if holds(value):
            return
    raise UserError(f"{name} must be {what}, not {value!r}.")


def require_sizes(name: str, sizes: Any) -> None:
    def are_sizes(sizes: Any) -> bool:
        return len(sizes) > 1 and all(operator.index(size) > 1 for size in sizes)

    require(name, sizes, are_sizes, "a list of two or more whole numbers, each at least 2")


def require_stretch(name: str, ends: Any, grid: Sequence[float]) -> None:
    def is_stretch(ends: Any) -> bool:
        first, last = ends
        inside = [point for point in grid if first <= point <= last]
        return bool(grid[0] <= first and last <= grid[-1] and len(inside) > 1)

    what = f"(first, last) within {grid[0]:g} to {grid[-1]:g}, spanning two or more observed {name}"
    require(name, ends, is_stretch, what)


def are_disjoint(stretches: Any, most: int) -> bool:
    """Whether pairs (first, last) of whole numbers lie within 1 to `most`, without overlap."""
    if not all(1 <= first <= last <= most for first, last in stretches):
        return False
    taken = [one for first, last in stretches for one in range(first, last + 1)]
    return len(set(taken)) == len(taken) > 1
