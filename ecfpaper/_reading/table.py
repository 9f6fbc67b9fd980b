"""The table among a file's cells: its header, and its columns as labels, numbers or grid points."""

import re
from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase
from statistics import median_low
from typing import Any

import numpy as np
import pandas as pd

from .._samples.grid import parse_points, pattern_of
from .cells import MISSING, Cells, as_labels
from .names import fold, is_number, role_of
from .options import Options
from .refusal import left_out, lines_called, quoted, some

_THOUSANDS = r"[-+]?[1-9]\d{0,2}(?:%s\d{3})+"


class Table:
    """Columns are known by their places, counted from 0."""

    body: pd.DataFrame  # by line number, once it is split

    def __init__(self, cells: Cells, options: Options) -> None:
        if not cells.top:
            raise ValueError("it is empty")
        self.cells, self.options, self.notes = cells, options, list(cells.notes)
        self.width = max(map(len, cells.top.values()))
        self.rows = {line: row + [""] * (self.width - len(row)) for line, row in cells.top.items()}
        if options.header:
            self.header_line = self._find_header()
            self.header = self.rows[self.header_line]
            below = self.below(self.header_line)
            if not below:
                raise ValueError("it has no rows of data")
            if self._lacks_a_corner(below):
                self.header = ["", *self.header[:-1]]
        else:
            numbered = (line for line, row in self.rows.items() if any(map(is_number, row[1:])))
            self.header_line = next(numbered, 1) - 1
            self.header = [str(at + 1) for at in range(self.width)]

    def _find_header(self) -> int:
        """The first line that is as full as the data, unless a sparser header stands above it."""
        # A header's corner is often blank.
        filled = {line: 1 + sum(map(bool, row[1:])) for line, row in self.rows.items()}
        lines = list(filled)
        usual = median_low([filled[line] for line in lines[len(lines) // 2 :]])
        at = next(at for at, line in enumerate(lines) if filled[line] >= max(usual, 2) or usual < 2)
        row, above = self.rows[lines[at]], self.rows[lines[at - 1]]
        if at and filled[lines[at - 1]] > 1 and any(map(is_number, row)) and not _names_roles(row):
            is_one_short = filled[lines[at - 1]] == filled[lines[at]] - 1
            if is_one_short or _names_roles(above) or not above[0]:
                return lines[at - 1]
        return lines[at]

    def _lacks_a_corner(self, below: dict[int, list[str]]) -> bool:
        """R's write.table has no cell at all above its row names."""
        top, own = self.cells.top, len(self.cells.top[self.header_line])
        return own == self.width - 1 and all(top[line][own:] > [""] for line in list(below)[:3])

    def below(self, line: int) -> dict[int, list[str]]:
        return {number: row for number, row in self.rows.items() if number > line}

    def name(self, at: int) -> str:
        return f"column {quoted(self.header[at]) if self.header[at] else at + 1}"

    def names(self, places: Sequence[int]) -> str:
        return some(map(self.name, places))

    def matching(self, argument: str, given: Any) -> list[int]:
        """The columns with this name or place; for `columns`, also those that fit a pattern."""
        wanted, header = fold(given), list(map(fold, self.header))
        if found := [at for at, name in enumerate(header) if name == wanted]:
            return found
        if (place := re.fullmatch(r"column (\d+)", wanted)) and 0 < int(place[1]) <= self.width:
            return [int(place[1]) - 1]
        fitting = (at for at, name in enumerate(header) if fnmatchcase(name, wanted))
        return list(fitting) if argument == "columns" else []

    def split(self, titles_end: int, first: int, measured: Sequence[int], grid: list[str]) -> None:
        """The data start on line `first`. The `measured` columns and the `grid` hold numbers."""
        titles = (line for line in self.rows if line < titles_end)
        self.notes += left_out(lines_called(titles), "above the table")
        sample = [row[at] for row in self.below(first - 1).values() for at in measured[:200]]
        self.decimal = self.options.decimal or self._decimal_mark([*sample, *grid])
        self.body = self.cells.split(first, self.width, measured, self.decimal)

    def _decimal_mark(self, cells: list[str]) -> str:
        votes, unclear = Counter[str](), []
        for cell in filter(is_number, [one for one in cells if "," in one or "." in one][:300]):
            mark = max(".,", key=cell.rfind)
            if not re.fullmatch(_THOUSANDS % re.escape(mark), cell):
                votes[mark] += 1
            elif cell.count(mark) > 1:
                votes["," if mark == "." else "."] += 1
            elif mark == "," or self.cells.separator == ";":
                unclear.append(quoted(cell))
        if unclear and not votes:
            raise ValueError(f"the mark in {unclear[0]} could be for decimals or for thousands")
        return votes.most_common(1)[0][0] if votes else "."

    def labels(self, at: int) -> pd.Series:
        """A column as tidy text, in categories."""
        column = self.body[at]
        return column if column.dtype == "category" else as_labels(column)

    def holds_numbers(self, at: int) -> bool:
        filled = [one for one in self.labels(at).unique()[:200] if one not in MISSING]
        return sum(map(is_number, filled)) > len(filled) / 2

    def numbers(self, places: Sequence[int]) -> np.ndarray:
        """Lines by these columns, with NaN for what is missing."""
        frame = self.body[list(places)]
        texts = [at for at, kind in frame.dtypes.items() if kind.kind not in "iuf"]
        if texts:
            frame = frame.copy()
            for at in texts:
                frame[at] = self._numbers_in_text(at)
        values = frame.to_numpy(float)
        if np.isinf(values).any():
            row, column = np.argwhere(np.isinf(values))[0]
            where = f"line {frame.index[row]}, {self.name(places[column])}"
            raise ValueError(f"the value in {where} is infinite")
        return values

    def _numbers_in_text(self, at: int) -> np.ndarray:
        labels = self.labels(at)
        text = pd.Series(labels.cat.categories)
        numbers = self._as_numbers(text)
        is_faulty = (numbers.isna() & ~text.isin(MISSING)).to_numpy()[labels.cat.codes]
        if is_faulty.any():
            line = labels.index[is_faulty.argmax()]
            raise ValueError(
                f"{quoted(labels[line])} (line {line}, {self.name(at)}) is not a number, with "
                f"{self.decimal!r} as the decimal mark"
            )
        return numbers.to_numpy(float)[labels.cat.codes]

    def _as_numbers(self, text: pd.Series) -> pd.Series:
        """What pandas' parser leaves as text: typographic signs, and marks for thousands."""
        other = "," if self.decimal == "." else "."
        marks, text = f"[{other}'’ ]", text.astype(object).str.replace("−", "-")
        is_grouped = text.str.fullmatch(_THOUSANDS % marks + rf"(?:[{self.decimal}]\d*)?")
        text = text.mask(is_grouped, text.str.replace(marks, "", regex=True))
        text = text.mask(text.str.contains(other, regex=False), "")
        return pd.to_numeric(text.str.replace(self.decimal, ".", regex=False), errors="coerce")

    def points(self, labels: Sequence[str]) -> np.ndarray:
        """The grid points that these labels stand for."""
        numbers = self._as_numbers(pd.Series(labels, dtype=object)).to_numpy(float)
        if np.isfinite(numbers).all():
            return numbers
        patterns = [pattern_of(label) for label in labels]
        common = pd.Series(patterns).mode()
        for label, pattern in zip(labels, patterns, strict=True):
            if pattern is None or pattern != common[0]:
                raise ValueError(f"{quoted(label)} is not a grid point, or not of the others' kind")
        if patterns[0] == "number":  # The grid may be written with the other decimal mark.
            return parse_points(labels)
        if patterns[0] == "clock" and all(re.fullmatch(r"\d+:\d\d", one) for one in labels):
            self.notes.append(
                f"Times such as {labels[-1]!r} were taken for hours and minutes. If they are "
                "minutes and seconds, the grid is in minutes; no p-value depends on that."
            )
        return parse_points(labels, self.options.dayfirst)


def _names_roles(row: list[str]) -> bool:
    return any(role_of(cell) for cell in row[:20] if cell and not is_number(cell))
