"""Which column of a table is the group, the grid, the time or the curve's name."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from .._samples.grid import parse_points, pattern_of
from .._samples.inputs import is_id_name
from .numbers import is_missing, is_number, parse_numbers
from .options import Options
from .subjects import could_name_subjects
from .table import Table, fold

_GROUP = re.compile(r"(group|groups|grp|gruppe|groupe|grupo)( ?(id|name|label|no|code))?")
_GROUP_LIKE = re.compile(
    r"class|label|condition|treatment|trt|sex|gender|region|category|type|arm|population"
    r"|species|site|cohort|diagnosis|status|target"
)
_TIME = re.compile(
    r"(t|x|time|times|time ?point|time ?stamp|date ?time|date|day|hour|minute|second|week|month"
    r"|year|age|grid|point|argvals?|arg|index|position|depth|distance|wavelength|wavenumber"
    r"|frequency|frame|visit|variable|zeit|temps)s?([ .(\[].*)?"
)
_VALUE = re.compile(r"(y|value|val|measurement|measure|response|observation|wert)s?([ .(\[].*)?")


def is_group_name(name: str) -> bool:
    return bool(_GROUP.fullmatch(fold(name)) or _GROUP_LIKE.fullmatch(fold(name)))


def is_time_name(name: str) -> bool:
    return bool(_TIME.fullmatch(fold(name))) and pattern_of(name) is None


def is_value_name(name: str) -> bool:
    return bool(_VALUE.fullmatch(fold(name)))


def is_id(table: Table, column: int) -> bool:
    name = table.header[column]
    return is_id_name(name) and not _GROUP.fullmatch(fold(name))


def grid_families(table: Table) -> list[list[int]]:
    """Sets of two or more columns with headers like grid points of one kind, largest first."""
    families = defaultdict(list)
    for column, name in enumerate(table.header):
        # R calls a first column of labels V1, just as it calls the values V2, V3, ...
        labels = column == 0 and any(table.body[:, 0]) and not any(map(is_number, table.body[:, 0]))
        if (pattern := pattern_of(name)) and not labels:
            families[pattern].append(column)
    return sorted(
        (family for family in families.values() if len(family) > 1), key=len, reverse=True
    )


def only(table: Table, columns: Sequence[int], argument: str, holds: str) -> int:
    if len(columns) == 1:
        return columns[0]
    if columns:
        names = ", ".join(map(table.name, columns[:6]))
        raise ValueError(f"any of columns {names} could hold {holds}: name one with {argument}=")
    hint = ", or say group=False if there are none" * (argument == "group")
    raise ValueError(f"no column plainly holds {holds}: name it with {argument}={hint}")


def group_candidates(table: Table, columns: Iterable[int], options: Options) -> list[int]:
    subject = subject_columns(table, options, [])
    columns = [column for column in columns if not is_id(table, column) and column not in subject]
    if named := [column for column in columns if _GROUP.fullmatch(fold(table.header[column]))]:
        return named
    return [
        column
        for column in columns
        if len(set(table.body[:, column])) > 1
        and (
            is_group_name(table.header[column])
            or (table.repeats(column) and (table.is_whole(column) or not table.is_numeric(column)))
        )
    ]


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


def group_labels(labels: Sequence[str], places: Sequence[str], options: Options) -> np.ndarray:
    labels = [" ".join(unicodedata.normalize("NFC", label).split()) for label in labels]
    if "" in labels:
        raise ValueError(f"the group is missing in {places[labels.index('')]}")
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


def looks_like_times(cells: Iterable[str]) -> bool:
    patterns = {"number" if is_number(cell) else pattern_of(cell) for cell in set(cells)}
    return len(patterns) == 1 and None not in patterns


def times_in(table: Table, column: int, options: Options) -> np.ndarray:
    """The grid point of each row."""
    labels, first_rows, codes = np.unique(table.body[:, column], True, True)

    def place(at: int) -> str:
        return f"line {table.lines[first_rows[at]]}, column {table.name(column)}"

    patterns = ["number" if is_number(label) else pattern_of(label) for label in labels]
    usual = Counter(patterns).most_common(1)[0][0]
    for at, label in enumerate(labels):
        if is_missing(label) or patterns[at] is None or patterns[at] != usual:
            raise ValueError(f"{label[:40]!r} ({place(at)}) is not a grid point like the others")
    if usual == "number":
        return parse_numbers(labels, options.decimal, table.delimiter, place)[codes]
    return parse_points(labels.tolist(), options.dayfirst)[codes]
