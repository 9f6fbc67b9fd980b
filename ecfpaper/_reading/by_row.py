"""A row per curve, with the grid in the header."""

import re

import numpy as np

from .._samples.grid import axis_name, parse_points
from . import roles
from .numbers import is_number, parse_numbers
from .observations import Observations, note_unused, values_in
from .options import Options
from .table import Table

_SUMMARIES = {"mean", "average", "median", "total", "sum"}


def read(table: Table, options: Options) -> Observations:
    named = [
        table.find(name, argument)
        for argument, name in [
            ("subject", options.subject),
            ("group", options.group),
            ("curve", options.curve),
        ]
        if name not in (None, False)
    ]
    families = roles.grid_families(table)
    if not families:
        raise ValueError(
            "the header has no grid points, such as 0.5, X1, t_0.5, 08:30 or 2024-01-31; "
            "see layout="
        )
    points = [column for column in families[0] if column not in named]
    others = [column for column in table.columns if column not in points]
    group = roles.find_group(table, options, others)
    if group is not None and table.header[group] in table.body[:, group]:
        _refuse_label_as_header(table, group)
    for column in others:
        if column not in (*named, group):
            _require_not_data(table, column, points)
    _require_no_row_numbers(table, points[0])

    _require_no_summary(table, [column for column in others if column != group])

    grid = _grid(table, points, options)
    ids = [column for column in others if column != group and not table.repeats(column)]
    label = named[-1] if options.curve is not None else ids[-1] if ids else None
    names = [
        f"the curve on line {line}" if label is None else f"curve {row[label]!r} (line {line})"
        for row, line in zip(table.body, table.lines, strict=True)
    ]
    notes, groups = [*table.notes, "A row per curve."], None
    if group is not None:
        groups = roles.group_labels(table.body[:, group].tolist(), names, options)
        notes.append(f"Groups from column {table.name(group)}.")
    if np.any(grid[1:] < grid[:-1]) and np.any(grid[1:] > grid[:-1]):
        if grid.dtype.kind == "f" and not any(
            map(_is_plain_header, (table.header[at] for at in others))
        ):
            _refuse_unordered(table, points)
        notes.append("The columns were sorted by grid point.")
    notes += note_unused(
        table,
        [column for column in others if column not in (group, *named[: bool(options.subject)])],
    )
    subjects = roles.subject_columns(table, options, [at for at in others if at != group])
    return Observations.from_matrix(
        values_in(table, points, options),
        grid,
        names,
        groups,
        notes,
        {table.header[at]: table.body[:, at].tolist() for at in subjects},
        (axis_name(table.header[points[0]]), ""),
    )


def _grid(table: Table, points: list[int], options: Options) -> np.ndarray:
    labels = [table.header[column] for column in points]
    if not all(map(is_number, labels)):
        return parse_points(labels, options.dayfirst)
    # A spreadsheet leaves headers as they were typed, so they may have another decimal mark.
    unclear = any(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", label) for label in labels)
    decimal = options.decimal if unclear else None
    return parse_numbers(np.array(labels), decimal, table.delimiter, lambda _: "in the header")


def _require_no_summary(table: Table, columns: list[int]) -> None:
    for column in columns:
        for line, cell in zip(table.lines, table.body[:, column], strict=True):
            if cell.casefold() in _SUMMARIES and not table.repeats(column):
                raise ValueError(
                    f"line {line} is called {cell!r}, so it looks like a summary and not a curve: "
                    f"remove it, or keep it as a curve with ignore=[{table.header[column]!r}]"
                )


def _is_plain_header(name: str) -> bool:
    return bool(name) and (roles.is_group_name(name) or roles.is_id_name(name))


def _refuse_unordered(table: Table, points: list[int]) -> None:
    if is_number(table.header[points[0]]):
        raise ValueError(
            "the first row's numbers are not in order, so they look like a curve and not a grid: "
            "add a header row, or call the group column 'group'"
        )


def _refuse_label_as_header(table: Table, group: int) -> None:
    line = table.lines[table.body[:, group].tolist().index(table.header[group])]
    raise ValueError(
        f"{table.name(group)} heads the groups and is also a group on line {line}: the file "
        "needs one header row, with a name for this column and the grid points"
    )


def _require_not_data(table: Table, column: int, points: list[int]) -> None:
    """Leaving out a column of measurements would be a silent misread."""
    inside = points[0] < column < points[-1]
    named_id = roles.is_id(table, column) and bool(table.header[column] or column < points[0])
    if not table.header[column] and column > points[0] and not roles.is_id(table, column - 1):
        line = table.lines[np.argmax(table.body[:, column] != "")]
        if table.is_numeric(column):
            raise ValueError(f"line {line} has a value in column {column + 1}, which has no header")
    if table.counts_rows(column) or (named_id and (table.header[column] or table.is_whole(column))):
        return
    if table.is_numeric(column) or (inside and not any(table.body[:, column])):
        raise ValueError(
            f"column {table.name(column)} holds numbers, but its header is not a grid point like "
            f"{table.name(points[0])}: rename it, or leave it out with "
            f"ignore=[{table.header[column]!r}]"
        )


def _require_no_row_numbers(table: Table, column: int) -> None:
    if len(table.body) > 3 and table.counts_rows(column):
        raise ValueError(
            f"column {table.name(column)} is headed like a grid point but counts the rows: "
            f"leave it out with ignore=[{table.header[column]!r}], or write its values "
            f"with decimals"
        )
