"""The cells of a workbook's sheets, at the cost of those that are filled."""

import datetime
import re
import warnings
from bisect import bisect
from dataclasses import replace
from itertools import islice
from typing import Any

from .cells import Cells, as_text
from .excel import Refused, Sheet, xls_sheets, xlsx_sheets
from .notes import left_out

_DAYS_ZERO = (datetime.datetime(1899, 12, 31), datetime.datetime(1904, 1, 1))


def read_sheets(content: bytes) -> dict[str, Cells]:
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles, which do not matter.
            sheets = xlsx_sheets(content) if content.startswith(b"PK") else xls_sheets(content)
    except Refused:
        raise
    except Exception as error:  # Each Excel library has errors of its own.
        raise ValueError(f"this is not an Excel workbook that can be read ({error})") from None
    if not sheets:
        raise ValueError("this workbook has no sheet of cells")
    return {name: _cells(name, sheet) for name, sheet in sheets.items()}


def _cells(name: str, sheet: Sheet) -> Cells:
    texts = {place: as_text(value) for place, value in _with_durations(sheet).items()}
    texts = {place: text for place, text in texts.items() if text}
    lines, filled = sorted({line for line, _ in texts}), {column for _, column in texts}
    # Merged cells are repeated down their rows. Across, they are kept apart: they may be a title.
    for top, bottom, left, _ in sheet.merges:
        for line in lines[bisect(lines, top) : bisect(lines, bottom)]:
            texts[line, left] = texts.get((top, left), "")
    # One empty column stands for any number of them.
    columns = sorted((filled | {column - 1 for column in filled}) - {0})
    rows = {line: [texts.get((line, column), "") for column in columns] for line in lines}
    cells = Cells(rows, None, [f"Sheet {name!r} was read."], unsaved=sheet.unsaved)
    for top, _, left, right in sheet.merges:
        if right > left and top in rows:
            spread = cells.spread.setdefault(top, rows[top][:])
            for at in range(bisect(columns, left), bisect(columns, right)):
                spread[at] = texts.get((top, left), "")
    for kind, hidden in [
        ("lines", sorted(sheet.hidden_lines & set(lines))),
        ("columns", sorted(sheet.hidden_columns & filled)),
    ]:
        if hidden:
            cells.notes.append(f"These {kind} are hidden, and were not left out: {hidden}.")
    return cells


def _with_durations(sheet: Sheet) -> dict[tuple[int, int], Any]:
    """Excel keeps 25 hours as 1:00 on the day after a day zero, in either of its date systems."""
    early = {
        place: value
        for place, value in sheet.values.items()
        if isinstance(value, datetime.datetime) and value.year < 1945
    }
    for zero in _DAYS_ZERO:
        # Real dates of that time go on into other months and years.
        if all(0 <= (moment - zero).days < 59 for moment in early.values()):
            return sheet.values | {place: moment - zero for place, moment in early.items()}
    return sheet.values


def choose_sheets(sheets: dict[str, Cells], sheet: Any) -> dict[str, Cells]:
    """The chosen sheets or, for "*" or no choice, all that hold a table."""
    names = list(sheets)
    if sheet is None or sheet == "*":
        chosen = [name for name in names if _is_table(sheets[name])] or names[:1]
        reason = "no table of numbers"
    else:
        wanted = sheet if isinstance(sheet, list | tuple) else [sheet]
        chosen, reason = [_find(names, one) for one in wanted], "not chosen"
    others = [repr(name) for name in names if name not in chosen and sheets[name].rows]
    note = left_out("sheet", others, reason)
    return {name: replace(sheets[name], notes=sheets[name].notes + note) for name in chosen}


def _find(names: list[str], sheet: Any) -> str:
    if isinstance(sheet, int) and 0 <= sheet < len(names):
        return names[sheet]
    for name in names:
        if name.strip().casefold() == str(sheet).strip().casefold():
            return name
    if isinstance(sheet, str) and sheet.isdecimal() and int(sheet) < len(names):
        return names[int(sheet)]
    raise ValueError(f"there is no sheet {sheet!r}; the sheets are {names}")


def _is_table(cells: Cells) -> bool:
    """Whether two rows have two numbers each."""
    number = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?")
    rows = (row for row in cells.rows.values() if len(list(filter(number.fullmatch, row))) > 1)
    return len(list(islice(rows, 2))) == 2
