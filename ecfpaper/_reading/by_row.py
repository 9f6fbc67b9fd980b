"""A row per curve, with the grid in the header."""

import re

import numpy as np

from .._samples.grid import axis_name, describe_point, pattern_of
from .._samples.inputs import is_id_name
from . import roles
from .axes import about_renumbering, axes_among, require_running_clock
from .doubts import clock_times
from .groups import find_group, group_labels
from .listing import Listing, Readings
from .names import is_group_name, is_time_name, is_unit, summaries
from .notes import some
from .numbers import is_missing, is_number, parse_numbers
from .options import Options
from .refusal import Unclear
from .table import Table


def read(table: Table, options: Options) -> Listing:
    labels = [table.find(name, "curve") for name in options.curve]
    subjects = roles.subject_columns(table, options, [])
    named = [*labels, *subjects, *([table.find(options.group, "group")] if options.group else [])]
    if not (points := [column for column in _points(table, options) if column not in named]):
        raise ValueError("no column is left to hold the curves; see columns=")
    others = [column for column in table.columns if column not in points]
    group = find_group(table, options, others)
    if group is not None and options.header and table.header[group] in table.body[:, group]:
        _refuse_label_as_header(table, group)
    others = [column for column in others if column != group]
    if not options.columns:
        _require_no_data_in(table, [at for at in others if at not in named], points)
        _require_no_row_numbers(table, points[0])
    ids = [column for column in others if not table.repeats(column)]
    own_group = [group] if group is not None and not table.repeats(group) else []
    for column in ids + own_group:
        _require_only_curves(table, column, points, options)

    notes, groups = [*table.notes, "A row per curve."], None
    grid = _grid(table, points, options, notes)
    if options.header and not options.columns:
        notes += about_renumbering([table.header[at] for at in points], grid)
    known = [at for at in ids if roles.has_id_name(table, at)]
    words = [at for at in ids if not table.is_numeric(at)]
    labels = labels or known[-1:] or words[:1] or ids[:1] or own_group
    is_measure = not (options.curve or known or words or all(map(table.is_whole, labels)))
    names, keys = _names(table, labels, is_measure and labels != own_group)
    if group is not None:
        notes.append(f"Groups from column {table.name(group)}.")
        groups = group_labels(table.body[:, group].tolist(), options, notes)
    if np.any(grid[1:] < grid[:-1]) and np.any(grid[1:] > grid[:-1]):
        heads = (table.header[at] for at in table.columns if at not in points)
        if grid.dtype.kind == "f" and not any(map(_is_plain_header, heads)):
            _refuse_unordered(table, points)
    naming = [] if is_measure else labels
    notes += table.note_unused([at for at in others if at not in subjects + naming])

    def read_kept(kept: np.ndarray) -> Readings:
        rows = table.without(np.flatnonzero(~kept).tolist(), [])
        values = roles.values_in(rows, points, options)
        if not options.reconstruct:
            _require_no_sparse_column(table, points, grid, np.isnan(values))
        if not options.columns:
            _require_no_second_axis(rows.lines[axes_among(values, grid)].tolist())
        return Readings.of_matrix(values, grid)

    owners = roles.ids_in(table, options, others, slice(None))
    axes = axis_name(table.header[points[0]]), table.units[points[0]].strip("()[]")
    return Listing(names, keys, groups, notes, owners, axes, read_kept)


def _require_no_second_axis(lines: list[int]) -> None:
    if lines:
        raise Unclear(
            f"the numbers on line {some(lines)} follow the grid, as a second header or a second "
            "axis would. If they are a curve's, name the columns that hold the curves",
            "columns",
            skip=lines,
        )


def _require_no_sparse_column(
    table: Table, points: list[int], grid: np.ndarray, missing: np.ndarray
) -> None:
    """A gap that most curves share is better mended by leaving out its column."""
    if 0 < len(sparse := np.flatnonzero(missing.mean(axis=0) > 0.5)) < len(points) / 2:
        raise Unclear(
            f"most curves have a missing value at grid point {describe_point(grid[sparse[0]])}. "
            "Nothing is dropped or filled silently",
            "reconstruct",
            ignore=table.names([points[at] for at in sparse]),
        )


def _names(
    table: Table, labels: list[int], is_measure: bool
) -> tuple[list[str], list[list[tuple[str, ...]]]]:
    """Curves go by their labels, or by their lines if the only labels are some measure's values."""
    names, keys = [], []
    for label, line in zip(map(tuple, table.body[:, labels]), table.lines, strict=True):
        place = (f"line {line}",)
        if any(label) and not is_measure:
            names.append(f"curve {'/'.join(label)!r} (line {line})")
            keys.append([label, place])
        else:
            names.append(f"the curve on line {line}")
            keys.append([place] if all(map(is_missing, label)) else [place, label])
    return names, keys


