"""A column per curve, with the groups in a row of their own or in the curves' names."""

import re
from collections import Counter
from itertools import compress

import numpy as np

from .._samples.grid import describe_point
from . import roles
from .axes import axes_among, require_running_clock
from .blocks import require_one_run
from .doubts import clock_times
from .groups import group_labels
from .listing import Listing, Readings
from .names import (
    are_groups,
    could_name_subjects,
    fold,
    is_group_name,
    is_time_name,
    renumbered,
    stems,
    summaries,
    tidy,
)
from .notes import in_ranges, left_out, some
from .numbers import is_missing, is_number
from .options import Options
from .refusal import Unclear
from .table import Table

_WELLS = "The names look like the wells of a plate, whose rows need not be its groups."
_ADD_GROUPS = "A row under the header that starts with 'group' would name the groups"


def read(table: Table, options: Options) -> Listing:
    headings, table = _split(table, options)
    group, subjects = _group_row(headings, options), _subject_rows(headings, options)
    for argument, found in [("group", group), ("subject", subjects)]:
        if (name := getattr(options, argument)) and not found:
            raise ValueError(f"{argument}={name!r} matches no row of labels")
    names = [line for line in headings if line != group and any(headings[line][1:])]
    own = headings[names[0]] if names and group else table.header

    originals = renumbered(own)
    shared = [originals.get(at, name) for at, name in enumerate(own)]
    labels = headings[group] if group else shared if _are_names_of_groups(shared) else stems(shared)
    time, curves = _time_and_curves(table, labels, options)
    if not options.columns:
        _question(table, curves, [own[at] for at in curves], group is not None)
    if len(units := {table.units[at] for at in curves} - {""}) > 1:
        raise Unclear(f"the columns are in different units, {some(sorted(units))}", "columns")
    notes = [*table.notes, f"A column per curve, on the grid in column {table.name(time)}."]
    groups = None
    if options.group is not False:
        chosen = [labels[column] for column in curves]
        if not group:
            _require_plain_groups(table, curves, chosen)
        groups = group_labels(chosen, options, notes)
        notes.append(f"Groups from line {group}." if group else "Groups from the columns' names.")
        if not group and _are_wells(table.names(curves)):
            notes.append(_WELLS)
    used = [table.header, own, *subjects.values()]
    spare = [line for line, row in headings.items() if row not in used]
    spare = [line for line in spare if line != group or groups is None]
    notes += left_out("line", in_ranges(spare), "labels that are not used")
    notes += table.note_unused(sorted(set(table.columns) - {time, *curves}))
    notes += clock_times(table.body[:, time])

    def read_kept(kept: np.ndarray) -> Readings:
        times = roles.times_in(table, time, options)
        require_one_run(table, times, options.skip)
        require_running_clock(table.body[:, time], times, np.zeros(len(times)), table.lines)
        _require_each_time_once(table, times)
        columns = list(compress(curves, kept))
        values = roles.values_in(table, columns, options).T
        if not options.columns:
            _require_no_second_axis(table, list(compress(columns, axes_among(values, times))))
        return Readings.of_matrix(values, times)

    axis = roles.axis_name(table, time)
    if could_name_subjects(axis) or is_group_name(axis) or not options.header:
        axis = ""
    places = {at: (f"column {at + 1}",) for at in curves}
    return Listing(
        [f"the curve in column {table.name(column)}" for column in curves],
        [[(own[at],), places[at]] if own.count(own[at]) == 1 else [places[at]] for at in curves],
        groups,
        notes,
        {name: [tidy(row[at]) for at in curves] for name, row in subjects.items()},
        (axis, "".join(units).strip("()[]")),
        read_kept,
    )


def _require_no_second_axis(table: Table, axes: list[int]) -> None:
    if axes:
        names = table.names(axes)
        is_theirs_alone = sum(map(table.header.count, names)) == len(axes) and all(names)
        raise Unclear(
            f"these columns follow the grid, as a second axis or a curve's own clock would: "
            f"{some(list(map(table.name, axes)))}. If they are curves, list them with the others",
            "columns",
            ignore=names if is_theirs_alone else [],
        )


def _require_each_time_once(table: Table, times: np.ndarray) -> None:
    again = np.setdiff1d(np.arange(len(times)), np.unique(times, return_index=True)[1])
    if len(again):
        point = describe_point(times[again[0]])
        raise Unclear(
            f"line {table.lines[again[0]]} repeats a time, so each curve has several values at "
            f"grid point {point}",
            skip=table.lines_at_fault(again),
        )


def _split(table: Table, options: Options) -> tuple[dict[int, list[str]], Table]:
    """The header with the lines of labels around it, and the table without them."""
    headings = {}
    for line, row in table.headings.items():
        words = [cell for cell in row[1:] if not is_missing(cell)]
        is_text = not any(map(is_number, words)) and not roles.looks_like_times(row[:1])
        is_labels = is_text or any(_labels_a_row(cell, options) for cell in row[:2])
        if line == table.lines[-1] or (line >= table.lines[0] and not is_labels):
            break
        headings[line] = row
    return headings, table.without(np.flatnonzero(np.isin(table.lines, [*headings])).tolist(), [])


def _labels_a_row(cell: str, options: Options) -> bool:
    given = [fold(name) for name in (options.group, options.subject) if name]
    return is_group_name(cell) or could_name_subjects(cell) or fold(cell) in given


