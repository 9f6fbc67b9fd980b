"""What every layout is reduced to."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .numbers import parse_numbers
from .options import Options
from .table import Table


@dataclass
class Observations:
    """One entry of `curves`, `times` and `values` for each cell of data; NaN if missing."""

    curves: np.ndarray  # indices into names and groups
    times: np.ndarray
    values: np.ndarray
    names: list[str]  # each curve, as a message should call it
    groups: np.ndarray | None
    notes: list[str]
    ids: dict[str, list[str]] = field(default_factory=dict)  # what may name each curve's subject
    axis_names: tuple[str, str] = ("", "")

    @classmethod
    def from_matrix(
        cls,
        values: np.ndarray,
        grid: np.ndarray,
        names: list[str],
        groups: np.ndarray | None,
        notes: list[str],
        *more: Any,
    ) -> "Observations":
        curves = np.repeat(np.arange(len(values)), len(grid))
        return cls(curves, np.tile(grid, len(values)), values.ravel(), names, groups, notes, *more)


def values_in(table: Table, columns: list[int], options: Options) -> np.ndarray:
    def place(at: int) -> str:
        row, column = divmod(at, len(columns))
        return f"line {table.lines[row]}, column {table.name(columns[column])}"

    return parse_numbers(table.body[:, columns], options.decimal, table.delimiter, place)


def note_unused(table: Table, columns: list[int]) -> list[str]:
    return [f"Columns not used as data: {', '.join(map(table.name, columns))}."] if columns else []
