"""Files in the shapes that real ones take are read right, or refused until they are described."""

import inspect
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ecfpaper import l2_test, read_curves, sup_test

FILES = Path(__file__).parents[1] / "data/files"
AB, CT = list("aaabbb"), ["control"] * 3 + ["treated"] * 3
NO_GROUPS = {"group": False}
ROWS = {"layout": "rows", "group": False}


def read(name, **options):
    return read_curves(FILES / name, **options)


def refusal(source, **options):
    with pytest.raises(ValueError) as caught:
        read_curves(source, **options)
    return str(caught.value)


def written(folder, text):
    (folder / "curves.csv").write_text(text, "utf-8")
    return folder / "curves.csv"


@pytest.mark.parametrize(
    ("name", "options", "groups", "grid", "first"),
    [
        ("merged_header_restart.xlsx", {}, CT, [0, 1, 2, 3], [6.03, 5.17]),
        ("units_row.csv", {"group": "line 1"}, AB, [0, 1, 2, 3], [4.1, 4.6]),
        ("r_negative_times_only.csv", {}, AB, [100, 200, 300], [4.66, 3.26]),
        ("r_negative_times.csv", {}, AB, [-200, -100, 0, 100, 200], [5.72, 4.31]),
        ("hash_header.txt", {}, list("111222"), [0, 1, 2, 3], [4.1, 5.2]),
        ("merged_groups.xlsx", {}, AB, [0, 1, 2], [4.32, 5.69]),
        ("float_times.csv", {}, list("aabb"), [0, 0.1, 0.2, 0.3, 0.4], [4.31, 5.39]),
        ("over_24h.xlsx", {"group": "line 1"}, AB, [1, 12, 23, 25, 36], [3.74, 4.87]),
        ("day_prefix.csv", {}, ["WT"] * 3 + ["KO"] * 3, [0, 8, 16, 24, 32, 40], [0.41, 0.6]),
    ],
)
def test_files_that_are_read(name, options, groups, grid, first):
    curves = read(name, **options)
    assert (curves.groups.tolist(), curves.grid.tolist()) == (groups, grid)
    assert curves.values[0, :2].tolist() == first


