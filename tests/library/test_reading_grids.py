"""An argument is obeyed before anything is inferred, and a grid is taken as it stands."""

from io import StringIO
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ecfpaper import read_curves

FILES = Path(__file__).parents[1] / "data/files"
VALUES = np.random.default_rng(0).normal(size=(6, 8)).round(2)
IDS = ["WT1", "WT2", "WT3", "KO1", "KO2", "KO3"]


def layouts(labels, values=VALUES):
    """The same curves as rows, as columns and as observations."""
    rows = pd.DataFrame(values[:, : len(labels)], columns=labels)
    columns = rows.set_axis(IDS).T.rename_axis("time").reset_index()
    rows.insert(0, "id", IDS)
    rows.insert(1, "group", list("aaabbb"))
    return rows, columns, rows.melt(["id", "group"], var_name="time")


@pytest.mark.parametrize(("sheet", "curves"), [("1", 10), (1, 14), ("0", 10), (3, 18)])
def test_text_is_a_sheets_name_first_and_a_whole_number_its_position(sheet, curves):
    assert len(read_curves(FILES / "sheets_1_2_3.xlsx", sheet=sheet).values) == curves


def test_without_a_header_a_sparse_start_is_data(tmp_path):
    options = {
        "header": False,
        "curve": "1",
        "time": "2",
        "value": "6",
        "group": "7",
        "subject": False,
    }
    curves = read_curves(FILES / "headerless_sparse_start.csv", **options)
    assert (curves.values.shape, curves.values[0, 0]) == ((8, 6), 71.4)
    (path := tmp_path / "rows.csv").write_text("A title\nc0,a,1\n" + "c,a,1,7,3,2,5\n" * 9)
    with pytest.raises(ValueError, match="the curve in line 2"):
        read_curves(path, header=False, group=2)


def test_skipped_lines_do_not_choose_the_separator():
    assert read_curves(FILES / "stopped_early.txt", skip=["1-2", "12-31"]).values.shape == (6, 8)


JUNK = [
    b'"unclosed',
    b"a;b;c;d",
    b"\t\t\t",
    b"x\0\0y",
    b"```",
    b"1 2 3",
    b"id,group",
]


@given(st.lists(st.sampled_from(JUNK), max_size=20), st.lists(st.sampled_from(JUNK), max_size=20))
def test_whatever_is_skipped_has_no_effect(tmp_path_factory, above, below):
    table = layouts(range(8))[0].replace({"a": "é"}).to_csv(index=False).encode().splitlines()
    lines = [*above, *table, *below]
    (path := tmp_path_factory.mktemp("skipped") / "curves.csv").write_bytes(b"\n".join(lines))
    skip = [at + 1 for at in range(len(lines)) if not 0 <= at - len(above) < len(table)]
    curves = read_curves(path, skip=skip)
    assert (curves.values.tolist(), curves.groups[0]) == (VALUES.tolist(), "é")


def test_a_skipped_row_may_run_over_two_lines(tmp_path):
    text = layouts(range(8))[0].replace({"WT1": "WT\n1"}).to_csv(index=False)
    (path := tmp_path / "curves.csv").write_text(text)
    assert read_curves(path, skip=2).values.tolist() == VALUES[1:].tolist()


@pytest.mark.parametrize("layout", range(3))
@pytest.mark.parametrize(
    "labels",
    [
        [22, 23, 0, 1],
        [*range(5), 0.5, 1.5, 2.5],
        ["22:00", "23:30", "01:00"],
        ["11:00 PM", "1:00 AM", "2:00 AM"],
        ["11:00", "12:00", "1:00", "2:00"],
        ["02:00", "01:00", "23:00", "22:00"],
    ],
)
def test_a_grid_that_starts_again_is_refused(layout, labels):
    with pytest.raises(ValueError, match="the grid starts again"):
        read_curves(layouts(labels)[layout])


def test_times_that_were_shuffled_or_sorted_as_text_are_read():
    labels = [f"t{hour}" for hour in range(6, 14)]
    long = layouts(labels)[2]
    for frame in (
        long.sample(frac=1, random_state=0).sort_values("id", kind="stable"),
        long.sort_values(["id", "time"]),
    ):
        curves = read_curves(frame.reset_index(drop=True))
        assert curves.values.tolist() == VALUES[[3, 4, 5, 0, 1, 2]].tolist()
        assert curves.notes == read_curves(long).notes


def test_negative_durations_are_grid_points():
    frame = pd.read_csv(FILES / "negative_durations.csv")
    for source in (
        FILES / "negative_durations.csv",
        frame.assign(time=pd.to_timedelta(frame["time"])),
    ):
        curves = read_curves(source)
        np.testing.assert_allclose(3600 * curves.grid, np.arange(-2, 5) / 10, atol=1e-12)
        assert curves.values[0, :2].tolist() == [0.05, -0.31]


@pytest.mark.parametrize(
    "labels",
    [
        [0, 1, 2, 3] * 2,
        [0, 0, 1, 1, 2, 2, 3, 3],
        ["X5", "X10", "X5", "X10", "X5", "X10"],
        [0, 1, 2, 3, 4, 2],
        [1, 2, 2, 3, 4],
    ],
)
def test_repeated_headers_that_pandas_has_renumbered_are_refused(labels):
    text = pd.DataFrame(VALUES[:, : len(labels)], columns=labels).assign(group=list("aaabbb"))
    with pytest.raises(ValueError, match="pandas or R has renumbered"):
        read_curves(pd.read_csv(StringIO(text.to_csv(index=False))))


def test_renumbered_names_of_groups_are_the_groups_that_they_were():
    frame = layouts(range(8))[1].set_axis(["time", *["pH7"] * 3, *["pH5"] * 3], axis=1)
    curves = read_curves(pd.read_csv(StringIO(frame.to_csv(index=False))))
    assert curves.groups.tolist() == ["pH7"] * 3 + ["pH5"] * 3


@pytest.mark.parametrize(
    "labels", [[0, 0.1, 0.2, 0.3], [0, 0.1, 1, 10], [1, 1.1, 1.2], [9, 7, 4, 1]]
)
@pytest.mark.parametrize("layout", range(3))
def test_decimals_in_order_and_a_falling_grid_are_read(layout, labels):
    curves = read_curves(layouts([f"{one:g}" for one in labels])[layout])
    assert curves.grid.tolist() == sorted(labels)
    assert curves.values.tolist() == VALUES[:, np.argsort(labels)].tolist()


GRID = np.arange(400.0, 800, 50)


@pytest.mark.parametrize("layout", range(2))
@pytest.mark.parametrize(
    ("at", "axis"), [(2, GRID), (4, GRID + 0.07), (0, (1e7 / GRID).round()), (5, GRID / 60)]
)
def test_an_axis_among_the_curves_is_questioned_whatever_its_name(layout, at, axis):
    values = VALUES.copy()
    values[at] = axis
    frame = layouts(GRID, values)[layout]
    with pytest.raises(ValueError, match=f"'{IDS[at]}'.* follow the grid"):
        read_curves(frame)
    listed = read_curves(frame, columns="*")
    assert listed.values.tolist() == values.tolist()


@pytest.mark.parametrize("layout", range(2))
def test_curves_that_all_rise_with_the_grid_are_curves(layout):
    for values in (np.outer(np.arange(2, 8), GRID), GRID + 20 * VALUES, GRID + VALUES / 10):
        assert read_curves(layouts(GRID, values)[layout]).values.shape == (6, 8)
