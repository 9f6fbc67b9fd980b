"""From bytes or a DataFrame to delimited text, and from that to cells."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from bs4 import UnicodeDammit
from clevercsv import Detector

from .._samples.inputs import as_sample, functional_column
from .names import is_number, tidy
from .refusal import left_out, lines_called

MISSING = ["", "NA", "N/A", "n/a", "na", "NaN", "nan", "NAN", "null", "NULL", "None", "#N/A"]
MISSING += ["<NA>", "-", "--", "–", "—", ".", "?"]
_SEPARATORS = [",", ";", "\t", "|", " "]
_FEWEST_ROWS, _MOST_ROWS, _MOST_CELLS = 12, 200, 5000  # to look at, before the rest is split
# A comment, and Markdown's fence and rule. They start with a newline, which is quick to search for.
_COMMENT = re.compile(r"\n(?:#(?=[ #\n])|```|~~~|\|? ?:?---)[^\n]*")


@dataclass
class Cells:
    """A line that is left out is empty here, so that the others keep their numbers."""

    text: str
    separator: str = ","
    notes: list[str] = field(default_factory=list)
    doubts: dict[int, str] = field(default_factory=dict)  # by place, why a column is unfit to use

    @cached_property
    def top(self) -> dict[int, list[str]]:
        """The first lines that have anything in them, by number."""
        reader = csv.reader(_lines(self.text), delimiter=self.separator, skipinitialspace=True)
        rows: dict[int, list[str]] = {}
        line = cells = 0
        try:
            for row in reader:
                if any(row := [tidy(cell) for cell in row]):
                    rows[line + 1], cells = row, cells + len(row)
                if len(rows) >= (_MOST_ROWS if cells < _MOST_CELLS else _FEWEST_ROWS):
                    break
                line = reader.line_num
        except csv.Error:
            raise ValueError(f"the quotes from line {line + 1} on are not closed") from None
        return rows

    def split(self, first: int, width: int, numeric: Collection[int], decimal: str) -> pd.DataFrame:
        """The cells from line `first` on, by line number. Those not `numeric` are labels."""
        texts = sorted(set(range(width)) - set(numeric))
        content = self.text.split("\n", first - 1)[-1].encode()
        # Both keep a label such as NA or 007. The first is quick for many lines. The second is
        # quick for many columns, and puts a space in front, which is tidied away.
        kinds: dict[str, Any] = {"na_values": dict.fromkeys(numeric, MISSING)}
        kinds["dtype"] = dict.fromkeys(texts, object)
        if len(numeric) > len(texts):
            kinds = {"na_values": MISSING, "converters": dict.fromkeys(texts, " {}".format)}
        try:
            frame = pd.read_csv(
                io.BytesIO(content),
                sep=r"\s+" if self.separator == " " else self.separator,
                names=range(width),
                decimal=decimal,
                keep_default_na=False,
                skipinitialspace=True,
                skip_blank_lines=False,
                low_memory=False,
                **kinds,
            )
        except pd.errors.ParserError as error:
            found = re.search(r"in line (\d+)|at row (\d+)", str(error))
            if found and found[1]:
                line = first + int(found[1]) - 1
                raise ValueError(f"line {line} has more cells than those above it") from None
            line = first + int(found[2]) if found else first
            raise ValueError(f"the quotes from line {line} on are not closed") from None
        frame.index = pd.Index(first + np.arange(len(frame)))
        if b'"' in content:
            frame.index += self._further_lines(frame, texts)
        del content
        for at in texts:
            frame[at] = as_labels(frame[at])
        return frame.copy()  # which joins the columns of numbers into one array

    def _further_lines(self, frame: pd.DataFrame, texts: list[int]) -> np.ndarray:
        """A cell in quotes may run over several lines, but not over whole rows."""
        further = np.zeros(len(frame), int)
        for at in texts:
            codes, cells = pd.factorize(frame[at])
            further += np.array([cell.count("\n") for cell in [*cells, ""]])[codes]
            for cell in (one for one in cells if "\n" in one and self.separator != " "):
                if cell.count(self.separator) >= frame.shape[1] - 1:
                    line = (frame[at] == cell).idxmax()
                    raise ValueError(f"the quotes from line {line} on swallow whole rows")
        return np.cumsum(further) - further


def as_labels(column: pd.Series) -> pd.Series:
    """Tidy text, in categories. pandas' own reading of categories would make 007 into 7."""
    codes, cells = pd.factorize(column)
    tidied, labels = pd.factorize(np.array([*(tidy(str(cell)) for cell in cells), ""], object))
    categories = pd.Index(labels, object)
    return pd.Series(pd.Categorical.from_codes(tidied[codes], categories), column.index)


