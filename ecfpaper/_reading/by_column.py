"""A column per curve, with the groups in a row of their own or in the curves' names."""

import re
from collections import Counter

import numpy as np

from . import roles
from .numbers import is_missing, is_number
from .observations import Observations, note_unused, values_in
from .options import Options
from .subjects import could_name_subjects
from .table import Table, fold

_HEADER = -1


def read(table: Table, options: Options) -> Observations:
    table, id_rows = without_id_rows(table, options)
    if options.subject and not id_rows:
        raise ValueError(f"subject={options.subject!r} matches no row of labels")
    row = group_row(table, options)
    if row is None and options.group:
        raise ValueError(f"group={options.group!r} matches no row of labels under the header")
    if row is None:
        labels = _stems(table.header)
    else:
        labels = table.header if row == _HEADER else table.body[row].tolist()
        # A row of the curves' names may stand above or below the row of groups.
        heading = [at for at in (0, 1) if at <= row or _is_heading(table.body[at].tolist())]
        table = table.without(heading, [])

    time, curves = _time_and_curves(table, labels, options)
    if not curves:
        raise ValueError("there are no columns of curves beside the grid; see layout=")
    names = [f"the curve in column {table.name(column)}" for column in curves]
    notes = [*table.notes, f"A column per curve, on the grid in column {table.name(time)}."]
    groups = None
    if options.group is not False:
        chosen = [labels[column] for column in curves]
        if row is None:
            _require_plain_groups(table, curves, chosen)
        groups = roles.group_labels(chosen, names, options)
        notes.append("Groups from the columns' names." if row is None else "Groups from a row.")
    notes += note_unused(table, sorted(set(table.columns) - {time, *curves}))
    grid = roles.times_in(table, time, options)
    ids = {name: [cells[column] for column in curves] for name, cells in id_rows.items()}
    values, axis = values_in(table, curves, options).T, table.header[time]
    axis = "" if could_name_subjects(axis) or roles.is_group_name(axis) else axis
    return Observations.from_matrix(values, grid, names, groups, notes, ids, (axis, ""))


def without_id_rows(table: Table, options: Options) -> tuple[Table, dict[str, list[str]]]:
    """The row of subjects or, if none is named, those that could be it. The header may be one."""

    def is_wanted(name: str) -> bool:
        return fold(name) == fold(options.subject) if options.subject else could_name_subjects(name)

    rows = dict(enumerate([table.header, *table.body[:3].tolist()], _HEADER))
    found = {at: row for at, row in rows.items() if is_wanted(row[0])}
    ids = {row[0]: row for row in found.values() if options.subject is not False}
    return table.without([at for at in found if at != _HEADER], []), ids


def group_row(table: Table, options: Options) -> int | None:
    """The body row that holds the groups, or -1 for the header."""
    if len(table.body) < 3:
        return None
    rows = [table.header, *table.body[:2].tolist()]
    for at, row in enumerate(rows, _HEADER):
        for place, name in enumerate(row[:2]):
            named = (
                fold(name) == fold(options.group) if options.group else roles.is_group_name(name)
            )
            grid_below = roles.looks_like_times(table.body[2:, place]) and not table.repeats(place)
            if named and grid_below and _are_groups(row[place + 1 :]):
                return at
    if _holds_words(rows[1]) and 2 * sum(map(table.is_numeric, table.columns)) > len(table.header):
        return 0 if _are_groups(rows[1]) else _HEADER if _are_groups(rows[0]) else None
    return None


def has_named_groups(table: Table, options: Options) -> bool:
    stems = [stem for stem in _stems(table.header) if stem]
    return options.group is None and sum(count > 1 for count in Counter(stems).values()) > 1


def _are_groups(labels: list[str]) -> bool:
    shared = sum(count for label, count in Counter(labels).items() if label and count > 1)
    return shared > len(labels) / 2


def _holds_words(row: list[str]) -> bool:
    """Whether a row is a second header: words, and no number."""
    words = [cell for cell in row if not is_missing(cell)]
    return len(words) > 1 and not any(map(is_number, words))


def _is_heading(row: list[str]) -> bool:
    """Whether a row names the curves, or only the grid."""
    names_grid = roles.is_time_name(row[0]) and not any(row[1:])
    return names_grid or (bool(row[0]) and roles.is_id_name(row[0])) or _holds_words(row)


def _stems(names: list[str]) -> list[str]:
    """Curve names without their serial numbers: M01 and M02 are both M."""
    if _are_groups(names):
        return names
    return [re.sub(r"[ _.#-]*\(?\d+\)?$", "", name) for name in names]


def _time_and_curves(table: Table, labels: list[str], options: Options) -> tuple[int, list[int]]:
    counts = Counter(labels)
    # A column that shares its label with another is a curve, whatever it is called.
    alone = [at for at in table.columns if counts[labels[at]] == 1 or not labels[at]]
    ids = [at for at in alone if roles.is_id(table, at) and (table.header[at] or at == 0)]
    words = [at for at in alone if any(table.body[:, at]) and not table.is_numeric(at)]
    if options.time is not None:
        time = table.find(options.time, "time")
    else:
        named = [at for at in alone if roles.is_time_name(table.header[at]) and at not in ids]
        first = 1 if 0 in ids and 1 in alone and table.counts_rows(0) and _rises(table, 1) else 0
        if not named and first not in alone:
            raise ValueError(
                f"column {table.name(first)} is labelled like a curve, so the grid is missing: "
                "add a first column of grid points, or name it with time="
            )
        time = roles.only(table, named or [first], "time", "the grid")
    return time, [at for at in table.columns if at != time and at not in ids and at not in words]


def _rises(table: Table, column: int) -> bool:
    cells = table.body[:, column]
    if not all(map(is_number, cells)):
        return roles.looks_like_times(cells)
    try:
        return bool(np.all(np.diff([float(cell.replace(",", ".")) for cell in cells]) > 0))
    except ValueError:
        return False


def _require_plain_groups(table: Table, curves: list[int], stems: list[str]) -> None:
    counts = Counter(stems)
    for column, stem in zip(curves, stems, strict=True):
        if not stem or counts[stem] == 1 or len(counts) == 1:
            raise ValueError(
                f"the group of column {table.name(column)} is not plain from its name: add a row "
                "under the header that starts with 'group', leave the column out with ignore=, "
                "or say group=False"
            )