def has_row_of_groups(table: Table, options: Options) -> bool:
    """Whether shared labels stand over columns of numbers, the first of which could be a grid."""
    headings, data = _split(table, options)
    rows = [
        row for row in headings.values() if row != table.header or _labels_a_row(row[0], options)
    ]
    texts = [at for at in data.columns if not data.is_numeric(at)]
    first = (at for at in data.columns[:2] if not data.repeats(at))
    return (
        any(are_groups(row[1:]) for row in rows)
        and any(roles.looks_like_times(data.body[:, at]) for at in first)
        and 2 * len(texts) < len(data.columns)
        and not any(data.repeats(at) for at in texts if at < 3)
    )


def _group_row(headings: dict[int, list[str]], options: Options) -> int | None:
    def is_named(cell: str) -> bool:
        return fold(cell) == fold(options.group) if options.group else is_group_name(cell)

    found = [
        line
        for line, row in headings.items()
        if is_named(row[0]) or (is_named(row[1]) and row.count(row[1]) == 1)
    ]
    if not (found or options.group) and len(headings) > 1:
        subject = fold(options.subject) if options.subject else None
        others = [line for line, row in headings.items() if fold(row[0]) != subject]
        found = [line for line in others if _are_names_of_groups(headings[line])]
    if len(found) > 1 and options.group is not False:
        raise Unclear(
            f"lines {found} could each hold the groups: skip all but one", "skip", "group"
        )
    return found[0] if found else None


def _are_names_of_groups(row: list[str]) -> bool:
    """Shared words, but not numbers, nor rep1, rep2, ... that start again in each group."""
    shared = [cell for cell in row[1:] if row.count(cell) > 1 and not summaries([cell])]
    bare = set(stems(shared)) - {""}
    counts_again = all(could_name_subjects(stem) or fold(stem) in ("trial", "run") for stem in bare)
    return are_groups(row[1:]) and not counts_again


def _subject_rows(headings: dict[int, list[str]], options: Options) -> dict[str, list[str]]:
    """The row of subjects or, if none is named, those that could be it."""
    if options.subject is None:
        return {row[0]: row for row in headings.values() if could_name_subjects(row[0])}
    named = (row for row in headings.values() if fold(row[0]) == fold(options.subject))
    return {row[0]: row for row in named} if options.subject else {}


def _time_and_curves(table: Table, labels: list[str], options: Options) -> tuple[int, list[int]]:
    counts, chosen = Counter(labels), table.matching(options.columns, "columns")
    # A column that shares its label with another is a curve, whatever it is called.
    alone = [at for at in table.columns if counts[labels[at]] == 1 or not labels[at]]
    ids = [at for at in alone if roles.is_id(table, at) and (table.header[at] or at == 0)]
    words = [at for at in alone if any(table.body[:, at]) and not table.is_numeric(at)]
    # Remarks beside the last curve fall under its group's merged name.
    remarks = [cell for cell in table.body[:, -1] if not is_missing(cell)]
    if remarks and not re.search(r"\d|#", "".join(remarks)):
        words.append(table.columns[-1])
    if options.time is not None:
        time = table.find(options.time, "time")
    else:
        named = [at for at in alone if is_time_name(table.header[at]) and at not in ids]
        counted = 0 in ids and 1 in alone and table.counts_rows(0)
        first = int(counted and roles.looks_like_grid(table, 1))
        if not (named or (first in alone and (options.header or roles.looks_like_grid(table, 0)))):
            raise Unclear(
                f"column {table.name(first)} is like a curve, so the grid is missing: add a first "
                "column of grid points, or name the one that holds them",
                "time",
            )
        if len(named) > 1:
            raise Unclear(roles.doubt_about(table, named, "the grid"), "time")
        time = named[0] if named else first
    curves = chosen or [at for at in table.columns if at not in ids + words]
    if not (curves := [at for at in curves if at != time]):
        raise ValueError("there are no columns of curves beside the grid; see layout=")
    return time, curves


def _question(table: Table, curves: list[int], names: list[str], labelled: bool) -> None:
    """Summaries, a second grid and a name that is unlike the rest are seldom curves."""
    alone = [at for at, name in enumerate(names) if names.count(name) == 1]
    odd = summaries(names) + [at for at in alone if is_time_name(names[at])]
    plain = [at for at in alone if not re.search(r"\d", names[at])]
    bare = Counter(stems(names))
    if not labelled and 3 * len(plain) < len(names):
        odd += [at for at in plain if bare[names[at]] == 1]
    if odd := [curves[at] for at in sorted(set(odd))]:
        cause = (
            f"these columns look like summaries or other measures: "
            f"{some(list(map(repr, table.names(odd))))}. If they are curves, list them "
            "with the others"
        )
        if _are_wells([table.header[at] for at in curves if at not in odd]):
            cause += f". {_WELLS} {_ADD_GROUPS}"
        raise Unclear(cause, "columns", ignore=table.names(odd))


def _are_wells(names: list[str]) -> bool:
    if not (names and all(re.fullmatch(r"[A-P](0?[1-9]|1\d|2[0-4])", name) for name in names)):
        return False
    rows = {ord(name[0]) for name in names}
    return len(rows) > 2 or max(rows) - min(rows) < 2  # M and F are no plate.


def _require_plain_groups(table: Table, curves: list[int], labels: list[str]) -> None:
    counts = Counter(labels)
    unclear = [
        at for at, label in zip(curves, labels, strict=True) if not label or counts[label] == 1
    ]
    if len(counts) == 1 or 2 * len(unclear) > len(curves):
        # Without groups, little speaks for this layout over the others.
        cause = "the groups are not plain from the columns' names"
        raise Unclear(f"{cause}. {_ADD_GROUPS}", "group", "layout")
    if unclear:
        names = some(list(map(table.name, unclear)))
        raise Unclear(
            f"the group of columns {names} is not plain from their names. {_ADD_GROUPS}",
            "group",
            ignore=table.names(unclear),
        )