def _lines(text: str) -> Iterator[str]:
    return (found[0].strip(" ") + "\n" for found in re.finditer(r"(?m)^.*$", text))


def from_bytes(content: bytes, encoding: str | None, skip: Collection[int]) -> Cells:
    if encoding is None:
        decoded = UnicodeDammit(content, user_encodings=["utf-8", "windows-1252"])
        text, encoding = decoded.unicode_markup or "", decoded.original_encoding
    else:
        try:
            text = content.decode(encoding).removeprefix("\ufeff")
        except (LookupError, UnicodeError) as error:
            raise ValueError(f"it cannot be read with encoding={encoding!r}: {error}") from None
    notes = [f"The text was read as {encoding}."] if encoding != "utf-8" else []
    text = text.rstrip("\0\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = _without_comments(without_lines(text, skip, notes), notes)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"line {line} has NUL bytes: this is no text in a known encoding, or CSV")
    return Cells(text, _separator(text), notes)


def without_lines(text: str, skip: Collection[int], notes: list[str]) -> str:
    if not skip:
        return text
    lines = text.split("\n")
    skipped = [line for line in skip if line <= len(lines)]
    for line in skipped:
        # A row whose quotes are closed on the next line goes by its first.
        pair = [one.count('"') % 2 for one in lines[line - 1 : line + 1]]
        lines[line - 1 : line + (pair == [1, 1])] = [""] * (1 + (pair == [1, 1]))
    notes += left_out(lines_called(skipped), "skipped")
    return "\n".join(lines)


def _without_comments(text: str, notes: list[str]) -> str:
    """NumPy writes its header as a comment. That one has as many cells as the numbers below it."""
    if not (text.startswith(("#", "`", "~")) or _COMMENT.search(text)):
        return text
    lines, comments, has_begun = text.split("\n"), [], False
    fences = [at for at, line in enumerate(lines) if line.startswith(("```", "~~~"))]
    inside = range(*fences) if len(fences) == 2 else range(len(lines))
    for at, line in enumerate(lines):
        if not line or (at in inside and not _COMMENT.fullmatch(f"\n{line}")):
            has_begun = has_begun or bool(line.strip())
            continue
        bare, following = line.lstrip("# "), "".join(lines[at + 1 : at + 2])
        above, below = (re.findall(r"[^\s,;]+", one) for one in (bare, following))
        if not has_begun and len(above) == len(below) > 1 and all(map(is_number, below)):
            lines[at] = bare
        else:
            lines[at] = ""
            comments.append(at + 1)
    notes += left_out(lines_called(comments), "comments")
    return "\n".join(lines)


def _separator(text: str) -> str:
    """From the starts of lines that lie below any titles."""
    lines = (line.strip(" \n") for line in _lines(text))
    filled = [line[:200] for _, line in zip(range(60), filter(None, lines), strict=False)]
    sample = re.sub(" +", " ", "\n".join(filled[-30:]))
    dialect = Detector().detect(sample, delimiters=_SEPARATORS, method="consistency")
    return (dialect and dialect.delimiter) or ","


def from_frame(frame: pd.DataFrame, skip: Collection[int]) -> Cells:
    """A DataFrame is read as the file that it would be saved as, less mere row numbers."""
    if (column := functional_column(frame, "the DataFrame")) is not None:
        sample = as_sample(frame[column], "the DataFrame", None)
        curves = pd.DataFrame(sample.values, frame.index, sample.grid)
        frame = pd.concat([frame.drop(columns=[column]), curves], axis=1)
    has_labels = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    # As objects, durations are written with their hours even if they are whole days.
    frame = frame.astype({name: object for name, kind in frame.dtypes.items() if kind.kind == "m"})
    if frame.index.dtype.kind == "m":
        frame.index = frame.index.astype(object)
    notes: list[str] = []
    text = frame.to_csv(index=has_labels, lineterminator="\n")
    return Cells(without_lines(text, skip, notes), ",", notes)
