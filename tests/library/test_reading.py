"""Files as people save them give the clean file's curves, or a message that names the cause."""

import datetime
import locale
import os
import re
import subprocess

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ecfpaper import read_curves, sup_test
from ecfpaper._reading import pipeline

VALUES = np.array(
    [[1.5, -2.25, 1234.5], [2, 3.5, 4], [0.125, 5, 7.5], [9, 8.5, 1], [4.5, 2, 6], [3, 3.25, 0]]
)
GRID = [0.5, 1.0, 2.5]
GROUPS = ["Zoë"] * 3 + ["NA"] * 3
IDS = ["Zoë_1", "Zoë_2", "Zoë_3", "NA_1", "NA_2", "NA_3"]
WIDE = pd.DataFrame(VALUES, columns=GRID)
ROWS = pd.concat([pd.DataFrame({"id": range(1, 7), "group": GROUPS}), WIDE], axis=1)
LONG = ROWS.melt(["id", "group"], var_name="time").astype({"time": float})
COLUMNS = pd.DataFrame(VALUES.T, columns=IDS).assign(time=GRID)[["time", *IDS]]
LAYOUTS = {"rows": ROWS, "long": LONG, "columns": COLUMNS}


def assert_clean(curves, grid=GRID):
    np.testing.assert_array_equal(curves.values, VALUES)
    assert curves.grid.tolist() == grid
    assert curves.groups.tolist() == GROUPS


def csv(frame, **options):
    return frame.to_csv(index=False, **options)


