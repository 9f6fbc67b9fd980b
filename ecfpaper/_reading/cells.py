"""Rows of text cells, from the bytes of a text file or from a DataFrame."""

import codecs
import csv
import datetime
import io
import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from .._samples.inputs import as_sample, functional_column
from .notes import in_ranges, left_out
from .refusal import Unclear

# What other encodings, or UTF-8 with a damaged byte, look like when read as Windows-1252.
_NOT_WESTERN = re.compile("\ufffd|[^\0-\x7f\xa0]{4}|[ÂÃ][\x80-\xbf]")
_FENCE = re.compile(r"(```+|~~~+) ?\w*")
_RULE = re.compile(r"^\|? *:?-{3,}:? *(\| *:?-{3,}:? *)+\|?(?=\r?$)", re.MULTILINE)
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]


@dataclass
class Cells:
    rows: dict[int, list[str]]  # by line number
    delimiter: str | None
    notes: list[str]
    spread: dict[int, list[str]] = field(default_factory=dict)  # lines with merged cells repeated
    unsaved: list[str] = field(default_factory=list)  # formulas without a value, such as "E2"


def text_cells(content: bytes, encoding: str | None, skip: set[int]) -> Cells:
    """The lines in `skip` decide nothing, and no fault in them counts."""
    text, notes = _decode(content, encoding, skip)
    text = _without_markdown(text, notes, skip)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _find_delimiter(_without_lines(text, skip).lstrip("\r\n"))
    try:
        # Whole at first, since a row that is skipped may run over several lines.
        return Cells(_rows(text, delimiter), delimiter, notes)
    except ValueError:
        return Cells(_rows(_without_lines(text, skip), delimiter), delimiter, notes)


def _rows(text: str, delimiter: str) -> dict[int, list[str]]:
    reader, rows, line = _split(text, delimiter, strict=True), {}, 1
    try:
        for row in reader:
            rows[line], line = [cell.strip() for cell in row], reader.line_num + 1
    except csv.Error as error:
        raise Unclear(f"the quotes from line {line} on do not pair up ({error})", "skip") from None
    return rows


def _without_lines(text: str, skip: set[int]) -> str:
    """The other lines keep their numbers."""
    if not skip:
        return text
    lines = enumerate(io.StringIO(text, newline=None), 1)
    return "".join("\n" if number in skip else line for number, line in lines)


def _decode(content: bytes, encoding: str | None, skip: set[int]) -> tuple[str, list[str]]:
    notes = []
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    # In UTF-16 every other byte is NUL. Long runs of them are padding.
    start = re.sub(rb"\0{8,}", lambda run: run[0][: len(run[0]) % 2], content)[:2000]
    if encoding is None and start.rstrip(b"\0").count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if (encoding or "").startswith("utf-16") and len(content) % 2:
        content = content.removesuffix(b"\0")
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeError:
        text = content.decode(encoding or "utf-8", "replace")
        if "\ufffd" in _without_lines(text, skip):
            text = content.decode("cp1252", "replace")
            if encoding or _NOT_WESTERN.search(_without_lines(text, skip)):
                raise ValueError(
                    f"this is not text in {encoding or 'UTF-8, UTF-16 or Windows-1252'}: "
                    "name its encoding with encoding=, or save it as CSV or Excel"
                ) from None
            notes.append("Read as Windows-1252; if names look wrong, set encoding=.")
    if "\0" in (text := text.strip("\0")):
        text = _without_lines(text, skip)
    if inside := re.search("\0", text):
        if inside.start() < 16 or re.search("[\x01-\x08]", text):
            raise ValueError("this is not a CSV, TSV or Excel file")
        line = len((text[: inside.start()] + "x").splitlines())
        raise ValueError(
            f"line {line} has NUL bytes, where a crash or a logger may have lost some text: "
            "check that line, and remove them or leave it out with skip="
        )
    return re.sub("[\ufeff\u200b\x1a]", "", text), notes


def _without_markdown(text: str, notes: list[str], skip: set[int]) -> str:
    """The text inside code fences, and no rule under a table's header. Lines keep their numbers."""
    text = _RULE.sub("", text)
    if "```" not in text and "~~~" not in text:
        return text
    lines = io.StringIO(text, newline="").readlines()
    fences = [at for at, line in enumerate(lines) if _FENCE.fullmatch(line.strip())]
    fences = [at for at in fences if at + 1 not in skip]
    if len(fences) > 2:
        raise ValueError(f"Markdown fences start a second block on line {fences[2] + 1}: keep one")
    if len(fences) < 2:
        return "".join("\n" if at in fences else line for at, line in enumerate(lines))
    start, end = fences
    outside = [at + 1 for at, line in enumerate(lines) if line.strip() and not start < at < end]
    notes += left_out("line", in_ranges(outside), "Markdown fences, and any text outside them")
    return "\n" * (start + 1) + "".join(lines[start + 1 : end]) + "\n" * (len(lines) - end)


def _split(text: str, delimiter: str, strict: bool = False) -> Any:
    if '"' in text and delimiter != " ":
        # Strict parsing catches an unclosed quote, but must not trip on spaces after one.
        text = re.sub(rf'" +(?={re.escape(delimiter)}|[\r\n]|$)', '"', text)
    stream = io.StringIO(text, newline="")
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _find_delimiter(text: str) -> str:
    """The first that splits most lines. Commas come late, since they may be decimal marks."""
    for delimiter in "\t;|, ":
        try:
            rows = islice(_split(text[:2_000_000], delimiter), 200)
            split = [len(row) > 1 for row in rows if row and not row[0].startswith(("#", "%"))]
        except csv.Error:
            continue
        if 2 * sum(split) > len(split) and (delimiter == "," or _is_between_cells(text, delimiter)):
            return delimiter
    return ","


def _is_between_cells(text: str, delimiter: str) -> bool:
    """False for a mark that only stands in the labels of a comma-separated file."""
    lines = [line for line in text[:2_000_000].splitlines()[:200] if "," in line]
    cells = [cell for line in lines[len(lines) // 2 :] for cell in line.split(delimiter)]
    return not any(cell.count(",") > 2 and '"' not in cell and " " not in cell for cell in cells)


def as_text(cell: Any) -> str:
    if np.ndim(cell) == 0 and pd.isna(cell):
        return ""
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(abs(cell.total_seconds()), 60)
        sign = "-" if cell.total_seconds() < 0 else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(cell).strip()


def frame_cells(frame: pd.DataFrame) -> Cells:
    """The cells of the file that `frame.to_csv()` would write, less an index that only counts."""
    if (column := functional_column(frame, "the DataFrame")) is not None:
        sample = as_sample(frame, "the DataFrame", None)
        curves = pd.DataFrame(sample.values, frame.index, sample.grid)
        frame = pd.concat([frame.drop(columns=column), curves], axis=1)
    index, rows = frame.index.to_frame(), []
    if frame.index.name is None and frame.index.equals(pd.RangeIndex(len(frame))):
        index = index.iloc[:, :0]
    for level in range(levels := frame.columns.nlevels):
        names = [name if level == levels - 1 else None for name in frame.index.names]
        rows.append([*names[: index.shape[1]], *frame.columns.get_level_values(level)])
    rows += np.hstack([index.to_numpy(object), frame.to_numpy(object)]).tolist()
    return Cells({line: list(map(as_text, row)) for line, row in enumerate(rows, 1)}, None, [])
