"""The table in a file: its header, its body, and what its columns hold."""

import re
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

import numpy as np

from .cells import Cells
from .header import (
    are_units,
    first_of_data,
    header_place,
    merged_groups,
    spread_across,
    uncommented,
)
from .names import fold
from .notes import in_ranges, left_out, some
from .numbers import is_missing, is_number
from .options import Options

MAX_CELLS = 50_000_000
_MOST_SKIPPED = 10
_WHOLE = re.compile(r"-?\d+([.,]0+)?([eE]\+0+)?")


@dataclass
class Table:
    header: list[str]
    body: np.ndarray  # of str
    lines: np.ndarray  # each body row's line in the file
    delimiter: str | None
    notes: list[str]
    # The lines of words around the header, and the header itself, with merged cells repeated.
    headings: dict[int, list[str]]
    units: list[str]

    @property
    def columns(self) -> range:
        return range(len(self.header))

    def name(self, column: int) -> str:
        return repr(self.header[column]) if self.header[column] else f"number {column + 1}"

    def names(self, columns: list[int]) -> list[str]:
        return list(dict.fromkeys(self.header[column] for column in columns))

    def find(self, name: object, argument: str) -> int:
        return self.find_all(name, argument, single=True)[0]

    def find_all(self, name: object, argument: str, single: bool = False) -> list[int]:
        """The columns of this name or, failing that, of this pattern."""
        found = [at for at in self.columns if self.header[at] == name]
        found = found or [at for at in self.columns if fold(self.header[at]) == fold(name)]
        found = found or ([] if single else self.like(name))
        if not found or (single and len(found) > 1):
            shown = some(list(map(repr, self.header)))
            count = "several columns" if found else "no column"
            raise ValueError(f"{argument}={name!r} matches {count}; the columns are {shown}")
        return found

    def like(self, pattern: object) -> list[int]:
        folded = str(pattern).casefold()
        return [at for at in self.columns if fnmatchcase(self.header[at].casefold(), folded)]

    def matching(self, names: list[object], argument: str) -> list[int]:
        return sorted({at for name in names for at in self.find_all(name, argument)})

    def is_numeric(self, column: int) -> bool:
        """Whether most entries are numbers, so that a typo does not turn data into labels."""
        cells = [cell for cell in self.body[:500, column] if not is_missing(cell)]
        return 2 * sum(map(is_number, cells)) > len(cells)

    def could_label(self, at: int) -> bool:
        return self.repeats_several(at) and (self.is_whole(at) or not self.is_numeric(at))

    def is_whole(self, column: int) -> bool:
        return all(map(_WHOLE.fullmatch, set(self.body[:, column])))

    def repeats(self, column: int) -> bool:
        return len(set(self.body[:, column])) <= len(self.body) / 2

    def repeats_several(self, column: int) -> bool:
        return self.repeats(column) and len(set(self.body[:, column])) > 1

    def counts_rows(self, column: int) -> bool:
        cells = self.body[:, column].tolist()
        start = int(cells[0] == "1")
        return all(cell == str(number) for number, cell in enumerate(cells, start))

    def lines_at_fault(self, rows: np.ndarray) -> list[int]:
        """Those of these rows, unless they are too many to lose."""
        is_few = len(rows) <= min(_MOST_SKIPPED, len(self.body) / 2)
        return self.lines[rows].tolist() if is_few else []

    def note_unused(self, columns: list[int]) -> list[str]:
        return left_out("column", list(map(self.name, columns)), "not part of the curves")

    def without(self, rows: list[int], columns: list[int]) -> "Table":
        def cut(row: list[str]) -> list[str]:
            return np.delete(np.array(row, object), columns).tolist()

        return replace(
            self,
            header=cut(self.header),
            body=np.delete(np.delete(self.body, rows, axis=0), columns, axis=1),
            lines=np.delete(self.lines, rows),
            headings={line: cut(row) for line, row in self.headings.items()},
            units=cut(self.units),
        )


def read_table(cells: Cells, options: Options) -> Table:
    if max(options.skip, default=0) > max(cells.rows, default=0):
        raise ValueError(f"there is no line {max(options.skip)} to skip")
    filled = {line: row for line, row in cells.rows.items() if any(row)}
    unskipped = {line: row for line, row in filled.items() if line not in options.skip}
    found = uncommented(unskipped, cells.delimiter, options.header)
    cells = replace(cells, rows=cells.rows | found)
    if not (lines := list(found)):
        raise ValueError("the file is empty")
    start = header_place(list(found.values()))
    merged = []
    if options.header:
        merged = merged_groups(cells, lines[: start + 1], len(found[lines[start]]))
    else:
        start = first_of_data(list(found.values()), start)
    if merged and merged[-1] == lines[start - 1] and all(map(is_number, found[lines[start]][:2])):
        start -= 1  # The merged names are the header, with numbers right below them.
    titles = [line for line in lines[:start] if line not in merged]
    notes = [
        *cells.notes,
        *left_out("line", in_ranges(options.skip), "skipped"),
        *left_out("line", in_ranges(unskipped.keys() - found.keys()), "taken for comments"),
        *left_out("line", in_ranges(titles), "above the table"),
    ]
    first = start + options.header
    if not (rows := [found[line] for line in lines[first:]]):
        raise ValueError("there are no rows of data below the header")
    header = found[lines[start]] if options.header else []
    # R's write.table gives the column of row names no header at all.
    if header and all(len(row) == len(header) + 1 and row[-1] for row in rows):
        header = cells.rows[lines[start]] = ["", *header]

    width = max(len(header), *map(len, rows))
    if width * len(rows) > MAX_CELLS:
        raise ValueError(f"{width * len(rows):,} cells are past the limit of {MAX_CELLS:,}")
    body = np.full((len(rows), width), "", object)
    for at, row in enumerate(rows):
        body[at, : len(row)] = row
    header = [*header, *[""] * (width - len(header))]
    unnamed = [
        at for at, name in enumerate(header) if not name or fold(name).startswith("unnamed:")
    ]
    empty = [at for at in unnamed if not any(body[:, at])]
    near = sorted({*merged, *lines[start : first + 4]}) if options.header else []
    headings = {line: spread_across(cells, line, width)[:width] for line in near}
    if lines[start] in merged:
        header = headings[lines[start]]
    table = Table(
        header, body, np.array(lines[first:]), cells.delimiter, notes, headings, [""] * width
    )
    table = table.without([], empty)
    if not options.header:
        table.header = [str(at + 1) for at in table.columns]
    for at, row in enumerate(table.body[: min(3, len(rows) - 1)].tolist()):
        if sum(map(is_number, row)) > 1:
            break
        if are_units(row):
            table.units = row
            notes.append(f"Line {table.lines[at]} gives units.")
            table.headings.pop(table.lines[at], None)
            table = table.without([at], [])
            break
    ignored = table.matching(options.ignore, "ignore")
    notes += left_out("column", list(dict.fromkeys(map(table.name, ignored))), "ignored")
    return table.without([], ignored)