def _points(table: Table, options: Options) -> list[int]:
    if options.columns:
        return table.matching(options.columns, "columns")
    if not options.header:
        return [at for at in table.columns if table.is_numeric(at)]
    if families := roles.grid_families(table):
        return families[0]
    raise Unclear(
        "the header has no grid points, such as 0.5, X1, t_0.5, 08:30 or 2024-01-31",
        "columns",
        "layout",
        "header",
    )


def _grid(table: Table, points: list[int], options: Options, notes: list[str]) -> np.ndarray:
    labels = [table.header[column] for column in points]
    patterns = set(map(pattern_of, labels))
    if not options.header or None in patterns or len(patterns) > 1:
        notes.append("The grid counts the columns from 1, since their names give none.")
        return np.arange(1.0, len(points) + 1)
    if all(re.match(r"X\.\d", label) for label in labels):
        notes.append(f"R writes −{labels[0][2:]} as {labels[0]}, so these points may be negative.")
    if not all(map(is_number, labels)):
        notes += clock_times(labels)
        grid = roles.points_of(labels, options)
        require_running_clock(np.array(labels), grid, np.zeros(len(grid)), lines=None)
        return grid
    # A spreadsheet leaves headers as they were typed, so they may have another decimal mark.
    unclear = any(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", label) for label in labels)
    decimal = options.decimal if unclear else None
    return parse_numbers(np.array(labels), decimal, table.delimiter, lambda _: "in the header")


def _require_only_curves(table: Table, column: int, points: list[int], options: Options) -> None:
    cells = table.body[:, column].tolist()
    axes = [at for at, cell in enumerate(cells) if _names_an_axis(cell)]
    # Many of them, or some further down, are just names, such as "day 1" and "day 2".
    if axes != [0, 1]:
        axes = [0] if axes[:1] == [0] and len(axes) < 3 else []
    # A row that rises or falls all the way needs less of a name, if it stands right at the top.
    hinting = [at for at, cell in enumerate(cells) if _hints_at_an_axis(cell)]
    if hinting == [0] and roles.is_monotone(table.body[0, points].tolist()):
        axes.append(0)
    odd = [at for at in sorted({*summaries(cells), *axes}) if cells[at] not in options.exclude]
    if odd and 2 * len(odd) <= len(cells):
        called = ", ".join(f"line {table.lines[at]} is called {cells[at]!r}" for at in odd)
        raise Unclear(
            f"{called}: that looks like a summary or a second axis. If it is a curve, rename it",
            skip=table.lines[odd].tolist(),
        )


def _names_an_axis(cell: str) -> bool:
    return len(cell) > 1 and (is_time_name(cell) or is_unit(cell) or cell.endswith("]"))


def _hints_at_an_axis(cell: str) -> bool:
    words = re.findall(r"[^\s/_:,()]{2,}", cell)
    units = [word for word in words if f"({word})" in cell or cell.endswith(f"/{word}")]
    return any(map(is_time_name, words)) or any(map(is_unit, units))


def _is_plain_header(name: str) -> bool:
    return bool(name) and (is_group_name(name) or is_id_name(name))


def _refuse_unordered(table: Table, points: list[int]) -> None:
    if is_number(table.header[points[0]]):
        raise Unclear(
            "the first row's numbers are not in order, so they look like a curve. If they are the "
            "header's grid, call the column of groups 'group'",
            "header",
        )


def _refuse_label_as_header(table: Table, group: int) -> None:
    line = table.lines[table.body[:, group].tolist().index(table.header[group])]
    raise Unclear(
        f"{table.name(group)} heads the groups and is also a group on line {line}, so the file "
        "seems to have no header",
        "header",
        "group",
    )


def _require_no_data_in(table: Table, others: list[int], points: list[int]) -> None:
    """Leaving out a column of measurements would be a silent misread."""
    if stray := [column for column in others if _could_be_data(table, column, points)]:
        names = some(list(map(table.name, stray)))
        said = f"column {names} holds" if len(stray) == 1 else f"columns {names} hold"
        raise Unclear(
            f"{said} numbers, under no grid point like {table.name(points[0])}. What is part of "
            "the curves must be named like the rest",
            "columns",
            "ignore",
            "curve",
            "layout",
        )


def _could_be_data(table: Table, column: int, points: list[int]) -> bool:
    named_id = roles.is_id(table, column) and bool(table.header[column] or column < points[0])
    if not table.header[column] and column > points[0] and not roles.is_id(table, column - 1):
        line = table.lines[np.argmax(table.body[:, column] != "")]
        if table.is_numeric(column):
            raise ValueError(f"line {line} has a value in column {column + 1}, which has no header")
    is_count = table.counts_rows(column) and not (column == 0 and is_time_name(table.header[0]))
    if is_count or (named_id and (table.header[column] or table.is_whole(column))):
        return False
    inside = points[0] < column < points[-1]
    return table.is_numeric(column) or (inside and not any(table.body[:, column]))


def _require_no_row_numbers(table: Table, column: int) -> None:
    if len(table.body) > 3 and table.counts_rows(column):
        raise Unclear(
            f"column {table.name(column)} is headed like a grid point but counts the rows",
            "curve",
            "columns",
            "layout",
        )
