"""A refusal offers only arguments that work, and says what they give."""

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


def offers(message):
    """Each offer's arguments, and what is said of them."""
    found = []
    for arguments, said in re.findall(r"^  (\w.*)\n((?:      .*\n?)+)", message, re.MULTILINE):
        call = ast.parse(f"f({arguments})", mode="eval").body
        found.append(({one.arg: ast.literal_eval(one.value) for one in call.keywords}, said))
    return found


def followed(source, **options):
    """The reading that each offer gives."""
    return [read_curves(source, **options | more) for more, _ in offers(refusal(source, **options))]


def written(folder, text):
    (folder / "curves.csv").write_text(text, "utf-8")
    return folder / "curves.csv"


def test_every_offer_gives_what_it_says():
    checked = 0
    for path in sorted(FILES.iterdir()):
        try:
            read_curves(path)
        except ValueError as error:
            for arguments, said in offers(str(error)):
                curves = read_curves(path, **arguments)
                assert "{} curves on {} points".format(*curves.values.shape) in said
                for group in [] if curves.groups is None else set(curves.groups):
                    assert f"{group!r} ({np.sum(curves.groups == group)})" in said
                assert all(note in said for note in curves.notes if "Left out" in note)
                checked += 1
    assert checked > 30


@pytest.mark.parametrize(
    ("name", "given", "first", "shape"),
    [
        ("exclude_too_many.csv", {"columns": "p*"}, {"exclude": ["line 6"]}, (9, 4)),
        ("long_read_as_rows.csv", {}, {"curve": "token", "time": "step", "value": "f1"}, (4, 4)),
        ("second_axis.csv", {"layout": "rows", "group": False}, {"skip": [2]}, (4, 4)),
        ("second_axis.csv", {}, {"layout": "rows", "group": False, "skip": [2]}, (4, 4)),
        ("exclude_duplicate.csv", {"curve": "day", "value": "load"}, {"exclude": ["d4"]}, (5, 4)),
        ("wide_with_visit.csv", {"group": "case"}, {"columns": "fa.*"}, (8, 4)),
        ("wide_with_visit.csv", {}, {"group": "case", "layout": "rows", "columns": "fa.*"}, (8, 4)),
        ("stacked_blocks.csv", {"skip": [6]}, {"skip": [6, 7, 8, 9]}, (4, 3)),
        (
            "headerless_time_first.csv",
            {},
            {"group": False, "layout": "columns", "header": False, "time": "1"},
            (4, 5),
        ),
    ],
)
def test_the_first_offer_is_the_right_reading(name, given, first, shape):
    assert offers(refusal(FILES / name, **given))[0][0] == first
    assert read_curves(FILES / name, **given | first).values.shape == shape


def test_only_the_incomplete_curve_goes():
    kept = followed(FILES / "exclude_too_many.csv", columns="p*", subject="subject")[0]
    expected = pd.read_csv(FILES / "exclude_too_many.csv").filter(regex=r"^p\d").dropna()
    assert kept.values.tolist() == expected.to_numpy().tolist()


def test_two_plausible_readings_are_both_shown():
    shapes = [curves.values.shape for curves in followed(FILES / "long_read_as_rows.csv")]
    assert shapes == [(4, 4), (4, 4), (4, 4), (16, 3)]


def test_either_of_two_tables_can_be_kept():
    assert "a second table starts on line 6" in refusal(FILES / "stacked_blocks.csv")
    first, second = followed(FILES / "stacked_blocks.csv")
    assert first.values[0].tolist() == [0.38, 0.35, 0.39]
    assert second.values[0].tolist() == [800.38, 1037.19, 882.29]


def test_long_tables_with_titles_are_skipped_by_range(tmp_path):
    def table(title, scale):
        rows = "".join(f"{t},{t * scale},{scale},{t % 3},{t % 5}\n" for t in range(20))
        return f"{title}\ntime,a1,a2,b1,b2\n{rows}\n"

    path = written(tmp_path, table("OD600", 1) + table("GFP", 100))
    assert [more for more, _ in offers(refusal(path))] == [{"skip": ["24-45"]}, {"skip": ["1-23"]}]
    assert [curves.values.max() for curves in followed(path)] == [19, 1900]


def test_tables_that_continue_each_other_can_be_joined(tmp_path):
    page = "id,group,0,1\n{0}1,{0},1,2\n{0}2,{0},3,5\n"
    joined = followed(written(tmp_path, page.format("a") + page.format("b")))[0]
    assert joined.groups.tolist() == list("aabb")


@pytest.mark.parametrize("given", [{}, {"time": "time1"}])
def test_a_time_for_each_curve_is_never_a_group(given):
    message = refusal(FILES / "time_per_curve.csv", **given)
    assert "each curve has its own column of times" in message
    assert not offers(message)


def test_a_fault_that_no_argument_mends_is_told_at_once(tmp_path):
    rows = [f"{i},{'ab'[i // 2]},{t + 9 * i},{t},{i * t / 7}" for i in range(4) for t in range(4)]
    message = refusal(written(tmp_path, "\n".join(["id,group,time,u,v", *rows])))
    assert "no range in which to compare" in message
    assert not offers(message)


def test_row_numbers_are_no_grid_for_a_long_table(tmp_path):
    rows = [
        (subject, 70.5 + subject, t + subject / 10, t**2 + subject / 3)
        for subject in range(1, 5)
        for t in range(6)
    ]
    frame = pd.DataFrame(rows, range(1, 25), ["Subject", "Wt", "Time", "conc"])
    for curves in followed(written(tmp_path, frame.to_csv())):
        assert len(curves.values) == 4


def test_a_year_in_each_row_may_be_a_curve_or_a_grid_point(tmp_path):
    months = ["Jan", "Feb", "Mar", "Apr"]
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(6, 4)), range(2001, 2007), months)
    path = written(tmp_path, frame.assign(Annual=frame.mean(axis=1)).to_csv(index_label="Year"))
    assert {curves.values.shape for curves in followed(path, layout="rows")} == {(6, 4)}
    assert {curves.values.shape for curves in followed(path)} == {(6, 4), (4, 6)}


def test_the_extra_hour_of_a_changing_clock_can_be_left_out(tmp_path):
    rows = "id,group,H1,H2,H3,H4\nk,a,1,2,3,\nl,a,2,2,5,9\nm,b,1,3,3,\no,b,0,2,4,"
    assert offers(refusal(written(tmp_path, rows)))[0][0] == {"ignore": ["H4"]}
    columns = "time,a1,a2,b1,b2\n1,1,2,1,2\n2,3,4,5,3\n2,6,7,9,8\n3,1,1,2,4"
    assert offers(refusal(written(tmp_path, columns)))[0][0] == {"skip": [4]}


def test_five_columns_may_name_a_curve():
    names = ["subject", "trial", "leg", "joint", "speed"]
    index = pd.MultiIndex.from_product([[1, 2]] * 5 + [range(4)], names=[*names, "time"])
    frame = index.to_frame(index=False).assign(value=np.arange(128) ** 0.5)
    assert followed(frame, group=False)[0].values.shape == (32, 4)
