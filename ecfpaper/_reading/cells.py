"""From a file's bytes to rows of text cells."""

import codecs
import csv
import datetime
import io
import re
import warnings
import zipfile
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from .options import Options

MAX_BYTES = 200_000_000
# Workbooks are compressed, so their limit is on the unpacked size.
MAX_UNPACKED_BYTES = 500_000_000
# What other encodings, or UTF-8 with a damaged byte, look like when read as Windows-1252.
_NOT_WESTERN = re.compile("\ufffd|[^\0-\x7f\xa0]{4}|[ÂÃ][\x80-\xbf]")
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]


class Cells(NamedTuple):
    rows: dict[int, list[str]]  # by line number
    delimiter: str | None
    notes: list[str]


def check_file(path: Path) -> None:
    if not path.exists():
        raise FileNotFoundError(f"there is no file {str(path)!r}")
    if path.is_dir():
        raise ValueError("this is a folder, not a file")
    if (size := path.stat().st_size) > MAX_BYTES:
        raise ValueError(f"{size / 1e6:,.0f} MB is past the limit of {MAX_BYTES // 10**6} MB")


def read_cells(path: Path, options: Options) -> Cells:
    check_file(path)
    content = path.read_bytes()
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook_cells(content, options.sheet)
    if options.sheet is not None:
        raise ValueError("sheet= applies to Excel workbooks, and this is a text file")
    text, notes = _decode(content, options.encoding)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _find_delimiter(text)
    reader, rows, line = _split(text, delimiter, strict=True), {}, 1
    try:
        for row in reader:
            rows[line], line = [cell.strip() for cell in row], reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"the quotes from line {line} on do not pair up ({error})") from None
    return Cells(rows, delimiter, notes)


def _decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    notes = []
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and (start := content[:2000]).count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeError:
        text = content.decode("cp1252", "replace")
        if encoding or _NOT_WESTERN.search(text):
            raise ValueError(
                f"this is not text in {encoding or 'UTF-8, UTF-16 or Windows-1252'}: "
                "name its encoding with encoding=, or save it as CSV or Excel"
            ) from None
        notes.append("Read as Windows-1252; if names look wrong, set encoding=.")
    if "\0" in text.rstrip("\0"):
        raise ValueError("this is not a CSV, TSV or Excel file")
    return re.sub("[\ufeff\u200b\x1a\0]", "", text), notes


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
            counts = Counter(len(row) > 1 for row in rows if row and not row[0].startswith("#"))
        except csv.Error:
            continue
        if counts[True] > counts[False] and (
            delimiter == "," or _is_between_cells(text, delimiter)
        ):
            return delimiter
    return ","


def _is_between_cells(text: str, delimiter: str) -> bool:
    """False for a mark that only stands in the labels of a comma-separated file."""
    lines = [line for line in text[:2_000_000].splitlines()[:200] if "," in line]
    cells = [cell for line in lines[len(lines) // 2 :] for cell in line.split(delimiter)]
    return not any(cell.count(",") > 2 and '"' not in cell and " " not in cell for cell in cells)


def _workbook_cells(content: bytes, sheet: str | int | None) -> Cells:
    try:
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                    raise OverflowError
        with warnings.catch_warnings(action="ignore"):  # About styles, which do not matter.
            sheets = pd.read_excel(
                io.BytesIO(content), sheet_name=None, header=None, dtype=object, na_filter=False
            )
    except OverflowError:
        raise ValueError(
            f"unpacked, this workbook is past the limit of {MAX_UNPACKED_BYTES // 10**6} MB"
        ) from None
    except Exception as error:  # Each Excel library has errors of its own.
        raise ValueError(f"this is not an Excel workbook that can be read ({error})") from None
    texts = {name: frame.map(_as_text).to_numpy().tolist() for name, frame in sheets.items()}
    name = _choose_sheet(texts, sheet)
    return Cells(dict(enumerate(texts[name], 1)), None, [f"Sheet {name!r} was read."])


def _choose_sheet(sheets: dict[str, list[list[str]]], sheet: str | int | None) -> str:
    names = list(sheets)
    if sheet is None:
        tables = [name for name in names if sum(map(_has_numbers, sheets[name])) > 1]
        if len(tables) > 1:
            raise ValueError(f"sheets {tables} all hold numbers: choose one with sheet=")
        return (tables or names)[0]
    if isinstance(sheet, int) and 0 <= sheet < len(names):
        return names[sheet]
    for name in names:
        if name.strip().casefold() == str(sheet).strip().casefold():
            return name
    raise ValueError(f"there is no sheet {sheet!r}; the sheets are {names}")


def _has_numbers(row: list[str]) -> bool:
    return sum(bool(re.fullmatch(r"[-+]?[\d.,]+(e[-+]?\d+)?", cell)) for cell in row) > 1


def _as_text(cell: Any) -> str:
    if pd.isna(cell):
        return ""
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(cell).strip()
