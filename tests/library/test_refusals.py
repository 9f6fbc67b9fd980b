"""A refusal shows the table and names arguments, and fills in only what is at fault."""

import ast
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ecfpaper import read_curves

FILES = Path(__file__).parents[1] / "data/files"
pytestmark = pytest.mark.filterwarnings("ignore::ecfpaper.RepeatedIdWarning")


def refusal(source, **options):
    with pytest.raises(ValueError) as caught:
        read_curves(source, **options)
    return str(caught.value)


def named(message):
    """The arguments that a refusal names, each with its value or None."""
    found = re.findall(r"^- (\w+)=(.*?)  ", message, re.MULTILINE)
    return {name: ast.literal_eval(value) if value else None for name, value in found}


def written(folder, text):
    (folder / "curves.csv").write_text(text, "utf-8")
    return folder / "curves.csv"


def test_a_refusal_gives_its_cause_the_lines_the_counts_and_the_arguments(tmp_path):
    text = "Run 7\n\nid;group;time;u;v\n" + "".join(
        f"c{curve};{'ab'[curve // 2]};{time};{curve}.5;{time}{curve}.25\n"
        for curve in range(4)
        for time in range(3)
    )
    assert refusal(written(tmp_path, text), skip=[5]).splitlines() == [
        "curves.csv: any of columns 'u', 'v' could hold the values.",
        "The first lines, as they were split:",
        "  1: Run 7|     |    |   |",
        "  3: id   |group|time|u  |v",
        "  4: c0   |a    |0   |0.5|00.25",
        "  6: c0   |a    |2   |0.5|20.25",
        "  7: c1   |a    |0   |1.5|01.25",
        "  8: c1   |a    |1   |1.5|11.25",
        "  9: c1   |a    |2   |1.5|21.25",
        "Different values in each column:",
        "  id (4), group (2), time (3), u (4), v (11)",
        "These arguments can settle it:",
        "- value=  the column of measurements",
    ]


def test_no_refusal_chooses_for_the_user():
    filled = set()
    for path in sorted(FILES.iterdir()):
        try:
            read_curves(path)
        except ValueError as error:
            filled |= {
                name for name, value in named(str(error)).items() if isinstance(value, list | str)
            }
    assert filled == {"skip", "ignore", "exclude"}


def test_a_refusal_fits_a_screen_and_keeps_text_harmless(tmp_path):
    names = [f"a long name, \x1b[31m{chr(97 + at % 26) * 200}\n{at}x{at}" for at in range(3000)]
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 3000)), columns=names)
    cause, *lines = refusal(written(tmp_path, frame.to_csv(index=False))).splitlines()
    assert len(cause) < 500
    assert len(lines) <= 22
    assert max(map(len, lines)) <= 100
    assert "\x1b" not in cause + "".join(lines)


def test_after_a_long_preamble_the_table_is_shown_too(tmp_path):
    text = "# a comment\n" * 40 + (FILES / "measure_comes_last.tsv").read_text()
    assert re.search(r"41: id +\|group\|Time\|.*\|Signal", refusal(written(tmp_path, text)))


def test_the_file_at_fault_is_the_one_that_is_shown(tmp_path):
    for name, last in [("first", "4"), ("latter", "broken")]:
        (tmp_path / f"{name}.csv").write_text(f"id,0,1\n{name},1,2\nother,3,{last}\n")
    message = refusal([tmp_path / "first.csv", tmp_path / "latter.csv"])
    assert message.startswith("latter.csv: 'broken' (line 3")
    assert "2: latter|1|2" in message


