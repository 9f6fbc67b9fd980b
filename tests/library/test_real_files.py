"""Files in the shapes that real ones take give the right reading, or advice that leads to it."""

import ast
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ecfpaper import RepeatedIdWarning, l2_test, read_curves, sup_test

FILES = Path(__file__).parents[1] / "data/files"
AB, CT = list("aaabbb"), ["control"] * 3 + ["treated"] * 3
pytestmark = pytest.mark.filterwarnings("ignore::ecfpaper.RepeatedIdWarning")


def read(name, **options):
    return read_curves(FILES / name, **options)


@pytest.mark.parametrize(
    ("name", "groups", "grid", "first", "note"),
    [
        ("merged_header_restart.xlsx", CT, [0, 1, 2, 3], [6.03, 5.17], "Groups from line 1"),
        ("units_row.csv", AB, [0, 1, 2, 3], [4.1, 4.6], "Line 2 gives units"),
        (
            "hidden_row.xlsx",
            ["a", *AB],
            [0, 1, 2],
            [5.21, 6.16],
            "hidden, and were not left out: [3]",
        ),
        ("r_negative_times_only.csv", AB, [100, 200, 300], [4.66, 3.26], "R writes −300 as X.300"),
        ("r_negative_times.csv", AB, [-200, -100, 0, 100, 200], [5.72, 4.31], ""),
        ("hash_header.txt", list("111222"), [0, 1, 2, 3], [4.1, 5.2], ""),
        ("merged_groups.xlsx", AB, [0, 1, 2], [4.32, 5.69], ""),
        ("float_times.csv", list("aabb"), [0, 0.1, 0.2, 0.3, 0.4], [4.31, 5.39], ""),
        ("over_24h.xlsx", AB, [1, 12, 23, 25, 36], [3.74, 4.87], ""),
        ("repeated_subject_plain.csv", list("aaaaaabbbbbb"), [0, 1, 2], [2.74, 5.82], ""),
    ],
)
def test_files_that_are_read_unaided(name, groups, grid, first, note):
    curves = read(name)
    assert (curves.groups.tolist(), curves.grid.tolist()) == (groups, grid)
    assert curves.values[0, :2].tolist() == first
    assert note in " ".join(curves.notes)