SAVED = {
    "clean": csv,
    "byte-order mark": lambda f: csv(f).encode("utf-8-sig"),
    "UTF-16": lambda f: csv(f, sep="\t").encode("utf-16"),
    "Windows-1252": lambda f: csv(f, lineterminator="\r\n").encode("cp1252"),
    "old Mac line ends": lambda f: csv(f, lineterminator="\r"),
    "decomposed accents": lambda f: csv(f).replace("ë", "e\u0308"),
    "decimal commas": lambda f: csv(f, sep=";").replace(".", ","),
    "tabs and decimal commas": lambda f: csv(f, sep="\t").replace(".", ","),
    "thousands": lambda f: csv(f, sep=";").replace(".", ",").replace("1234", "1.234"),
    "a declared separator": lambda f: "sep=|\n" + csv(f, sep="|"),
    "spaces between cells": lambda f: csv(f, sep=" "),
    "all quoted": lambda f: csv(f, quoting=1),
    "a title": lambda f: "My study; run 2\nExported,2024-01-05\n\n" + csv(f),
    "a title with commas": lambda f: "Heights, Berkeley, 1954\n" + csv(f),
    "empty rows and columns": lambda f: "\n,,,\n" + "\n\n".join(f",{x},," for x in csv(f).split()),
    "spaces and case": lambda f: (
        csv(f).replace(",", " , ").replace("group", "GROUP").replace("time", "Time")
    ),
    "row numbers from R": lambda f: f.set_axis(range(1, len(f) + 1)).to_csv(quoting=2),
    "R's write.table": lambda f: f.set_axis(range(1, len(f) + 1)).to_csv(
        sep="\t", index_label=False
    ),
    "pandas' index, twice": lambda f: f.reset_index(names="Unnamed: 0").to_csv(),
    "remarks": lambda f: csv(f.assign(Remarks=[f"note {chr(97 + i)}" for i in range(len(f))])),
    "a footnote": lambda f: csv(f) + "\nSource: our lab\n",
    "Markdown fences": lambda f: f"Here is the file:\n\n```csv\n{csv(f)}```\nEnjoy, 1, 2, 3.\n",
    "a Markdown table": lambda f: "".join(
        f"| {line.replace(',', ' | ')} |\n" + ("|---" * len(f.columns) + "|\n" if at == 0 else "")
        for at, line in enumerate(csv(f).splitlines())
    ),
    "NUL padding": lambda f: csv(f).encode().ljust(4096, b"\0"),
    "a typographic minus": lambda f: csv(f).replace("-", "−"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("saved", SAVED)
def test_ordinary_files_give_the_clean_result(read, layout, saved):
    assert_clean(read(SAVED[saved](LAYOUTS[layout])))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_workbooks_give_the_clean_result(tmp_path, layout):
    with pd.ExcelWriter(path := tmp_path / "curves.xlsx") as book:
        pd.DataFrame([["About this file"]]).to_excel(
            book, sheet_name="notes", index=False, header=False
        )
        LAYOUTS[layout].to_excel(book, sheet_name="data", index=False, startrow=2, startcol=1)
        book.sheets["data"]["A1"] = "A title"
    assert_clean(read_curves(path))


def test_a_choice_of_sheets_must_be_made(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "curves.xlsx") as book:
        ROWS[::-1].to_excel(book, sheet_name="old", index=False)
        ROWS.to_excel(book, sheet_name="new", index=False)
    with pytest.raises(ValueError, match="sheets 'old', 'new' all hold numbers"):
        read_curves(path)
    assert_clean(read_curves(path, sheet="New"))
    assert_clean(read_curves(path, sheet=1))


DAYS = [datetime.datetime(2024, 1, day) for day in (11, 12, 13)]


@pytest.mark.parametrize("layout", ["rows", "long", "columns"])
@pytest.mark.parametrize(
    ("labels", "grid"),
    [
        (["X1", "X2", "X10"], [1, 2, 10]),
        (["t_0.5", "T_1", "t_2.5"], GRID),
        (["t_-1", "t_0", "t_1"], [-1, 0, 1]),
        (["day-1", "day-2", "day-3"], [1, 2, 3]),
        (["400 nm", "410 nm", "420 nm"], [400, 410, 420]),
        (["08:30", "9:00:00", "1:15 PM"], [8.5, 9, 13.25]),
        (["Jan", "Feb", "March"], [1, 2, 3]),
        (["jan01", "Feb 2", "1-Mar"], [1, 33, 60]),
        (["2024-01-11", "2024-01-12", "2024-01-13"], DAYS),
        (["X2024.01.11", "X2024.01.12", "X2024.01.13"], DAYS),
        (["11/01/2024", "12/01/2024", "13/01/2024"], DAYS),
        (["1/11/24", "1/12/24", "1/13/24"], DAYS),
        (["11 Jan 2024", "Jan 12, 2024", "13-Jan-24"], DAYS),
    ],
)
def test_labels_become_grid_points(read, layout, labels, grid):
    names = dict(zip(GRID, labels, strict=True))
    frame = LAYOUTS[layout].rename(columns=names)
    assert_clean(
        read(frame if layout == "rows" else frame.assign(time=frame["time"].map(names))), grid
    )


@pytest.mark.parametrize(
    "header",
    [
        ["time,a,b,c,d,e,f", "group," + ",".join(GROUPS)],
        ["group," + ",".join(GROUPS), "time,a,b,c,d,e,f"],
        ["," + ",".join(GROUPS), ",a,b,c,d,e,f"],
        ["age," + ",".join(GROUPS)],
        ["group," + ",".join(GROUPS), "id,1,2,3,4,5,6", "time,,,,,,"],
        ["t,Zoë,Zoë.1,Zoë.2,NA,NA.1,NA.2"],
    ],
)
def test_columns_find_their_groups(read, header):
    assert_clean(read("\n".join([*header, csv(COLUMNS, header=False)])))


def test_the_order_of_columns_and_rows_is_free(read):
    assert_clean(read(ROWS[[2.5, "group", 1.0, "id", 0.5]]))
    assert_clean(read(COLUMNS[[*IDS, "time"]][::-1]))
    backwards = LONG.sort_values(["id", "time"], ascending=[True, False])
    assert_clean(read(backwards[["value", "time", "group", "id"]]))


def test_curve_names_may_start_again_in_each_group(read):
    assert_clean(read(LONG.assign(id=(LONG["id"] - 1) % 3), subject=False))


def test_other_habits_of_naming_columns(read):
    assert_clean(
        read(ROWS.drop(columns="id").set_axis(["V1", "V2", "V3", "V4"], axis=1), "V1"), [2, 3, 4]
    )
    assert_clean(read(LONG.set_axis(["id", "group", "t", "x"], axis=1).assign(unit="cm")))


def test_numbered_groups_are_labels_and_not_grid_points(read):
    curves = read(ROWS.assign(group=["007"] * 3 + ["1.10"] * 3))
    np.testing.assert_array_equal(curves.values, VALUES)
    assert curves.groups.tolist() == ["007"] * 3 + ["1.10"] * 3


def test_a_file_of_one_group_can_be_read(read):
    for frame in (ROWS.drop(columns="group"), COLUMNS, LONG.drop(columns="group")):
        curves = read(frame, False)
        np.testing.assert_array_equal(curves.values, VALUES)
        assert curves.groups is None


RENAMED = LONG.set_axis(["Kind", "Arm", "Alter", "Höhe"], axis=1)
DATED = ROWS.set_axis(["id", "group", "01/02/2024", "02/02/2024", "03/02/2024"], axis=1)


@pytest.mark.parametrize(
    ("content", "cause", "remedy"),
    [
        (
            ROWS.rename(columns={"group": "arm"}).assign(sex=list("fmfmfm")),
            "'arm', column 'sex' could hold the groups",
            {"group": " ARM"},
        ),
        (ROWS.assign(weight=[7.5, 6, 8, 9, 5, 4]), "'weight' holds numbers", {"ignore": "weight"}),
        (
            ROWS.assign(id=[5, 9, 2, 7, 8, 1]).rename(columns={"id": "kid"}),
            "'kid' holds numbers",
            {"curve": "kid"},
        ),
        (
            LONG.rename(columns={"value": "a"}).assign(b=np.arange(18) / 7),
            "'a', column 'b' could hold the values",
            {"value": "a"},
        ),
        (RENAMED, "grid points", {"curve": "kind", "time": "alter", "value": "column 4"}),
    ],
)
def test_what_is_not_plain_is_refused_until_arguments_settle_it(read, content, cause, remedy):
    with pytest.raises(ValueError, match=cause):
        read(content)
    assert_clean(read(content, **remedy))


def test_unclear_dates_and_numbers_are_never_guessed_and_the_encoding_is_told(read):
    with pytest.raises(ValueError, match="could start with the day or with the month"):
        read(DATED)
    assert read(DATED, dayfirst=False).grid[1] == np.datetime64("2024-02-02")
    assert read(DATED, dayfirst=True).grid[2] == np.datetime64("2024-02-03")

    counts = "group;1;2\na;1.234;987\na;2.345;5\nb;3.456;12\nb;4.567;13\n"
    with pytest.raises(ValueError, match=r"'1\.234' could be for decimals or for thousands"):
        read(counts)
    assert [read(counts, decimal=mark).values[0, 0] for mark in ".,"] == [1.234, 1234]

    russian = csv(ROWS).replace("Zoë", "контроль").encode("cp1251")
    assert "The text was read as windows-1252." in read(russian).notes
    assert_clean(read(csv(ROWS).encode("utf-16-be"), encoding="utf-16-be"))
    assert read(russian, encoding="cp1251").groups[0] == "контроль"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("id,group,1,2\n", "no rows of data"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "no text in a known encoding"),
        (csv(ROWS).replace("8.5", "\0\0\0"), "line 5 has NUL bytes"),
        (csv(ROWS) * 2, "line 8 repeats the header"),
        (csv(ROWS) + "Hip\n" + csv(ROWS, header=False), "line 8 .* may start a second table"),
        (csv(COLUMNS) + "Hip\n" + csv(COLUMNS, header=False), "line 5 .* a second table"),
        (csv(ROWS, header=False), "no column is plainly that of the groups"),
        (csv(ROWS).replace("8.5", ""), r"curve '4' \(line 5\) has no value at grid point 1\b"),
        (csv(COLUMNS).replace("8.5", "NA"), r"'NA_1'.* no value at grid point 1\b"),
        (csv(LONG.drop(9)), r"curve '4'.* no value at grid point 1\b"),
        (csv(ROWS).replace(",8.5,1.0", ",8.5"), "no value at grid point 2.5"),
        (csv(ROWS).replace("8.5", "8,5"), "column 6 holds numbers, as on line 5"),
        (csv(ROWS).replace("8.5", "8.5x"), r"'8.5x' \(line 5, column '1.0'\)"),
        (csv(ROWS).replace("8.5", "inf"), "line 5, column '1.0' is infinite"),
        (csv(ROWS, sep=";").replace("8.5", "8,5"), "'8,5'.*decimal"),
        (csv(ROWS).replace("4,NA", "4,"), "group is missing.*line 5"),
        (csv(ROWS).replace("4,NA", "4,na"), "differ only by case"),
        (csv(ROWS).replace("4,NA", '4,"NA'), "quotes from line 5"),
        (csv(ROWS).replace("4,NA", '4,"NA').replace("6,NA", '6,NA"'), "line 5 on swallow"),
        (csv(ROWS).replace("0.5,1.0", "1,1.0"), "several values at grid point 1"),
        (csv(pd.concat([LONG, LONG[:1]])), "several values at grid point 0.5"),
        (csv(ROWS).replace("1.0,2.5", "l.O,2.5"), "'l.O' holds numbers"),
        (csv(ROWS.set_axis(["X1", "group", "X2", "X3", "X4"], axis=1)), "counts the rows"),
        (csv(ROWS.assign(**{"3.0": ""})), "no value at grid point 3"),
        (csv(COLUMNS.drop(columns="time")), "no column is plainly"),
        (csv(ROWS) + "Mean,NA,1,2,3", r"'Mean' \(line 8\) may be no curve"),
        (csv(COLUMNS).replace("\n1.0,", "\n1h,"), "'1h' is not a grid point"),
    ],
)
def test_faults_are_named(read, content, cause):
    with pytest.raises(ValueError) as caught:
        read(content)
    assert re.search(cause, str(caught.value).splitlines()[0])


