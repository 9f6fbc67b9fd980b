"""A row per curve, with the grid in the header."""

import glob
import re

import numpy as np

from .._samples.grid import axis_name, parse_points, pattern_of
from .._samples.inputs import is_id_name
from . import roles
from .names import is_group_name, is_time_name, is_unit, summaries
from .numbers import is_number, parse_numbers
from .observations import Observations, note_unused, values_in
from .options import Options
from .table import Table


def read(table: Table, options: Options) -> Observations:
    labels = [table.find(name, "curve") for name in options.curve]
    subjects = roles.subject_columns(table, options, [])
    named = [*labels, *subjects, *([table.find(options.group, "group")] if options.group else [])]
    if not (points := [column for column in _points(table, options) if column not in named]):
        raise ValueError("no column is left to hold the curves; see columns=")
    others = [column for column in table.columns if column not in points]
    group = roles.find_group(table, options, others)
    if group is not None and options.header and table.header[group] in table.body[:, group]:
        _refuse_label_as_header(table, group)
    others = [column for column in others if column != group]
    if not options.columns:
        _require_no_data_in(table, [at for at in others if at not in named], points, options)
        _require_no_row_numbers(table, points[0])
    ids = [column for column in others if not table.repeats(column)]
    _require_only_curves(table, ids, options)
    if group is not None and not table.repeats(group):
        _require_only_curves(table, [group], options)

    notes, groups = [*table.notes, "A row per curve."], None
    grid = _grid(table, points, options, notes)
    known = [at for at in ids if roles.is_id(table, at) and table.header[at]]
    labels = labels or known[-1:] or [at for at in ids if not table.is_numeric(at)][:1] or ids[:1]
    if not labels and group is not None and not table.repeats(group):
        labels = [group]
    by_line = list(zip(map(tuple, table.body[:, labels]), table.lines, strict=True))
    names = [
        f"curve {'/'.join(key)!r} (line {line})" if key else f"the curve on line {line}"
        for key, line in by_line
    ]
    if group is not None:
        notes.append(f"Groups from column {table.name(group)}.")
        groups = roles.group_labels(table.body[:, group].tolist(), names, options, notes)
    if np.any(grid[1:] < grid[:-1]) and np.any(grid[1:] > grid[:-1]):
        heads = (table.header[at] for at in table.columns if at not in points)
        if grid.dtype.kind == "f" and not any(map(_is_plain_header, heads)):
            _refuse_unordered(table, points)
    notes += note_unused(table, [column for column in others if column not in subjects])
    return Observations.from_matrix(
        values_in(table, points, options),
        grid,
        names=names,
        keys=[key if any(key) else (f"line {line}",) for key, line in by_line],
        groups=groups,
        notes=notes,
        ids=roles.ids_in(table, options, others, slice(None)),
        axis_names=(axis_name(table.header[points[0]]), table.units[points[0]].strip("()[]")),
    )


def _points(table: Table, options: Options) -> list[int]:
    if options.columns:
        return table.matching(options.columns, "columns")
    if not options.header:
        return [at for at in table.columns if table.is_numeric(at)]
    if families := roles.grid_families(table):
        return families[0]
    raise ValueError(
        "the header has no grid points, such as 0.5, X1, t_0.5, 08:30 or 2024-01-31: name the "
        "curves' columns with columns=, or see layout="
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
        return parse_points(labels, options.dayfirst)
    # A spreadsheet leaves headers as they were typed, so they may have another decimal mark.
    unclear = any(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", label) for label in labels)
    decimal = options.decimal if unclear else None
    return parse_numbers(np.array(labels), decimal, table.delimiter, lambda _: "in the header")


def _require_only_curves(table: Table, ids: list[int], options: Options) -> None:
    for column in ids:
        cells = table.body[:, column].tolist()
        axes = [at for at, cell in enumerate(cells) if _names_an_axis(cell)]
        # Many of them, or some further down, are just names, such as "day 1" and "day 2".
        axes = axes if axes in ([0], [0, 1]) else [0] * (axes[:1] == [0] and len(axes) < 3)
        odd = sorted({*summaries(cells), *axes})
        odd = [at for at in odd if cells[at] not in options.exclude]
        if odd and 2 * len(odd) <= len(cells):
            lines = table.lines[odd].tolist()
            called = ", ".join(
                f"line {line} is called {cells[at]!r}" for at, line in zip(odd, lines, strict=True)
            )
            raise ValueError(
                f"{called}: that looks like a summary or a second axis, and not a curve. Leave it "
                f"out with skip={sorted({*lines, *options.skip})}, or keep it with "
                f"ignore={[*options.ignore, table.header[column]]}"
            )


def _names_an_axis(cell: str) -> bool:
    return len(cell) > 1 and (is_time_name(cell) or is_unit(cell) or cell.endswith("]"))


def _is_plain_header(name: str) -> bool:
    return bool(name) and (is_group_name(name) or is_id_name(name))


def _refuse_unordered(table: Table, points: list[int]) -> None:
    if is_number(table.header[points[0]]):
        raise ValueError(
            "the first row's numbers are not in order, so they look like a curve and not a grid: "
            "say header=False if the file has no header, or else call the group column 'group'"
        )


def _refuse_label_as_header(table: Table, group: int) -> None:
    line = table.lines[table.body[:, group].tolist().index(table.header[group])]
    raise ValueError(
        f"{table.name(group)} heads the groups and is also a group on line {line}: the file "
        "needs one header row, with a name for this column and the grid points. If it has none, "
        "say header=False"
    )


def _require_no_data_in(
    table: Table, others: list[int], points: list[int], options: Options
) -> None:
    """Leaving out a column of measurements would be a silent misread."""
    if not (stray := [column for column in others if _could_be_data(table, column, points)]):
        return
    names = ", ".join(map(table.name, stray))
    said = f"column {names} holds" if len(stray) == 1 else f"columns {names} hold"
    said += f" numbers, under no grid point like {table.name(points[0])}"
    for column in stray:
        cycles = is_time_name(table.header[column]) and table.repeats(column)
        first = column == 0 and roles.looks_like_grid(table, 0)
        if first or (cycles and "#" in (pattern_of(table.header[points[0]]) or "")):
            layout = "layout='columns'" if first else "layout='long'"
            raise ValueError(
                f"{said}. If {table.name(column)} is the grid, say {layout} and "
                f"time={table.header[column]!r}. If each row is a curve, name its columns with "
                f"columns={_pattern(table, points)}"
            )
    families = roles.grid_families(table) or [points]
    choices = " or ".join(f"columns={_pattern(table, family)}" for family in families)
    raise ValueError(
        f"{said}: choose the curves' own with {choices}, or leave the others out with "
        f"ignore={options.ignore + table.names(stray)}. If they are part of the curves, rename "
        "them like the rest"
    )


def _pattern(table: Table, columns: list[int]) -> str:
    """A short value of `columns=` that matches these and no others."""
    names = [table.header[column] for column in columns]
    start = glob.escape(re.split(r"[-.]?\d", names[0])[0])
    for pattern in (f"{start}*", f"{start}[0-9]*", f"{start}[-.0-9]*"):
        if table.like(pattern) == columns:
            return repr(pattern)
    return repr(names)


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
        raise ValueError(
            f"column {table.name(column)} is headed like a grid point but counts the rows: "
            f"say curve={table.header[column]!r} if it names them, layout='columns' if it is the "
            "grid, or columns='*' if it is part of the curves"
        )