# The file, what is given at first, the cause, what settles it, and the curves by grid points.
REFUSED = [
    ("counter_as_value.csv", {}, "'lactate' could hold", {"value": "lactate"}, (24, 6)),
    ("time_corner.csv", NO_GROUPS, "layout", {"layout": "rows"}, (6, 10)),
    ("wells_unflagged.csv", {}, "groups", NO_GROUPS, (12, 8)),
    ("hidden_rows.xlsx", {}, "lines 3-4 cannot be seen", {"skip": ["3-4"]}, (14, 5)),
    ("hidden_sheet.xlsx", {}, "all hold numbers", {"sheet": "*", "subject": False}, (16, 5)),
    ("one_missing_code.csv", {}, "-999", {"missing": []}, (16, 5)),
    ("one_missing_code.csv", {"missing": [-999]}, "no value", {"exclude": "line 4"}, (15, 5)),
    ("stray_mark.csv", {}, "'control.' and 'control'", {"skip": ["2-4"]}, (13, 5)),
    ("ids_in_both_groups.csv", {}, "share the id 's0'", {"subject": "id"}, (16, 5)),
    ("ids_in_both_groups.csv", {}, "share the id 's0'", {"subject": False}, (16, 5)),
    (
        "channels_as_grid.csv",
        {"group": "arm"},
        "holds numbers",
        {"curve": "token", "time": "step", "value": "ch1"},
        (12, 7),
    ),
    ("spaced_title.txt", {}, "", {"skip": [1]}, (6, 5)),
    ("blank_header.tsv", ROWS, "column 1 holds numbers", {"ignore": ["column 1"]}, (6, 8)),
    ("headerless_time_first.csv", NO_GROUPS, "header", {"header": False, "time": 1}, (4, 5)),
    ("headerless_label_first.tsv", ROWS, "header", {"header": False, "group": 1}, (6, 4)),
    ("summary_columns.csv", {}, "'Mean'", {"ignore": ["Mean", "SD"]}, (6, 4)),
    ("one_group_decimal_grid.csv", {}, "groups", NO_GROUPS, (5, 6)),
    ("second_axis_row.csv", NO_GROUPS, "'nm'", {"skip": [2]}, (4, 3)),
    ("second_axis.csv", ROWS, "follow the grid", {"skip": [2]}, (4, 4)),
    ("two_axis_rows.csv", ROWS, "follow the grid", {"skip": [2]}, (8, 7)),
    ("plate_wells.csv", NO_GROUPS, "'Temp'", {"ignore": "Temp"}, (6, 4)),
    ("long_numbered_measures_time.csv", {}, "could hold the values", {"value": "f1"}, (4, 3)),
    ("many_covariates.csv", {}, "'mass'", {"columns": "p*"}, (6, 4)),
    ("dropout.csv", {}, "'c2'", {"exclude": ["c2"]}, (5, 8)),
    (
        "exclude_too_many.csv",
        {"columns": "p*", "subject": "subject"},
        "line 6",
        {"exclude": "line 6"},
        (9, 4),
    ),
    ("exclude_duplicate.csv", {"curve": "day", "value": "load"}, "'d4'", {"exclude": "d4"}, (5, 4)),
    (
        "long_two_ids.csv",
        {"curve": ["subject", "trial"]},
        "share the id",
        {"subject": "subject"},
        (8, 3),
    ),
    ("sheet_per_group.xlsx", {}, "all hold numbers", {"sheet": "*"}, (6, 4)),
    ("group_in_row_name.csv", {}, "groups", {"group": "subject"}, (6, 3)),
    ("extra_header_rows.csv", {}, "lines 1-2 could each", {"skip": [2]}, (6, 4)),
    ("measure_comes_last.tsv", {}, "'Signal'", {"value": "Signal"}, (6, 8)),
    ("prose_over_spaces.txt", {}, "", {"skip": ["1-3"]}, (6, 4)),
    (
        "long_read_as_rows.csv",
        {},
        "'step'",
        {"curve": "token", "time": "step", "value": "f1"},
        (4, 4),
    ),
    (
        "wide_with_visit.csv",
        {"group": "case", "subject": "ID"},
        "'visit'",
        {"columns": "fa.*"},
        (8, 4),
    ),
    ("stacked_blocks.csv", {}, "line 6", {"skip": ["6-9"]}, (4, 3)),
    ("stacked_blocks.csv", {"skip": [6]}, "starts again", {"skip": ["6-9"]}, (4, 3)),
    ("channel_blocks.csv", {"group": "green"}, "line 10", {"skip": ["10-23"]}, (6, 8)),
    (
        "years_by_months.xlsx",
        {"sheet": "*"},
        "",
        {
            "layout": "rows",
            "curve": "column 1",
            "subject": False,
            "ignore": "Annual",
            "exclude": [2001, 2015],
        },
        (26, 12),
    ),
]


@pytest.mark.parametrize(("name", "given", "cause", "settled", "shape"), REFUSED)
def test_a_file_is_refused_until_arguments_settle_it(name, given, cause, settled, shape):
    assert cause in refusal(FILES / name, **given).splitlines()[0]
    assert read(name, **given | settled).values.shape == shape


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("formulas_saved_as_zero.xlsx", {}, "open the file in a spreadsheet and save it"),
        ("formulas_uncached.xlsx", {}, "never calculated"),
        ("strict.xlsx", {}, "Strict Open XML"),
        ("binary.mat", {}, "no text"),
        ("timestamps.csv", {"reconstruct": True}, "no range in which to compare"),
        ("clock_rolls_over.csv", {}, "'00:30:00' follows '22:45:00'"),
        ("twice_the_times.csv", {}, "starts again"),
        ("time_per_curve.csv", {"time": "time1"}, "follow the grid"),
        ("clock_for_each_curve.csv", {"time": "s_1"}, "follow the grid"),
        ("dropout.csv", {"exclude": "c9"}, "exclude='c9' matches no curve"),
        ("dropout.csv", {"ignore": "mass"}, "ignore='mass' matches no column"),
    ],
)
def test_what_must_be_mended_elsewhere_is_refused_with_its_cause(name, given, cause):
    assert cause in refusal(FILES / name, **given).splitlines()[0]


def test_the_counter_is_left_out_and_the_named_values_show_no_difference():
    curves = read("counter_as_value.csv", value="lactate")
    assert "Left out: column 'measurement' (not part of the curves)." in curves.notes
    assert sup_test(curves, rng=0).pvalue == pytest.approx(0.56, abs=0.03)


