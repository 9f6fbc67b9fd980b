"""The cells of a workbook's sheets."""

import datetime
import io
import re
import warnings
import zipfile
from itertools import chain
from typing import Any

import pandas as pd

from .cells import Cells, as_text

# Workbooks are compressed, so their limit is on the unpacked size.
MAX_UNPACKED_BYTES = 500_000_000
# Excel keeps 25 hours as 1:00 on the day after this one.
_DAY_ZERO = datetime.datetime(1899, 12, 31)


def read_sheets(content: bytes, sheet: Any) -> dict[str, Cells]:
    """The chosen sheet or, for "*" or a list, each of them."""
    is_xlsx = content.startswith(b"PK")
    try:
        if is_xlsx:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                    raise OverflowError
        with warnings.catch_warnings(action="ignore"):  # About styles, which do not matter.
            whole = {"read_only": False} if is_xlsx else {"formatting_info": True}
            book = pd.ExcelFile(io.BytesIO(content), engine_kwargs=whole)
            frames = book.parse(None, header=None, dtype=object, na_filter=False)
            unsaved = {"data_only": False}
            formulas = pd.ExcelFile(io.BytesIO(content), engine_kwargs=unsaved) if is_xlsx else None
    except OverflowError:
        raise ValueError(
            f"unpacked, this workbook is past the limit of {MAX_UNPACKED_BYTES // 10**6} MB"
        ) from None
    except Exception as error:  # Each Excel library has errors of its own.
        raise ValueError(f"this is not an Excel workbook that can be read ({error})") from None
    texts = {name: _texts(frame) for name, frame in frames.items()}
    sheets = {}
    for name in _choose(texts, sheet):
        cells = sheets[name] = Cells(
            dict(enumerate(texts[name], 1)), None, [f"Sheet {name!r} was read."]
        )
        merges, rows, columns = _layout(book.book, name, is_xlsx)
        _fill(cells, merges)
        for kind, hidden in [("lines", rows), ("columns", columns)]:
            if hidden:
                cells.notes.append(f"These {kind} are hidden, and were not left out: {hidden}.")
        if formulas is not None:
            cells.unsaved = _unsaved(book.book[name], formulas.book[name])
    return sheets


def _texts(frame: pd.DataFrame) -> list[list[str]]:
    rows = frame.to_numpy().tolist()
    moments = [cell for row in rows for cell in row if isinstance(cell, datetime.datetime)]
    if moments and max(moments) < _DAY_ZERO + datetime.timedelta(days=59):
        rows = [
            [c - _DAY_ZERO if isinstance(c, datetime.datetime) else c for c in row] for row in rows
        ]
    return [list(map(as_text, row)) for row in rows]


def _choose(sheets: dict[str, list[list[str]]], sheet: Any) -> list[str]:
    names = list(sheets)
    tables = [name for name in names if sum(map(_has_numbers, sheets[name])) > 1]
    if sheet is None and len(tables) > 1:
        raise ValueError(
            f"sheets {tables} all hold numbers: choose one with sheet={tables[0]!r}, or say "
            "sheet='*' if each is a group"
        )
    if sheet is None or sheet == "*":
        return tables or names[:1]
    chosen = []
    for one in sheet if isinstance(sheet, list | tuple) else [sheet]:
        found = names[one : one + 1] if isinstance(one, int) and one >= 0 else []
        found += [name for name in names if name.strip().casefold() == str(one).strip().casefold()]
        if not found:
            raise ValueError(f"there is no sheet {one!r}; the sheets are {names}")
        chosen.append(found[0])
    return chosen


def _has_numbers(row: list[str]) -> bool:
    return sum(bool(re.fullmatch(r"[-+]?[\d.,]+(e[-+]?\d+)?", cell)) for cell in row) > 1


def _layout(book: Any, name: str, is_xlsx: bool) -> tuple[list[Any], list[int], list[int]]:
    """Merged ranges as (top, bottom, left, right) slices, and the hidden lines and columns."""
    if not is_xlsx:
        sheet = book.sheet_by_name(name)
        maps = (sheet.rowinfo_map, sheet.colinfo_map)
        rows, columns = (sorted(at + 1 for at, info in one.items() if info.hidden) for one in maps)
        return sheet.merged_cells, rows, columns
    sheet = book[name]
    merges = [
        (m.min_row - 1, m.max_row, m.min_col - 1, m.max_col) for m in sheet.merged_cells.ranges
    ]
    rows = [
        line for line, row in sheet.row_dimensions.items() if row.hidden and line <= sheet.max_row
    ]
    spans = (range(one.min, one.max + 1) for one in sheet.column_dimensions.values() if one.hidden)
    columns = [at for span in spans for at in span if at <= sheet.max_column]
    return merges, sorted(rows), sorted(columns)


def _fill(cells: Cells, merges: list[Any]) -> None:
    """Repeat merged cells down their rows. Across, they are kept apart: they may be a title."""
    for top, bottom, left, _ in merges:
        for line in range(top + 2, min(bottom, len(cells.rows)) + 1):
            cells.rows[line][left : left + 1] = cells.rows[top + 1][left : left + 1]
    for top, _, left, right in merges:
        if right - left > 1 and left < len(row := cells.rows.get(top + 1, [])):
            spread = cells.spread.setdefault(top + 1, row[:])
            spread[left:right] = [row[left]] * len(spread[left:right])


def _unsaved(values: Any, formulas: Any) -> list[str]:
    empty = {c.coordinate for c in chain(*values.rows) if c.value is None and c.data_type == "n"}
    cells = chain(*formulas.rows) if empty else ()
    return [c.coordinate for c in cells if c.data_type == "f" and c.coordinate in empty]
