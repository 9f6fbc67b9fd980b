"""The readings of a table with a curve in each column, whose header may have several lines."""

import numpy as np
import pandas as pd

from .._samples.grid import pattern_of
from .by_row import with_unit
from .names import are_groups, are_wells, fold, is_number, is_unit, role_of, stems
from .readings import (
    GROUP,
    ID,
    NAME,
    PLACE,
    SUBJECT,
    Readings,
    from_matrix,
    has_readings,
    not_excluded,
)
from .refusal import left_out, lines_called
from .roles import Roles, account_for_the_rest
from .table import Table

Lines = dict[int, list[str]]


def by_column(table: Table, roles: Roles, wants_groups: bool) -> Readings:
    lines, first = _header_lines(table, roles)
    starts = [row[roles.time] for row in table.below(first - 1).values() if roles.time is not None]
    table.split(min(lines, default=first), first, roles.measured, starts)
    corners = {line: "" if roles.time is None else row[roles.time] for line, row in lines.items()}
    labels = {line: _spread(row, roles) for line, row in lines.items()}
    axes = [next((name for name in corners.values() if role_of(name) == "time"), ""), ""]
    for line, row in list(labels.items()):
        if line > table.header_line and all(map(is_unit, filter(None, row))):
            axes = [with_unit(axes[0], corners[line]), row[0]] if any(row) else axes
            table.notes += [f"Line {line} gives units."] * any(row)
            del labels[line]
    merged = [line for line in labels if labels[line] != [lines[line][at] for at in roles.measured]]
    curves = _curves(table, roles, labels, corners, merged, wants_groups)
    kept = not_excluded(table, curves)
    measured = np.array(roles.measured)[kept].tolist()

    is_filled, body = has_readings(table, measured), table.body
    times = pd.Series(np.cumsum(is_filled).astype(str), body.index)
    if roles.time is not None:
        times = table.labels(roles.time).astype(object)
        is_point = is_filled | np.array([bool(pattern_of(one)) for one in times])
        remarks, last = body.index[~is_point & (times != "")], body.index[is_point].max()
        if len(remarks) and remarks[0] < last:
            raise ValueError(f"line {remarks[0]} has no readings, and may start a second table")
        table.notes += left_out(lines_called(remarks), "below the table")
        is_filled = is_point
    table.body, times = body[is_filled], times[is_filled]
    if (times == "").any():
        raise ValueError(f"line {(times == '').idxmax()} has no grid point")
    account_for_the_rest(table, roles)
    table.notes.append("A column per curve.")
    values = table.numbers(measured).T
    return from_matrix(table, curves[kept], times.tolist(), values, (axes[0], axes[1]))


def _header_lines(table: Table, roles: Roles) -> tuple[Lines, int]:
    """The lines that label the curves, and the first line of data."""
    corner = roles.time or 0
    if not table.options.header:
        return {}, table.header_line + 1
    lines = {table.header_line: table.header}
    for line in sorted((one for one in table.rows if one < table.header_line), reverse=True):
        row = table.rows[line]
        is_label = not row[corner] or role_of(row[corner]) or _is_given(table, line, row[corner])
        if not (is_label and sum(bool(row[at]) for at in roles.measured) > 1):
            break
        lines[line] = row
    for line, row in table.below(table.header_line).items():
        is_numeric = any(is_number(row[at]) for at in roles.measured)
        is_label = role_of(row[corner]) or _is_given(table, line, row[corner])
        if pattern_of(row[corner]) or (is_numeric and not is_label):
            return dict(sorted(lines.items())), line
        lines[line] = row
    raise ValueError("it has no rows of data")


def _is_given(table: Table, line: int, corner: str) -> bool:
    given = (table.options.group, table.options.subject)
    return any(one and fold(one) in (fold(corner), f"line {line}") for one in given)


def _spread(row: list[str], roles: Roles) -> list[str]:
    """A line's label for each curve. Merged cells are saved as a label followed by blanks."""
    start = min(roles.measured + [at for at in roles.ignored if at > (roles.time or 0)])
    cells = pd.Series(row[start : max(roles.measured) + 1], dtype=object)
    filled = cells[cells != ""]
    is_regular = len(set(np.diff([*filled.index, len(cells)]))) == 1
    if (filled.is_unique or is_regular) and len(filled) <= 2 * len(cells) / 3:
        row = row[:start] + filled.reindex(cells.index, method="ffill", fill_value="").tolist()
    return [row[at] for at in roles.measured]


def _curves(
    table: Table,
    roles: Roles,
    labels: Lines,
    corners: dict[int, str],
    merged: list[int],
    wants_groups: bool,
) -> pd.DataFrame:
    def given(argument: str, name: str | None) -> int | None:
        found = [line for line in labels if fold(name) in (fold(corners[line]), f"line {line}")]
        if name and len(found) != 1:
            raise ValueError(f"{argument}={name!r} matches no single line of the header")
        return found[0] if name else None

    group, subject = given("group", table.options.group), given("subject", table.options.subject)
    free = [line for line in labels if line not in (group, subject)]
    if group is None and wants_groups:
        group = _line_of_groups(labels, corners, merged, free)
    if group is not None:
        table.notes.append(f"Groups from line {group}.")
    blank = [""] * len(roles.measured)
    naming = [line for line in free if line != group or not are_groups(labels[line])]
    naming.sort(key=lambda line: -len(set(labels[line])))
    if wants_groups:
        for line in (one for one in naming[1:] if role_of(corners[one]) != "id"):
            raise ValueError(f"line {line} of the header has no role")
    columns = {
        NAME: labels[naming[0]] if naming else labels.get(subject or 0, blank),
        PLACE: [f"column {at + 1}" for at in roles.measured],
        GROUP: labels.get(group or 0, blank),
        SUBJECT: labels.get(subject or 0, blank),
    }
    # Under any other name than an id's, labels such as rep1 may start again in each group.
    for line in naming:
        if role_of(corners[line]) == "id":
            columns[f"{ID}line {line}"] = labels[line]
        elif group not in (None, line):
            pairs = zip(labels[group], labels[line], strict=True)
            columns[f"{ID}line {line}"] = [f"{one}/{name}" if name else "" for one, name in pairs]
    return pd.DataFrame(columns, dtype=object)


def _line_of_groups(
    labels: Lines, corners: dict[int, str], merged: list[int], free: list[int]
) -> int:
    """The one that is called so; or else that has merged cells, shared labels or plain stems."""
    for is_of_groups in (
        lambda line: role_of(corners[line]) in ("group", "group-like"),
        lambda line: line in merged,
        lambda line: are_groups(labels[line]) and role_of(corners[line]) != "id",
        lambda line: are_groups(stems(labels[line])) and not are_wells(labels[line]),
    ):
        found = list(filter(is_of_groups, free))
        if len(found) > 1:
            raise ValueError(f"{lines_called(found)} could each hold the groups")
        if found:
            return found[0]
    raise ValueError("no line of the header plainly holds the groups")