def test_a_large_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(pipeline.MAX_BYTES + 10**6)
    with pytest.raises(ValueError, match="201 MB is past the limit of 200 MB"):
        read_curves(path)


@given(
    st.lists(st.floats(-1e300, 1e300), min_size=18, max_size=18),
    st.lists(st.text('ab<>"=$,;1é', max_size=6), min_size=2, max_size=2),
    st.sampled_from(",;\t"),
    st.sampled_from(["rows", "long"]),
)
def test_any_values_and_labels_come_back(tmp_path_factory, numbers, names, separator, layout):
    values, groups = (
        np.reshape(numbers, (6, 3)),
        np.repeat([f"{names[0]}x", f"y{names[1]}"], 3).tolist(),
    )
    frame = ROWS.assign(group=groups)
    frame[GRID] = values
    frame = frame if layout == "rows" else frame.melt(["id", "group"], var_name="time")
    path = tmp_path_factory.mktemp("curves") / "curves.csv"
    frame.to_csv(path, sep=separator, index=False)
    curves = read_curves(
        path, decimal=".", missing=[], columns="[0-9]*" if layout == "rows" else None
    )
    np.testing.assert_allclose(curves.values, values, rtol=1e-12, atol=1e-300)
    assert curves.groups.tolist() == groups


def test_the_growth_file_reads_and_tests_as_it_is():
    result = sup_test(read_curves("data/growth.csv"), n_resamples=9)
    assert (result.groups, result.sizes) == (("M", "F"), (39, 54))
    assert result.statistic == pytest.approx(30158.17014)


def test_dates_are_read_in_any_locale(tmp_path, monkeypatch, needs_program):
    needs_program("localedef")
    made = subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de"])
    if made.returncode and not os.environ.get("CI"):
        pytest.skip("the German locale's source is not installed")
    (tmp_path / "dates.csv").write_text("group,13.03.2024,13.10.2024\na,1,2\nb,3,4\n")
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    usual = locale.setlocale(locale.LC_TIME)
    locale.setlocale(locale.LC_TIME, "de")
    try:
        grid = read_curves(tmp_path / "dates.csv").grid
    finally:
        locale.setlocale(locale.LC_TIME, usual)
    assert grid.astype("datetime64[D]").astype(str).tolist() == ["2024-03-13", "2024-10-13"]