@pytest.mark.parametrize(
    ("name", "tried", "advice", "options", "shape", "groups", "first"),
    [
        (
            "headerless_time_first.csv",
            {},
            "header=False",
            {"header": False, "layout": "columns", "time": 1, "group": False},
            (4, 5),
            None,
            4.21,
        ),
        (
            "headerless_time_first.csv",
            {"group": False},
            "header=False",
            {"header": False, "time": 1, "group": False},
            (4, 5),
            None,
            4.21,
        ),
        (
            "headerless_label_first.tsv",
            {},
            "header=False",
            {"header": False, "layout": "rows", "group": 1},
            (6, 4),
            {"1", "2"},
            -0.12,
        ),
        (
            "summary_columns.csv",
            {},
            "ignore=['Mean', 'SD']",
            {"ignore": ["Mean", "SD"]},
            (6, 4),
            {"ctl", "trt"},
            5.01,
        ),
        ("one_group_decimal_grid.csv", {}, "group=", {"group": False}, (5, 6), None, 4.04),
        (
            "second_axis_row.csv",
            {"group": False},
            "skip=[2]",
            {"skip": [2], "group": False},
            (4, 3),
            None,
            5.58,
        ),
        ("plate_wells.csv", {}, "wells", {"ignore": ["Temp"], "group": False}, (6, 4), None, 3.53),
        (
            "plate_wells.csv",
            {"group": False},
            "ignore=['Temp']",
            {"ignore": "Temp"},
            (6, 4),
            {"A", "B"},
            3.53,
        ),
        (
            "long_numbered_measures_time.csv",
            {},
            "value=",
            {"value": "f1"},
            (4, 3),
            {"a", "b"},
            500.39,
        ),
        (
            "many_covariates.csv",
            {},
            "'age', 'mass', 'height', 'score', 'q1', 'q2', 'q3'",
            {"columns": "p*"},
            (6, 4),
            {"a", "b"},
            5.49,
        ),
        ("dropout.csv", {}, "exclude=['c2']", {"exclude": ["c2"]}, (5, 8), {"a", "b"}, 5.18),
        (
            "dropout_truncates.csv",
            {},
            "exclude=['c2']",
            {"exclude": "c2"},
            (5, 10),
            {"a", "b"},
            5.79,
        ),
        (
            "long_two_ids.csv",
            {},
            "curve=",
            {"curve": ["subject", "trial"]},
            (8, 3),
            {"a", "b"},
            4.52,
        ),
        (
            "sheet_per_group.xlsx",
            {},
            "sheet=",
            {"sheet": "*"},
            (6, 4),
            {"control", "treated"},
            5.41,
        ),
        (
            "group_in_row_name.csv",
            {},
            "group=",
            {"group": "subject"},
            (6, 3),
            {"WT", "KO"},
            6.82,
        ),
        ("extra_header_rows.csv", {}, "skip=[2]", {"skip": [2]}, (6, 4), {"wt", "mut"}, 4.45),
    ],
)
def test_advice_leads_to_the_right_reading(name, tried, advice, options, shape, groups, first):
    with pytest.raises(ValueError, match=re.escape(advice)):
        read(name, **tried)
    curves = read(name, **options)
    assert (curves.values.shape, curves.values[0, 0]) == (shape, first)
    assert curves.groups is groups is None or set(curves.groups) == groups


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("dropout.csv", "'c2'", "reconstruct"),
        ("timestamps.csv", "different dates.*time since", "reconstruct"),
        ("formulas_uncached.xlsx", "formulas with no saved value", "reconstruct"),
        ("long_numbered_measures_time.csv", "value=", "ignore"),
        ("binary.mat", r"MATLAB file.*scipy.io.loadmat\(", "encoding"),
        ("binary.npz", r"NumPy file.*numpy.load\(", "workbook"),
    ],
)
def test_no_advice_is_given_that_cannot_help(name, said, unsaid):
    with pytest.raises(ValueError, match=said) as caught:
        read(name)
    assert unsaid not in str(caught.value)


def test_notes_say_what_was_assumed_or_lost():
    assert "wells" in " ".join(read("plate_wells.csv", ignore="Temp").notes)
    assert "Left out: curve 'c2'" in " ".join(read("dropout.csv", exclude="c2").notes)
    assert "WT, KO" in " ".join(read("group_in_row_name.csv", group="subject").notes)
    assert read("units_row.csv").axis_names == ("time (h)", "mV")
    cut = " ".join(read("dropout_truncates.csv", reconstruct=True).notes)
    assert re.search(r"grid after 2.*'c2'.*7 of 10 points \(3 to 9\)", cut)
    with pytest.warns(RepeatedIdWarning, match="6 subjects have 2 curves each"):
        read("repeated_subject_plain.csv")


def test_timestamps_of_one_day_each_are_read_as_times_of_day():
    frame = pd.read_csv(FILES / "timestamps.csv")
    frame["time"] = pd.to_datetime(frame["time"]).dt.time
    assert read_curves(frame).grid.tolist() == [0, 6, 12, 18]


def test_an_r_data_file_is_named(tmp_path):
    import rdata

    rdata.write_rda(path := tmp_path / "curves.rda", {"x": np.ones((2, 3))})
    with pytest.raises(ValueError, match=r"R data file.*rdata.read_rda\("):
        read_curves(path)


def test_each_file_or_sheet_is_a_group_under_its_own_name(tmp_path):
    whole = read("sheet_per_group.xlsx", sheet="*")
    for name, frame in pd.read_excel(FILES / "sheet_per_group.xlsx", sheet_name=None).items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    files = read_curves([tmp_path / "control.csv", str(tmp_path / "treated.csv")])
    listed = read("sheet_per_group.xlsx", sheet=["Control", 1])
    for curves in (files, listed):
        assert curves.groups.tolist() == CT
        np.testing.assert_array_equal(curves.values, whole.values)
    with pytest.raises(ValueError, match="group= does not apply"):
        read("sheet_per_group.xlsx", sheet="*", group="x")


