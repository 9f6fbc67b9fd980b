"""Which column of a table is the group, the grid, the time or the curve's name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._samples.grid import DayOrMonth, parse_points, pattern_of, positions_of
from .._samples.inputs import is_id_name
from .names import GROUP, could_name_subjects, fold, tidy
from .notes import some
from .numbers import NotNumbers, is_number, parse_numbers
from .options import Options
from .refusal import Unclear
from .table import Table


def is_group(table: Table, column: int) -> bool:
    return bool(GROUP.fullmatch(fold(table.header[column])))


def is_id(table: Table, column: int) -> bool:
    """A column without a name counts, since that is how R and pandas save row names."""
    return is_id_name(table.header[column]) and not is_group(table, column)


def has_id_name(table: Table, column: int) -> bool:
    return bool(table.header[column]) and is_id(table, column)


def grid_families(table: Table) -> list[list[int]]:
    """Sets of two or more columns with headers like grid points of one kind, largest first."""
    families = defaultdict(list)
    for column, name in enumerate(table.header):
        # R calls a first column of labels V1, just as it calls the values V2, V3, ...
        labels = column == 0 and any(table.body[:, 0]) and not any(map(is_number, table.body[:, 0]))
        # And X.1 is its name for row numbers that were saved twice.
        labels |= bool(re.fullmatch(r"X\.\d", name)) and table.counts_rows(column)
        if (pattern := pattern_of(name)) and not labels:
            families[pattern].append(column)
    return sorted(
        (family for family in families.values() if len(family) > 1), key=len, reverse=True
    )


def doubt_about(table: Table, candidates: Sequence[int], holds: str) -> str:
    if not candidates:
        return f"no column plainly holds {holds}"
    return f"any of columns {some(list(map(table.name, candidates)))} could hold {holds}"


def subject_columns(table: Table, options: Options, columns: Iterable[int]) -> list[int]:
    """The column of subjects or, if none is named, those that could be it."""
    if options.subject is None:
        return [column for column in columns if could_name_subjects(table.header[column])]
    return [] if options.subject is False else [table.find(options.subject, "subject")]


def ids_in(table: Table, options: Options, columns: list[int], rows: Any) -> dict[str, list[str]]:
    owners = subject_columns(table, options, columns)
    return {table.header[at]: list(map(tidy, table.body[rows, at])) for at in owners}


def _kind_of(cell: str) -> str | None:
    return "number" if is_number(cell) else pattern_of(cell)


def _steps(cells: Iterable[str]) -> np.ndarray:
    """The steps between plain numbers, or one NaN if any is not."""
    try:
        return np.diff([float(cell.replace(",", ".")) for cell in cells])
    except ValueError:
        return np.array([np.nan])


def looks_like_times(cells: Iterable[str]) -> bool:
    kinds = set(map(_kind_of, set(cells)))
    return len(kinds) == 1 and None not in kinds


def is_monotone(cells: Sequence[str]) -> bool:
    """Whether numbers, times or dates rise or fall all the way."""
    if all(map(is_number, cells)):
        steps = _steps(cells)
    elif looks_like_times(cells) and "#" not in (pattern_of(cells[0]) or ""):
        try:
            steps = np.diff(positions_of(parse_points(cells)))
        except ValueError:
            return False
    else:
        return False
    return bool(np.all(steps > 0) or np.all(steps < 0))


def looks_like_grid(table: Table, column: int) -> bool:
    """Whether a column holds dates or times, or numbers that rise or fall all the way."""
    cells = table.body[:, column].tolist()
    if all(map(is_number, cells)):
        return is_monotone(cells)
    return looks_like_times(cells) and "#" not in (pattern_of(cells[0]) or "")


def is_even(cells: Sequence[str]) -> bool:
    """Whether four numbers or more go in equal steps."""
    steps = _steps(cells)
    return len(steps) > 2 and steps[0] != 0 and np.allclose(steps, steps[0], rtol=1e-3, atol=0)


def axis_name(table: Table, column: int) -> str:
    name, unit = table.header[column], table.units[column].strip("()[]")
    return f"{name} ({unit})" if name and unit else name or unit


def times_in(table: Table, column: int, options: Options) -> np.ndarray:
    """The grid point of each row."""
    labels, first_rows, codes = np.unique(table.body[:, column], True, True)

    def place(at: int) -> str:
        return f"line {table.lines[first_rows[at]]}, column {table.name(column)}"

    kinds = list(map(_kind_of, labels))
    usual = Counter(kinds).most_common(1)[0][0]
    strays = [at for at, kind in enumerate(kinds) if kind is None or kind != usual]
    if strays and all(kinds[at] for at in strays):
        usual_label = labels[kinds.index(usual)]
        raise ValueError(
            f"{labels[strays[0]][:40]!r} ({place(strays[0])}) is not a grid point like "
            f"{usual_label[:40]!r}: write them all in one unit, or as times such as 13:00"
        )
    if strays:
        raise Unclear(
            f"{labels[strays[0]][:40]!r} ({place(strays[0])}) is not a grid point like the others",
            "time",
            skip=table.lines_at_fault(np.flatnonzero(np.isin(codes, strays))),
        )
    if usual == "number":
        return parse_numbers(labels, options.decimal, table.delimiter, place)[codes]
    return points_of(labels.tolist(), options)[codes]


def points_of(labels: list[str], options: Options) -> np.ndarray:
    try:
        return parse_points(labels, options.dayfirst)
    except DayOrMonth as error:
        raise Unclear(str(error), "dayfirst") from None


def values_in(table: Table, columns: list[int], options: Options) -> np.ndarray:
    def place(at: int) -> str:
        row, column = divmod(at, len(columns))
        return f"line {table.lines[row]}, column {table.name(columns[column])}"

    try:
        return parse_numbers(table.body[:, columns], options.decimal, table.delimiter, place)
    except NotNumbers as error:
        rows = np.unique(np.array(error.positions) // len(columns))
        raise Unclear(str(error), skip=table.lines_at_fault(rows)) from None
