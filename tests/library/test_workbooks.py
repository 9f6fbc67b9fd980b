"""A workbook costs what its filled cells cost, and reads alike in both date systems."""

import datetime
import tracemalloc
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from openpyxl.worksheet.cell_range import CellRange

from ecfpaper import read_curves

FILES = Path(__file__).parents[1] / "data/files"
BODY = [["a", 1, 2, 3], ["a", 2, 2, 5], ["b", 0, 1, 7], ["b", 4, 4, 4]]


def workbook(grid=(0, 1, 2), epoch=CALENDAR_WINDOWS_1900):
    book = openpyxl.Workbook()
    book.epoch = epoch
    for row in [["group", *grid], *BODY]:
        book.active.append(row)
    return book


def read_with_peak(path):
    read_curves(FILES / "mac_1904.xlsx")  # So that imports do not count.
    tracemalloc.start()
    try:
        return read_curves(path), tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def test_a_formatted_cell_in_the_last_row_takes_no_memory():
    curves, megabytes = read_with_peak(FILES / "stray_format.xlsx")
    assert curves.values.shape == (12, 6)
    assert megabytes < 20


def test_nor_do_far_remarks_and_vast_merged_cells(tmp_path):
    sheet = (book := workbook()).active
    sheet["XFD2"] = "checked"
    sheet["XFD90000"].font = Font(bold=True)
    sheet.merged_cells.add(CellRange("H1:Z1048576"))
    book.save(path := tmp_path / "curves.xlsx")
    curves, megabytes = read_with_peak(path)
    assert curves.values.tolist() == [row[1:] for row in BODY]
    assert megabytes < 20


def test_a_hidden_column_is_refused_until_it_is_ignored(tmp_path):
    (book := workbook()).active.column_dimensions["D"].hidden = True
    book.save(path := tmp_path / "curves.xlsx")
    with pytest.raises(ValueError, match="column '2' is hidden"):
        read_curves(path)
    assert read_curves(path, ignore="2").values.tolist() == [row[1:3] for row in BODY]


def test_midnight_is_hour_24_on_the_1904_system():
    curves = read_curves(FILES / "mac_1904.xlsx")
    assert (curves.values.shape, curves.grid.tolist()) == ((12, 24), list(range(1, 25)))


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_both_date_systems_give_the_same_hours_and_dates(tmp_path, epoch):
    book = workbook([0.5, 1, 1.25], epoch)
    for cell in book.active[1][1:]:
        cell.number_format = "h:mm"
    book.save(tmp_path / "hours.xlsx")
    assert read_curves(tmp_path / "hours.xlsx").grid.tolist() == [12, 24, 30]

    days = [datetime.datetime(2024, 2, day) for day in (1, 2, 29)]
    workbook(days, epoch).save(tmp_path / "days.xlsx")
    assert read_curves(tmp_path / "days.xlsx").grid.tolist() == days


def test_hours_survive_a_change_of_date_system(tmp_path):
    book = openpyxl.load_workbook(FILES / "mac_1904.xlsx")
    book.epoch = CALENDAR_WINDOWS_1900
    book.save(path := tmp_path / "converted.xlsx")
    assert read_curves(path).grid.tolist() == list(range(1, 25))