@pytest.mark.parametrize(
    ("name", "given", "at_fault", "shape"),
    [
        ("exclude_too_many.csv", {"columns": "p*"}, {"exclude": ["line 6"]}, (9, 4)),
        ("second_axis.csv", {"layout": "rows", "group": False}, {"skip": [2]}, (4, 4)),
        ("two_axis_rows.csv", {"layout": "rows", "group": False}, {"skip": [2]}, (8, 7)),
        ("exclude_duplicate.csv", {"curve": "day", "value": "load"}, {"exclude": ["d4"]}, (5, 4)),
    ],
)
def test_the_lines_or_curves_at_fault_are_filled_in(name, given, at_fault, shape):
    assert named(refusal(FILES / name, **given)).items() >= at_fault.items()
    assert read_curves(FILES / name, **given | at_fault).values.shape == shape


def test_what_is_at_fault_joins_what_was_given(tmp_path):
    rows = "id,group,H1,H2,H3,H4\nk,a,1,2,3,\nl,a,2,2,5,9\nm,b,1,3,3,\no,b,0,2,4,"
    assert named(refusal(written(tmp_path, rows), ignore="H1"))["ignore"] == ["H1", "H4"]
    columns = "time,a1,a2,b1,b2\n1,1,2,1,2\n2,3,4,5,3\n2,6,7,9,8\n3,1,1,2,4\n4,0,0,1,1"
    assert named(refusal(written(tmp_path, columns), skip=6)) == {"skip": [4, 6]}


@pytest.mark.parametrize(
    ("name", "given", "said", "settled", "shape"),
    [
        (
            "long_with_duration.csv",
            {},
            r"season \(2\).*stride \(40\).*step \(6\), emg1",
            {"group": "season", "curve": "stride", "time": "step", "value": "emg1"},
            (40, 6),
        ),
        ("measure_comes_last.tsv", {}, r"Signal \(47\)", {"value": "Signal"}, (6, 8)),
        ("prose_over_spaces.txt", {}, r"3: A +\|dash.*4: id +\|group", {"skip": ["1-3"]}, (6, 4)),
        (
            "long_read_as_rows.csv",
            {},
            "",
            {"curve": "token", "time": "step", "value": "f1"},
            (4, 4),
        ),
        ("wide_with_visit.csv", {"group": "case"}, "", {"columns": "fa.*"}, (8, 4)),
        ("stacked_blocks.csv", {}, "a second table starts on line 6", {"skip": ["6-9"]}, (4, 3)),
        ("stacked_blocks.csv", {"skip": [6]}, "starts on line 6", {"skip": ["6-9"]}, (4, 3)),
        ("channel_blocks.csv", {"group": "green"}, "3 tables.*10, 17", {"skip": ["10-23"]}, (6, 8)),
        ("sheets_1_2_3.xlsx", {}, "sheets '1', '2', '3'", {"sheet": "1"}, (10, 6)),
    ],
)
def test_the_arguments_that_are_named_settle_it(name, given, said, settled, shape):
    message = refusal(FILES / name, **given)
    assert re.search(said, message, re.DOTALL)
    assert {name: None for name in settled}.items() <= named(message).items()
    assert read_curves(FILES / name, **given | settled).values.shape == shape


def test_the_user_is_asked_whether_a_year_is_a_curve():
    file, given = FILES / "years_by_months.xlsx", {"sheet": "*"}
    assert "layout" in named(message := refusal(file, **given))
    assert "a curve for a row, and not for a column" in message
    given |= {"layout": "rows", "ignore": "Annual", "exclude": [2001, 2015]}
    assert read_curves(file, **given).values.shape == (26, 12)


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("time_per_curve.csv", {}),
        ("time_per_curve.csv", {"time": "time1"}),
        ("clock_for_each_curve.csv", {"time": "s_1"}),
    ],
)
def test_a_time_for_each_curve_is_never_a_group(name, given):
    assert "each curve has its own column of times" in refusal(FILES / name, **given)


def test_curves_of_several_days_are_not_advised_to_fold_them():
    message = refusal(FILES / "three_days_each.csv")
    assert "the time since each curve's start" in message
    assert "times of day" not in message


def test_a_strict_workbook_is_told_how_to_be_saved():
    assert "save it as an ordinary workbook" in refusal(FILES / "strict.xlsx")