def test_empty_curves_and_hidden_sheets_are_left_out_and_told():
    curves = read("empty_curves.csv")
    assert curves.values.shape == (8, 6)
    assert re.search(r"Left out: curve 'w9'.* \(no readings\)", " ".join(curves.notes))
    notes = " ".join(read("hidden_sheet.xlsx", sheet="*", subject=False).notes)
    assert "Left out: sheet 'old' (hidden)" in notes
    assert len(read("hidden_sheet.xlsx", sheet="old", group=False).values) > 1


def test_durations_may_be_years_long():
    table = pd.read_csv(FILES / "long_duration.csv", parse_dates=["time"])
    table["time"] -= table.groupby("id")["time"].transform("min")
    assert read_curves(table).grid.tolist() == [24 * 120 * step for step in range(6)]


def test_a_refusal_gives_its_cause_the_lines_the_columns_and_every_argument(tmp_path):
    text = "Run 7\n\nid;group;time;u;v\n" + "".join(
        f"c{curve};{'ab'[curve // 2]};{time};{curve}.5;{time}{curve}.25\n"
        for curve in range(4)
        for time in range(3)
    )
    message = refusal(written(tmp_path, text), skip=[5])
    assert message.splitlines()[:11] == [
        "curves.csv: any of column 'u', column 'v' could hold the values.",
        "The first lines, as they were split:",
        "   1: Run 7",
        "   3: id   |group|time|u  |v",
        "   4: c0   |a    |0   |0.5|00.25",
        "   6: c0   |a    |2   |0.5|20.25",
        "   7: c1   |a    |0   |1.5|01.25",
        "   8: c1   |a    |1   |1.5|11.25",
        "   9: c1   |a    |2   |1.5|21.25",
        "The columns:",
        "  id, group, time, u, v",
    ]
    listed = set(re.findall(r"  (\w+)=", message))
    assert listed == set(inspect.signature(read_curves).parameters) - {"path", "bandwidth"}


def test_a_refusal_is_short_and_keeps_text_harmless(tmp_path):
    names = [f"a long name, \x1b[31m{chr(97 + at % 26) * 20}\n{at}x{at}" for at in range(300)]
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 300)), columns=names)
    message = refusal(written(tmp_path, frame.to_csv(index=False)))
    assert len(message) < 3000
    assert "\x1b" not in message


def test_the_file_at_fault_is_the_one_that_is_shown(tmp_path):
    for name, last in [("first", "broken"), ("latter", "4")]:
        (tmp_path / f"{name}.csv").write_text(f"id,0,1\n{name},1,2\nother,3,{last}\n")
    message = refusal([tmp_path / "first.csv", tmp_path / "latter.csv"])
    assert message.startswith("first.csv: 'broken' (line 3")
    assert "2: first|1|2" in message


def test_each_file_or_sheet_is_a_group_under_its_own_name(tmp_path):
    whole = read("sheet_per_group.xlsx", sheet="*")
    for name, frame in pd.read_excel(FILES / "sheet_per_group.xlsx", sheet_name=None).items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    files = read_curves([tmp_path / "control.csv", str(tmp_path / "treated.csv")])
    for curves in (files, read("sheet_per_group.xlsx", sheet=["Control", 1])):
        assert curves.groups.tolist() == CT
        np.testing.assert_array_equal(curves.values, whole.values)
    assert "does not apply" in refusal(FILES / "sheet_per_group.xlsx", sheet="*", group="x")


def test_the_manuals_recipes_for_matlab_and_a_plate_reader(tmp_path):
    values = np.random.default_rng(0).normal(size=(2, 5, 3))
    for name, own in zip(("control", "treated"), values, strict=True):
        np.savetxt(tmp_path / f"{name}.csv", np.column_stack([np.arange(5), own]), delimiter=",")
    curves = read_curves([tmp_path / "control.csv", tmp_path / "treated.csv"], header=False, time=1)
    np.testing.assert_allclose(curves.values, np.hstack(values).T)
    assert curves.groups.tolist() == CT

    header, body = (FILES / "plate_wells.csv").read_text().split("\n", 1)
    plate = written(tmp_path, f"{header}\ngroup,,WT,WT,KO,KO,,\n{body}")
    assert "group is missing" in refusal(plate, ignore="Temp")
    curves = read_curves(plate, ignore=["Temp", "B2", "B3"])
    assert (curves.groups.tolist(), curves.values[0, 0]) == (["WT", "WT", "KO", "KO"], 3.53)


