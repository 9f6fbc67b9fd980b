"""From an Excel workbook to the cells of the chosen sheets."""

import csv
import datetime
import io
import warnings
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .cells import Cells
from .names import fold, is_number, tidy
from .refusal import left_out, lines_called, quoted, some

SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xls")
MAX_UNPACKED_BYTES = 500_000_000
_DAYS_ZERO = {1900: datetime.datetime(1899, 12, 31), 1904: datetime.datetime(1904, 1, 1)}


@dataclass
class _Sheet:
    """Lines and columns count from 1."""

    name: str
    is_hidden: bool
    values: dict[tuple[int, int], Any] = field(default_factory=dict)
    formulas: set[tuple[int, int]] = field(default_factory=set)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # top, bottom, left
    hidden_lines: Collection[int] = ()
    hidden_columns: Collection[int] = ()


def sheets_of(path: Path, wanted: Any, skip: Collection[int]) -> dict[str, Cells]:
    """The wanted sheets or, for "*" or no choice, all that are in sight and hold numbers."""
    load = _xls_sheets if path.suffix.lower() == ".xls" else _xlsx_sheets
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and other things not needed
            sheets = list(load(path))
    except Exception as error:  # A damaged file can fail anywhere in the parser.
        raise ValueError(f"it cannot be read as an Excel workbook ({error})") from None
    if not sheets:
        raise ValueError("it has no ordinary sheet; Strict Open XML must be saved as .xlsx first")
    if wanted is None or wanted == "*":
        shown = [sheet for sheet in sheets if not sheet.is_hidden]
        chosen = [sheet for sheet in shown if _holds_numbers(sheet)] or shown[:1]
        if wanted is None and len(chosen) > 1:
            raise ValueError(f"sheets {some(quoted(one.name) for one in chosen)} all hold numbers")
    else:
        chosen = [
            _find(sheets, one) for one in (wanted if type(wanted) in (list, tuple) else [wanted])
        ]
    notes = []
    for sheet in (one for one in sheets if one.values and one not in chosen):
        notes += left_out(
            f"sheet {quoted(sheet.name)}", "hidden" if sheet.is_hidden else "not read"
        )
    return {sheet.name: _cells(sheet, skip, notes) for sheet in chosen}


def _holds_numbers(sheet: _Sheet) -> bool:
    places = [place for place, value in sheet.values.items() if is_number(str(value))]
    return len({line for line, _ in places}) > 1 and len(places) > 3


def _find(sheets: list[_Sheet], wanted: Any) -> _Sheet:
    named = [sheet for sheet in sheets if fold(sheet.name) == fold(wanted)]
    is_position = str(wanted).isdecimal() and int(wanted) < len(sheets)
    if is_position and (isinstance(wanted, int) or not named):
        return sheets[int(wanted)]
    if not named:
        raise ValueError(f"there is no sheet {wanted!r} among {[one.name for one in sheets]}")
    return named[0]


def _cells(sheet: _Sheet, skip: Collection[int], notes: list[str]) -> Cells:
    values = {place: value for place, value in sheet.values.items() if place[0] not in skip}
    lines = {line for line, _ in values}
    if hidden := lines_called(lines.intersection(sheet.hidden_lines)):
        raise ValueError(f"in sheet {quoted(sheet.name)}, {hidden} cannot be seen: skip or unhide")
    for top, bottom, left in (one for one in sheet.merged if (one[0], one[2]) in sheet.values):
        if isinstance(label := sheet.values[top, left], str) or bottom > top + 1:
            values |= {(line, left): label for line in lines if top <= line <= bottom}
    formulas = {place for place in sheet.formulas if place[0] not in skip}
    # A program that writes formulas leaves them without values, or with zeros.
    uncalculated = formulas - values.keys() if any(map(values.get, formulas)) else formulas
    columns = sorted({column for _, column in values.keys() | uncalculated})
    doubts = {}
    for at, column in enumerate(columns):
        if column in sheet.hidden_columns:
            doubts[at] = "is hidden"
    for _, column in uncalculated:
        doubts[columns.index(column)] = (
            "has formulas that were never calculated: open the file in a spreadsheet and save it"
        )
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(
        [_as_text(values.get((line, column), "")) for column in columns] if line in lines else []
        for line in range(1, max(lines, default=0) + 1)
    )
    skipped = lines_called({line for line, _ in sheet.values} - lines)
    said = [f"Sheet {quoted(sheet.name)} was read.", *notes, *left_out(skipped, "skipped")]
    return Cells(text.getvalue(), ",", said, doubts)


def _as_text(value: Any) -> str:
    """Excel keeps 25 hours as 1:00 on the day after a day zero, in either of its date systems."""
    if isinstance(value, datetime.datetime) and value.year in _DAYS_ZERO and value.month == 1:
        value -= _DAYS_ZERO[value.year]
    return str(int(value)) if isinstance(value, float) and value.is_integer() else tidy(str(value))


def _xlsx_sheets(path: Path) -> Iterator[_Sheet]:
    import openpyxl
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> dict[str, Any]:
            is_formula = element.find(FORMULA_TAG) is not None and element.get("t", "n") == "n"
            return super().parse_cell(element) | {"is_formula": is_formula}

    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise ValueError(f"unpacked, it is past the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
    # A full load makes an object of every empty cell that is merged, and a read-only sheet hides
    # what is merged and hidden. The parser behind both has all that is needed.
    book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, keep_links=False)
    formats = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
    for page in book.worksheets:
        sheet = _Sheet(page.title, page.sheet_state != "visible")
        parser = Parser(page._get_source(), page._shared_strings, True, book.epoch, **formats)
        for cell in (one for _, row in parser.parse() for one in row):
            if cell["value"] not in (None, ""):
                sheet.values[cell["row"], cell["column"]] = cell["value"]
            if cell["is_formula"]:
                sheet.formulas.add((cell["row"], cell["column"]))
        merged = parser.merged_cells.mergeCell if parser.merged_cells else []
        sheet.merged = [(one.min_row, one.max_row, one.min_col) for one in merged]
        rows, columns = parser.row_dimensions, parser.column_dimensions.values()
        sheet.hidden_lines = {int(line) for line, row in rows.items() if _is_hidden(row)}
        spans = (range(int(one["min"]), int(one["max"]) + 1) for one in columns if _is_hidden(one))
        sheet.hidden_columns = set().union(*spans)
        yield sheet


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def _xls_sheets(path: Path) -> Iterator[_Sheet]:
    import xlrd

    book = xlrd.open_workbook(path, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for page in book.sheets():
        sheet = _Sheet(page.name, bool(page.visibility))
        for line, row in enumerate(page.get_rows(), 1):
            for column, cell in enumerate(row, 1):
                value = cell.value
                if cell.ctype == xlrd.XL_CELL_DATE:
                    moment = xlrd.xldate_as_datetime(value, book.datemode)
                    value = moment.time() if value < 1 else moment
                elif cell.ctype == xlrd.XL_CELL_ERROR:
                    value = xlrd.error_text_from_code[value]
                if value != "":
                    sheet.values[line, column] = value
        sheet.merged = [(top + 1, bottom, left + 1) for top, bottom, left, _ in page.merged_cells]
        sheet.hidden_lines = {at + 1 for at, row in page.rowinfo_map.items() if row.hidden}
        sheet.hidden_columns = {at + 1 for at, one in page.colinfo_map.items() if one.hidden}
        yield sheet
