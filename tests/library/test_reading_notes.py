"""Whatever is dropped is told and has no effect, and whatever is doubtful is named."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ecfpaper import read_curves

FILES = Path(__file__).parents[1] / "data/files"
VALUES = np.random.default_rng(0).normal(size=(8, 6)).round(3)
ROWS = pd.DataFrame(VALUES).assign(id=[f"c{at}" for at in range(8)], group=list("aaaabbbb"))
LONG = ROWS.melt(["id", "group"], var_name="time")


def notes(source, **options):
    return "\n".join(read_curves(source, **options).notes)


def test_every_dropped_line_and_column_is_told(tmp_path):
    frame = ROWS.assign(bmi=np.arange(8) / 3, remark=list("stuvwxyz"))
    (path := tmp_path / "curves.csv").write_text(
        f"A title\n{frame.to_csv(index=False)}# c8 was lost\n"
    )
    said = notes(path, ignore="bmi", skip=3, exclude="c7")
    assert {line for line in said.splitlines() if line.startswith("Left out")} == {
        "Left out: line 1 (above the table).",
        "Left out: line 3 (skipped).",
        "Left out: line 11 (taken for comments).",
        "Left out: column 'bmi' (ignored).",
        "Left out: column 'remark' (not part of the curves).",
        "Left out: curve 'c7' (line 10) (excluded).",
    }


def test_a_cut_range_is_told_with_the_curves_that_cut_it():
    said = notes(FILES / "range_cut_unnamed.csv", reconstruct=True)
    assert "9 of 12 points (3 to 11), and 15 of 33 values" in said
    assert [f"'c{at}'" in said for at in range(6)] == [True] * 4 + [False] * 2


def test_a_far_reading_leaves_the_bandwidth_alone():
    curves = read_curves(FILES / "far_gap_bandwidth.csv", reconstruct=True)
    assert "bandwidth 0.5)" in curves.notes[-1]
    assert np.all(np.diff(curves.values[0]) * (-1) ** np.arange(8) > 1)


@given(st.floats(5.01, 1e4), st.floats(-1e6, 1e6), st.integers(1, 2))
def test_a_reading_outside_the_kept_range_has_no_effect(time, value, times):
    beyond = pd.DataFrame([["c0", "a", time, value]] * times, columns=LONG.columns)
    curves = read_curves(pd.concat([LONG, beyond], ignore_index=True), reconstruct=True)
    np.testing.assert_array_equal(curves.values, read_curves(LONG, reconstruct=True).values)


@pytest.mark.parametrize(
    ("column", "fault"),
    [
        ("value", "broken"),
        ("value", "1,5"),
        ("time", 3),
        ("time", "?"),
        ("group", ""),
        ("group", "A"),
    ],
)
def test_a_fault_in_an_excluded_curve_has_no_effect(column, fault):
    frame = LONG.astype(object)
    frame.loc[0, column] = fault
    with pytest.raises(ValueError):
        read_curves(frame)
    assert read_curves(frame, exclude="c0").values.tolist() == VALUES[1:].tolist()


def test_an_excluded_row_or_column_is_never_parsed():
    rows = ROWS.astype(object)
    rows.loc[0, 2] = "broken"
    columns = rows.set_index(["group", "id"]).T.rename_axis("time")
    for frame in (rows, columns):
        assert read_curves(frame, exclude="c0").values.tolist() == VALUES[1:].tolist()


@pytest.mark.parametrize("reconstruct", [False, True])
def test_a_missing_code_is_named_and_stays_data(reconstruct):
    curves = read_curves(FILES / "missing_code.csv", reconstruct=reconstruct)
    assert "gets: -999 in curve 'c0' (line 2) at grid point 1. " in curves.notes[-1]
    assert "write NA" in curves.notes[-1]
    assert curves.values[0, 1] < -700


@pytest.mark.parametrize(("value", "is_named"), [(19, False), (21, True), (-21, True)])
def test_far_out_means_twenty_times_a_typical_curves_furthest(value, is_named):
    frame = pd.DataFrame([[0, 1], [0, -1]] * 3 + [[value, 0]])
    assert ("far out" in notes(frame, group=False, layout="rows")) == is_named


@pytest.mark.parametrize("name", ["growth", "example"])
def test_sound_curves_raise_no_doubt(name):
    assert "Check" not in notes(f"data/{name}.csv")


@pytest.mark.parametrize(
    ("one", "other", "is_named"),
    [
        ("control", "control.", True),
        ("control", "*control", True),
        ("high dose", "high-dose", True),
        ("CD4+", "CD4-", False),
        ("1.5 mg", "15 mg", False),
        ("1", "-1", False),
    ],
)
def test_groups_that_differ_by_a_stray_mark_are_named(one, other, is_named):
    said = notes(ROWS.assign(group=[one] * 3 + [other] + ["x"] * 4))
    assert (f"{one!r}, {other!r} differ only by a stray mark" in said) == is_named


@pytest.mark.parametrize(("form", "is_noted"), [("00:{}5", True), ("00:{}5:00", False)])
def test_a_time_that_may_be_minutes_and_seconds_is_noted(form, is_noted):
    rows = ROWS.rename(columns={at: form.format(at) for at in range(6)})
    long = rows.melt(["id", "group"], var_name="time")
    for frame in (rows, long, rows.set_index(["group", "id"]).T.rename_axis("time")):
        assert ("minutes and seconds" in notes(frame)) == is_noted