def test_curves_are_excluded_by_text_or_number_and_by_any_leading_part():
    each = (read("many_covariates.csv", columns="p*", exclude=e) for e in (12, "12", [12.0, 15]))
    assert [len(curves.values) for curves in each] == [5, 5, 4]
    for exclude, left in [("s1", 6), ("s1/2", 7), ([("s1", 2)], 7), ("a/s2", 6)]:
        kept = read("long_two_ids.csv", curve=["subject", "trial"], exclude=exclude)
        assert len(kept.values) == left
    with pytest.raises(ValueError, match="exclude='c9' matches no curve"):
        read("dropout.csv", exclude="c9")


def test_advice_to_exclude_names_one_curve_when_names_recur():
    frame = pd.read_csv(FILES / "dropout.csv")
    frame["id"] = (frame["id"].str[1:].astype(int) - frame["id"].str[1:].astype(int).min()) % 3
    with pytest.raises(ValueError, match="exclude=") as caught:
        read_curves(frame)
    exclude = ast.literal_eval(re.search(r"exclude=(\[.*?\])", str(caught.value))[1])
    assert len(read_curves(frame, exclude=exclude).values) == 5


def test_scikit_fdas_frames_work_in_the_reader_and_the_tests():
    from skfda import FDataGrid

    values, grid = np.random.default_rng(0).normal(size=(44, 5)), [1, 2, 4, 8, 9]
    frame = pd.DataFrame({"height": FDataGrid(values, grid), "sex": list("fm") * 22})
    assert read_curves(frame).values.tolist() == values.tolist()
    for test in (sup_test, l2_test):
        expected = test(values[::2], values[1::2], n_resamples=99, rng=0)
        for sample, groups in [
            (frame, "sex"),
            (frame[["height"]], frame["sex"]),
            (frame["height"], frame["sex"]),
        ]:
            result = test(sample, groups=groups, n_resamples=99, rng=0)
            assert (result.pvalue, result.grid.tolist()) == (expected.pvalue, grid)


BODY = "0,1,2,3,4,5,6,7,8\n5,3,5,4,7,6,9,8,2\n9,1,1,2,2,3,3,5,4"


def from_text(folder, text, **options):
    (folder / "curves.csv").write_text(text, "utf-8")
    return read_curves(folder / "curves.csv", **options)


@pytest.mark.parametrize(
    ("header", "groups"), [("Time,a,,,,b,,,", "aaaabbbb"), ("Title\nTime,a,,b,,c,,d,", "aabbccdd")]
)
def test_merged_groups_may_be_the_only_header(tmp_path, header, groups):
    curves = from_text(tmp_path, f"{header}\n{BODY}")
    assert (curves.groups.tolist(), curves.grid.tolist()) == (list(groups), [0, 5, 9])
    assert curves.values[:, 0].tolist() == list(range(1, 9))


def test_neither_of_two_merged_lines_is_dropped_unasked(tmp_path):
    text = f",WT,,,,KO,,,\n,Veh,,Drug,,Veh,,Drug,\nDay,m1,m2,m3,m4,m5,m6,m7,m8\n{BODY}"
    with pytest.raises(ValueError, match=re.escape("lines [1, 2] could each hold the groups")):
        from_text(tmp_path, text)
    assert from_text(tmp_path, text, skip=[2]).groups.tolist() == ["WT"] * 4 + ["KO"] * 4


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("Time,a1,a2,b1,b2\n00:00,1,2,1,2\n40:00,3,4,5,3\n1:20:00,6,7,9,8", {}, "or in minutes"),
        ("a1,,a2,,b1,\n" + "\n".join(f"{t},1,{t},2,{t},3" for t in "6789"), {}, "repeats the grid"),
        (
            "id,group,0,1\nk,a,1,2\nl,a,2,2\nm,b,1,3\no,b,0,2\nAvg.,b,1,2\nS.E.M.,b,0,0",
            {},
            "skip=[6, 7]",
        ),
        (
            "Cycle,1,2\nTime [s],0,600\nTemp. [°C],37,37\nWT1,1,2\nWT2,3,1\nKO1,1,1\nKO2,2,2",
            {"group": "Cycle"},
            "skip=[2, 3]",
        ),
    ],
)
def test_what_instruments_add_is_never_taken_for_curves(tmp_path, text, options, said):
    with pytest.raises(ValueError, match=re.escape(said)):
        from_text(tmp_path, text, **options)
