"""The table in a file: its header, its body, and what its columns hold."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .cells import read_cells
from .numbers import is_missing, is_number
from .options import Options

MAX_CELLS = 50_000_000
_TITLE_SHARE = 0.6


def fold(name: object) -> str:
    """A name without the differences of case and spacing that people do not mean."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().replace("_", " ").split())


@dataclass
class Table:
    header: list[str]
    body: np.ndarray  # of str
    lines: np.ndarray  # each body row's line in the file
    delimiter: str | None
    notes: list[str]

    @property
    def columns(self) -> range:
        return range(len(self.header))

    def name(self, column: int) -> str:
        return repr(self.header[column]) if self.header[column] else f"number {column + 1}"

    def find(self, name: object, argument: str) -> int:
        exact = [at for at in self.columns if self.header[at] == name]
        found = exact or [at for at in self.columns if fold(self.header[at]) == fold(name)]
        if len(found) != 1:
            shown = ", ".join(map(repr, self.header[:8])) + ", ..." * (len(self.header) > 8)
            count = "several columns" if found else "no column"
            raise ValueError(f"{argument}={name!r} matches {count}; the columns are {shown}")
        return found[0]

    def is_numeric(self, column: int) -> bool:
        """Whether most entries are numbers, so that a typo does not turn data into labels."""
        cells = [cell for cell in self.body[:500, column] if not is_missing(cell)]
        return 2 * sum(map(is_number, cells)) > len(cells)

    def is_whole(self, column: int) -> bool:
        return all(re.fullmatch(r"-?\d+([.,]0+)?", cell) for cell in set(self.body[:, column]))

    def repeats(self, column: int) -> bool:
        return len(set(self.body[:, column])) <= len(self.body) / 2

    def counts_rows(self, column: int) -> bool:
        cells = self.body[:, column].tolist()
        return cells[0] in ("0", "1") and cells == [
            str(int(cells[0]) + at) for at in range(len(cells))
        ]

    def without(self, rows: list[int], columns: list[int]) -> "Table":
        header = [name for at, name in enumerate(self.header) if at not in columns]
        body = np.delete(np.delete(self.body, rows, axis=0), columns, axis=1)
        return Table(header, body, np.delete(self.lines, rows), self.delimiter, self.notes)


def read_table(path: Path, options: Options) -> Table:
    cells = read_cells(path, options)
    filled = {line: len(row) - row.count("") for line, row in cells.rows.items()}
    lines = [line for line, count in filled.items() if count]
    if not lines:
        raise ValueError("the file is empty")
    start = _header_place([cells.rows[line] for line in lines], [filled[line] for line in lines])
    if start:
        cells.notes.append(f"The header is on line {lines[start]}; the lines above were skipped.")
    header, lines = cells.rows[lines[start]], lines[start + 1 :]
    notes_below = [line for line in lines if filled[line] == 1 and _is_comment(cells.rows[line])]
    lines = [line for line in lines if line not in notes_below]
    if not lines:
        raise ValueError("there are no rows of data below the header")
    rows = [cells.rows[line] for line in lines]
    # R's write.table gives the column of row names no header at all.
    if all(len(row) == len(header) + 1 and row[-1] for row in rows):
        header = ["", *header]

    width = max(len(header), *map(len, rows))
    if width * len(rows) > MAX_CELLS:
        raise ValueError(f"{width * len(rows):,} cells are past the limit of {MAX_CELLS:,}")
    body = np.full((len(rows), width), "", object)
    for at, row in enumerate(rows):
        body[at, : len(row)] = row
    header = [*header, *[""] * (width - len(header))]
    table = Table(header, body, np.array(lines), cells.delimiter, cells.notes)
    unnamed = [
        at for at in table.columns if not header[at] or fold(header[at]).startswith("unnamed:")
    ]
    empty = [at for at in unnamed if not any(body[:, at])]
    return table.without([], empty + [table.find(name, "ignore") for name in options.ignore])


def _header_place(rows: list[list[str]], filled: list[int]) -> int:
    """The first row that is about as wide as the table, and is not prose."""
    usual = float(np.quantile(filled, 0.75))
    for at, (row, count) in enumerate(zip(rows[:-1], filled, strict=False)):
        if count < max(2, _TITLE_SHARE * usual):
            continue
        below = [cell for cell in rows[at + 1] if cell]
        # A header holds names or grid points, each once; a row of data holds other numbers.
        header_below = len(set(below)) == len(below) >= usual and _could_head(below)
        names_only = sum(map(is_number, row)) < 2
        if not (header_below and names_only and count < len(below)):
            return at
    if usual < 2:
        raise ValueError("no table was found: separate cells by commas, semicolons or tabs")
    return len(rows) - 1


def _could_head(row: list[str]) -> bool:
    return not any(map(is_number, row)) or any(fold(cell) in ("id", "group") for cell in row)


def _is_comment(row: list[str]) -> bool:
    return bool(re.match(r"# |(source|notes?)\s*:", next(filter(None, row)), re.IGNORECASE))
