"""What openpyxl and xlrd find in a workbook, in one form. Lines and columns count from 1."""

import io
import posixpath
import zipfile
from dataclasses import dataclass, field
from typing import IO, Any
from xml.etree import ElementTree

# Workbooks are compressed, so their limit is on the unpacked size.
MAX_UNPACKED_BYTES = 500_000_000


class Refused(ValueError):
    """A workbook that is sound, but is not read."""


@dataclass
class Sheet:
    values: dict[tuple[int, int], Any] = field(default_factory=dict)  # by line and column
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)  # top bottom left right
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    unsaved: list[str] = field(default_factory=list)  # formulas without a value, such as "E2"


def xlsx_sheets(content: bytes) -> dict[str, Sheet]:
    import openpyxl

    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        limit = MAX_UNPACKED_BYTES // 10**6
        raise Refused(f"unpacked, this workbook is past the limit of {limit} MB")
    if b"purl.oclc.org/ooxml" in archive.read("_rels/.rels"):
        raise Refused(
            "this workbook is in Excel's Strict Open XML format: save it as an ordinary workbook "
            "(.xlsx), or as CSV"
        )
    # In any other mode, openpyxl makes an object of every empty cell that is formatted or merged.
    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, keep_links=False
    )
    sheets, files = {}, _files_of_sheets(archive)
    for page in book.worksheets:
        sheet = sheets[page.title] = Sheet()
        page.reset_dimensions()
        for row in page.iter_rows():
            for cell in row:
                if cell.value is not None and cell.data_type != "e":
                    sheet.values[cell.row, cell.column] = _whole_if_it_is(cell.value)
        with archive.open(files[page.title]) as file:
            _read_layout(file, sheet)
    return sheets


def _whole_if_it_is(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _files_of_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    def links(folder: str, name: str) -> list[tuple[ElementTree.Element, str]]:
        found = ElementTree.fromstring(
            archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))
        )
        paths = (posixpath.join("/", folder, link.attrib["Target"]) for link in found)
        return list(zip(found, (posixpath.normpath(path)[1:] for path in paths), strict=True))

    book = next(path for link, path in links("", "") if link.attrib["Type"].endswith("Document"))
    paths = {link.attrib["Id"]: path for link, path in links(*posixpath.split(book))}
    return {
        sheet.attrib["name"]: paths.get(value, "")
        for sheet in ElementTree.fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def _read_layout(file: IO[bytes], sheet: Sheet) -> None:
    """What openpyxl's read-only mode leaves out: merged and hidden cells, and unsaved formulas."""
    from openpyxl.utils import range_boundaries

    line = 0
    for _, element in ElementTree.iterparse(file):
        tag = element.tag.rpartition("}")[2]
        is_hidden = element.get("hidden") in ("1", "true")
        if tag == "row":
            line = int(element.get("r", line + 1))
            if is_hidden:
                sheet.hidden_lines.add(line)
            element.clear()
        elif tag == "col" and is_hidden:
            first, last = int(element.attrib["min"]), int(element.attrib["max"])
            sheet.hidden_columns.update(range(first, last + 1))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref"))
            sheet.merges.append((top, bottom, left, right))
        elif tag == "c" and _is_unsaved_formula(element):
            sheet.unsaved.append(element.get("r", f"line {line + 1}"))


def _is_unsaved_formula(cell: ElementTree.Element) -> bool:
    is_formula = len(cell) > 0 and cell[0].tag.endswith("}f")
    return is_formula and cell.get("t", "n") == "n" and not cell.findtext("{*}v")


def xls_sheets(content: bytes) -> dict[str, Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheets = {}
    for page in book.sheets():
        sheet = sheets[page.name] = Sheet()
        for line in range(page.nrows):
            for column, cell in enumerate(page.row(line)):
                value = _whole_if_it_is(cell.value)
                if cell.ctype == xlrd.XL_CELL_DATE:
                    moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
                    value = moment.time() if 0 <= cell.value < 1 else moment
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    value = bool(value)
                if value != "" and cell.ctype != xlrd.XL_CELL_ERROR:
                    sheet.values[line + 1, column + 1] = value
        for top, bottom, left, right in page.merged_cells:
            sheet.merges.append((top + 1, bottom, left + 1, right))
        sheet.hidden_lines = {at + 1 for at, row in page.rowinfo_map.items() if row.hidden}
        sheet.hidden_columns = {at + 1 for at, one in page.colinfo_map.items() if one.hidden}
    return sheets