def test_curves_are_excluded_by_text_or_number_and_by_any_leading_part():
    each = (read("many_covariates.csv", columns="p*", exclude=e) for e in (12, "12", [12.0, 15]))
    assert [len(curves.values) for curves in each] == [5, 5, 4]
    roles = {"curve": ["subject", "trial"], "subject": "subject"}
    for exclude, left in [("s1", 6), ("s1/2", 7), ([("s1", 2)], 7), ("a/s2", 6)]:
        assert len(read("long_two_ids.csv", exclude=exclude, **roles).values) == left


def test_scikit_fdas_frames_work_in_the_reader_and_the_tests():
    from skfda import FDataGrid

    values, grid = np.random.default_rng(0).normal(size=(44, 5)), [1, 2, 4, 8, 9]
    frame = pd.DataFrame({"height": FDataGrid(values, grid), "sex": list("fm") * 22})
    np.testing.assert_allclose(read_curves(frame).values, values, rtol=1e-12)
    for test in (sup_test, l2_test):
        expected = test(values[::2], values[1::2], n_resamples=99, rng=0)
        for sample, groups in [(frame, "sex"), (frame["height"], frame["sex"])]:
            result = test(sample, groups=groups, n_resamples=99, rng=0)
            assert (result.pvalue, result.grid.tolist()) == (expected.pvalue, grid)


BODY = "0,1,2,3,4,5,6,7,8\n5,3,5,4,7,6,9,8,2\n9,1,1,2,2,3,3,5,4"


@pytest.mark.parametrize(
    ("header", "groups"), [("Time,a,,,,b,,,", "aaaabbbb"), ("Title\nTime,a,,b,,c,,d,", "aabbccdd")]
)
def test_merged_groups_may_be_the_only_header(tmp_path, header, groups):
    curves = read_curves(written(tmp_path, f"{header}\n{BODY}"))
    assert (curves.groups.tolist(), curves.grid.tolist()) == (list(groups), [0, 5, 9])
    assert curves.values[:, 0].tolist() == list(range(1, 9))


def test_neither_of_two_merged_lines_is_dropped_unasked(tmp_path):
    text = f",WT,,,,KO,,,\n,Veh,,Drug,,Veh,,Drug,\nDay,m1,m2,m3,m4,m5,m6,m7,m8\n{BODY}"
    assert "lines 1-2 could each hold the groups" in refusal(path := written(tmp_path, text))
    assert read_curves(path, skip=[2]).groups.tolist() == ["WT"] * 4 + ["KO"] * 4


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (
            "Time,WT1,WT2,KO1,KO2\n00:00,1,2,1,2\n40:00,3,4,5,3\n1:20:00,6,7,9,8",
            {},
            "or in minutes",
        ),
        ("k1,,k2,,q1,\n" + "\n".join(f"{t},1,{t},2,{t},3" for t in "6789"), {}, "no "),
        ("id,group,0,1\nk,a,1,2\nl,a,2,2\nm,b,1,3\no,b,0,2\nS.E.M.,b,0,0", {}, "'S.E.M.'"),
        (
            "Cycle,1,2\nTime [s],0,600\nTemp. [°C],37,37\nWT1,1,2\nWT2,3,1\nKO1,1,1\nKO2,2,2",
            {"group": "Cycle", "layout": "rows"},
            "gives no group",
        ),
    ],
)
def test_what_instruments_add_is_never_taken_for_curves(tmp_path, text, options, cause):
    assert cause in refusal(written(tmp_path, text), **options).splitlines()[0]


@pytest.mark.parametrize("rank", [9, 10, 11, 30])
def test_gaussian_draws_are_refused_by_the_rank_and_not_by_the_shape(rank, monkeypatch):
    monkeypatch.setattr("ecfpaper._null.gaussian.MAX_DRAW_SIZE", 10 * 40)
    rng = np.random.default_rng(0)
    samples = rng.normal(size=(2, 20, rank)) @ rng.normal(size=(rank, 40))
    if rank <= 10:
        assert sup_test(*samples, method="parametric", n_resamples=9).pvalue > 0
    else:
        with pytest.raises(ValueError, match="needs at least 440 values per draw"):
            sup_test(*samples, method="parametric", n_resamples=9)
