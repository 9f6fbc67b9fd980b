"""Which column of a table is the group, the grid, the time or the curve's name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._samples.grid import parse_points, pattern_of
from .._samples.inputs import is_id_name
from .names import GROUP, are_groups, could_name_subjects, fold, is_group_name, stems, tidy
from .numbers import is_missing, is_number, parse_numbers
from .options import Options
from .table import Table


def is_id(table: Table, column: int) -> bool:
    name = table.header[column]
    return is_id_name(name) and not GROUP.fullmatch(fold(name))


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


def group_hint(table: Table) -> str:
    for column in table.columns:
        if not table.is_numeric(column) and are_groups(stems(list(set(table.body[:, column])))):
            return f" (group={table.header[column]!r} takes them from the names there)"
    return ", or say group=False if there are none"


def only(table: Table, columns: Sequence[int], argument: str, holds: str) -> int:
    if len(columns) == 1:
        return columns[0]
    if columns:
        names = ", ".join(map(table.name, columns))
        raise ValueError(f"any of columns {names} could hold {holds}: name one with {argument}=")
    hint = group_hint(table) * (argument == "group")
    raise ValueError(f"no column plainly holds {holds}: name it with {argument}={hint}")


def group_candidates(table: Table, columns: Iterable[int], options: Options) -> list[int]:
    subject = subject_columns(table, options, [])
    columns = [column for column in columns if not is_id(table, column) and column not in subject]
    if named := [column for column in columns if GROUP.fullmatch(fold(table.header[column]))]:
        return named
    varying = [column for column in columns if len(set(table.body[:, column])) > 1]
    return [at for at in varying if is_group_name(table.header[at]) or table.could_label(at)]


def find_group(table: Table, options: Options, columns: Iterable[int]) -> int | None:
    if options.group is False:
        return None
    if options.group is not None:
        return table.find(options.group, "group")
    return only(table, group_candidates(table, columns, options), "group", "the groups")


def subject_columns(table: Table, options: Options, columns: Iterable[int]) -> list[int]:
    """The column of subjects or, if none is named, those that could be it."""
    if options.subject is None:
        return [column for column in columns if could_name_subjects(table.header[column])]
    return [] if options.subject is False else [table.find(options.subject, "subject")]


def ids_in(table: Table, options: Options, columns: list[int], rows: Any) -> dict[str, list[str]]:
    owners = subject_columns(table, options, columns)
    return {table.header[at]: list(map(tidy, table.body[rows, at])) for at in owners}


def group_labels(
    labels: Sequence[str], places: Sequence[str], options: Options, notes: list[str]
) -> np.ndarray:
    labels = list(map(tidy, labels))
    if "" in labels:
        missing = [place for place, label in zip(places, labels, strict=True) if not label]
        more = f", and in {len(missing) - 1} more" * (len(missing) > 1)
        raise ValueError(f"the group is missing in {missing[0]}{more}")
    # Names such as WT1, WT2, KO1 and KO2 belong to curves or subjects, and hold their groups.
    is_named = len(set(labels)) == len(labels) or (
        options.group and options.group == options.subject
    )
    if is_named and are_groups(bare := stems(labels)) and all(bare):
        notes.append(
            f"The groups are the names without their numbers: {', '.join(dict.fromkeys(bare))}."
        )
        labels = bare
    spellings = defaultdict(list)
    for label in Counter(labels):
        spellings[fold(label)].append(label)
    for alike in spellings.values():
        if len(alike) > 1 and options.group is None:
            raise ValueError(
                f"groups {alike[0]!r} and {alike[1]!r} differ only in spelling: correct one, "
                "or name the column with group= if they are meant to differ"
            )
    return np.array(labels, object)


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


def looks_like_grid(table: Table, column: int) -> bool:
    """Whether a column holds dates or times, or numbers that rise or fall all the way."""
    cells = table.body[:, column]
    if not all(map(is_number, cells)):
        return looks_like_times(cells) and "#" not in (pattern_of(cells[0]) or "")
    steps = _steps(cells)
    return bool(np.all(steps > 0) or np.all(steps < 0))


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
    strays = [code for code, kind in enumerate(kinds) if kind is None or kind != usual]
    for at, label in enumerate(labels):
        if is_missing(label) or kinds[at] is None or kinds[at] != usual:
            lines = table.lines[np.isin(codes, strays)].tolist()
            hint = f": if it holds no data, say skip={sorted({*lines, *options.skip})}"
            are_few = 0 < len(lines) <= min(10, len(codes) / 2)
            fault = f"{label[:40]!r} ({place(at)}) is not a grid point like the others"
            raise ValueError(fault + hint * are_few)
    if usual == "number":
        return parse_numbers(labels, options.decimal, table.delimiter, place)[codes]
    return parse_points(labels.tolist(), options.dayfirst)[codes]
