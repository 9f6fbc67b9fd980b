"""Whatever is dropped is told and has no effect, and whatever is doubtful is refused."""

from contextlib import nullcontext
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
        "Left out: line 11 (comments).",
        "Left out: column 'bmi' (ignored).",
        "Left out: column 'remark' (not part of the curves).",
        "Left out: curve 'c7' (line 10) (excluded).",
    }


def test_a_cut_range_is_told_with_the_curves_that_cut_it():
    said = notes(FILES / "range_cut_unnamed.csv", reconstruct=True)
    assert "9 of 12 points, and 15 of 33 values" in said
    assert [f"'c{at}'" in said for at in range(6)] == [True] * 4 + [False] * 2


def test_a_far_reading_leaves_the_bandwidth_alone():
    curves = read_curves(FILES / "far_gap_bandwidth.csv", reconstruct=True)
    assert "bandwidth 0.5)" in curves.notes[-1]
    assert np.all(np.diff(curves.values[0]) * (-1) ** np.arange(8) > 1)


@given(st.floats(5.01, 1e4), st.floats(-1e6, 1e6), st.integers(1, 2))
def test_a_reading_outside_the_kept_range_has_no_effect(time, value, times):
    beyond = pd.DataFrame([["c0", "a", time, value]] * times, columns=LONG.columns)
    both = pd.concat([LONG, beyond], ignore_index=True)
    curves = read_curves(both, reconstruct=True, missing=[])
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


@pytest.mark.parametrize(
    ("code", "count", "is_refused"),
    [
        (-999, 1, True),
        (99, 1, True),
        (999.9, 1, True),
        (-200, 2, True),
        (-200, 30, True),
        (-200, 1, False),
        (3, 2, False),
    ],
)
def test_a_value_that_looks_like_a_code_is_refused(code, count, is_refused):
    frame = LONG.copy()
    frame.loc[np.random.default_rng(0).choice(48, count, replace=False), "value"] = code
    with pytest.raises(ValueError, match=f"value {code}, .* code") if is_refused else nullcontext():
        read_curves(frame)
    assert np.sum(read_curves(frame, missing=[]).values == code) == count


def test_a_code_that_is_named_is_a_missing_value_like_any_other():
    coded, empty = LONG.copy(), LONG.copy()
    coded.loc[20, "value"], empty.loc[20, "value"] = -999, np.nan
    with pytest.raises(ValueError, match=r"'c4'.* has no value at grid point 2"):
        read_curves(coded, missing=[-999])
    smoothed = read_curves(coded, missing=[-999], reconstruct=True)
    assert smoothed.values.tolist() == read_curves(empty, reconstruct=True).values.tolist()


@pytest.mark.parametrize("seed", range(30))
def test_heavy_tails_and_a_shared_baseline_are_no_codes(seed):
    counts = np.exp(np.random.default_rng(seed).normal(1, 1.5, (40, 12))).round()
    baseline = np.column_stack([np.zeros(40), counts + 1000])
    for values in (counts, baseline):
        assert read_curves(pd.DataFrame(values), group=False).values.tolist() == values.tolist()


@pytest.mark.parametrize(
    ("one", "other", "is_refused"),
    [
        ("control", "control.", True),
        ("control", "*control", True),
        ("high dose", "high-dose", True),
        ("CD4+", "CD4-", False),
        ("1.5 mg", "15 mg", False),
        ("1", "-1", False),
    ],
)
def test_groups_that_differ_by_a_stray_mark_are_refused(one, other, is_refused):
    with pytest.raises(ValueError, match="by a stray mark") if is_refused else nullcontext():
        assert len(set(read_curves(ROWS.assign(group=[one] * 3 + [other] + ["x"] * 4)).groups)) == 3


@pytest.mark.parametrize(("form", "is_noted"), [("00:{}5", True), ("00:{}5:00", False)])
def test_a_time_that_may_be_minutes_and_seconds_is_noted(form, is_noted):
    rows = ROWS.rename(columns={at: form.format(at) for at in range(6)})
    long = rows.melt(["id", "group"], var_name="time")
    for frame in (rows, long, rows.set_index(["group", "id"]).T.rename_axis("time")):
        assert ("minutes and seconds" in notes(frame)) == is_noted
