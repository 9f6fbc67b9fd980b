"""What the page on a reader's own curves concludes."""

import re
import shlex
from functools import partial

import numpy as np
import pandas as pd
import pytest
from checkout import shown
from hypothesis import given
from hypothesis import strategies as st
from snakemake.cli import parse_config

from ecfpaper import Curves, read_curves, sup_test
from replication import ROOT, UserError
from replication.settings import resolve
from replication.steps.kernel import execute
from replication.studies.own_data import checks, conclusion, spread
from replication.studies.own_data.reading import in_settings, read


def page(path, **parameters):
    source = ROOT / "notebooks/10_own_data.ipynb"
    return shown(execute(source, {"data": str(path), **parameters}))


def test_repeated_ids_get_no_verdict_until_the_subject_is_named(tmp_path):
    rng = np.random.default_rng(0)
    rows = [
        (f"p{subject}", f"t{trial}", group, time, value)
        for subject in range(8)
        for trial in range(3)
        for group, scale in [("rested", 1), ("tired", [1, 1, 6, 1])]
        for time, value in zip([0, 10, 20, 30], rng.normal(size=4) * scale, strict=True)
    ]
    frame = pd.DataFrame(rows, columns=["subject", "curve", "group", "time $(ms)^$", "angle"])
    frame["curve"] = frame["subject"] + frame["curve"]
    frame.to_csv(path := tmp_path / "gait.csv", index=False)
    reading = {"curve": "curve"}

    withheld = page(path, reading=reading)
    assert withheld.startswith("No verdict")
    assert "subject=subject" in withheld
    assert "p =" not in withheld

    text = page(path, reading=reading, subject="subject")
    rested, tired = frame[frame["time $(ms)^$"] == 20].groupby("group")["angle"].std()
    assert text.startswith("The groups differ")
    for words in (
        "spread differs at time $(ms)^$ 20.",
        f"“tired” varies {tired / rested:.1f} times as much as “rested” (95% band: ",
        "own curves scatter more in one group. They do (p = ",
        "Without the most extreme subject, “p",
        "compared within subjects",
        "the paper's numbers, which takes every curve for a new subject, gives p =",
        "only 8 subjects",
    ):
        assert words in text


def conclude(a, b):
    curves = Curves(np.vstack([a, b]), np.arange(a.shape[1]), np.repeat(["a", "b"], len(a)))
    result = sup_test(curves, method="robust", n_resamples=999, rng=0)
    bands = spread.bands_of(curves, 0.05, 999, seed=0)
    said = conclusion.answer(curves, result, bands, 0.05)
    said.append(spread.against_the_test(bands, result.pvalue <= 0.05))
    return " ".join(said + conclusion.basis(curves, result, result, False))


def test_a_difference_in_correlation_is_not_called_one_in_spread():
    a = np.random.default_rng(0).normal(size=(60, 1)) * [1, 1]
    text = conclude(a, a * [1, -1])
    assert "how the values at grid point 0 and at grid point 1 move together" in text
    assert "The band holds 1 everywhere, although the test finds a difference" in text


def test_small_groups_are_told_of_caution_and_rotation():
    text = conclude(*np.random.default_rng(0).normal(size=(2, 9, 3)))
    for words in ("no clear evidence", "the data still allow", "only 9 curves", "method=rotation"):
        assert words in text
    assert "cautious" not in conclude(*np.random.default_rng(0).normal(size=(2, 10, 3)))


def test_a_difference_in_a_quiet_stretch_is_seen_by_the_band_alone():
    a, b = np.random.default_rng(0).normal(size=(2, 40, 3)) * [100, 100, 1]
    text = conclude(a, b * [1, 1, 5])
    assert "The band excludes 1 somewhere, although the test finds nothing" in text
    assert "largest at grid point 2, where “b” varies" in text


def test_many_groups_share_the_level_and_only_a_few_pairs_are_drawn():
    values = np.random.default_rng(0).normal(size=(150, 3)) * np.repeat(range(1, 6), 30)[:, None]
    curves = Curves(values, np.arange(3), np.repeat(list("abcde"), 30))
    bands = spread.bands_of(curves, 0.05, 999, seed=0)
    assert [band.confidence_level for band in bands.found] == [0.995] * 10
    assert "each band is at 99.5%" in " ".join(spread.about(bands))
    assert "(95% band for all 10 pairs at once: " in spread.largest_ratio(curves, bands)
    assert (len(spread.most_telling(bands)), len(spread.as_table(bands))) == (6, 10)
    assert spread.as_table(bands)["Than"][0] == "a"
    too_few = spread.bands_of(curves, 0.05, 99, seed=0)
    assert "set real_resamples to at least 199" in spread.largest_ratio(curves, too_few)


def test_six_groups_with_repeated_subjects_get_their_answer_in_five_sentences(tmp_path):
    groups = np.repeat(range(6), 24)
    values = np.random.default_rng(0).normal(size=(144, 4)) * 3.0 ** (groups[:, None] // 3)
    frame = pd.DataFrame(values).assign(group=[f"g{one}" for one in groups])
    frame["subject"] = [f"p{row // 2}" for row in range(144)]
    frame.to_csv(path := tmp_path / "six.csv", index=False)
    answer, rest = page(path, subject="subject").split("\n", 1)
    assert len(answer.split(". ")) == 5
    assert answer.endswith("9 of the 15 differ, as the table of pairs shows.")
    assert "A separate question" in rest


def test_a_pair_that_differs_where_the_whole_test_finds_nothing_is_explained():
    pairs = pd.DataFrame({"group_1": list("aab"), "group_2": list("bcc")})
    pairs["pvalue_holm"] = [0.01, 0.5, 0.5]
    assert conclusion.which(pairs, 0.05, 999, True) == "Taken in pairs, “a” differs from “b”."
    assert "the others' scatter can hide" in conclusion.which(pairs, 0.05, 999, False)


def test_a_verdict_that_hangs_on_one_curve_names_it():
    values = np.random.default_rng(0).normal(size=(60, 3))
    values[7] = 12
    frame = pd.DataFrame(values).assign(id=[f"c{at}" for at in range(60)], group=list("ab") * 30)
    curves, test = read_curves(frame), partial(sup_test, method="rotation", n_resamples=199, rng=0)
    said = checks.without_the_extreme(curves, test(curves), test, 0.05, standardize=False)
    assert said.startswith(
        "Without curve 'c7' (line 9), which is the most extreme, the verdict changes"
    )


def test_the_settings_keep_subjects_to_the_robust_test():
    assert resolve({"data": "x.csv", "subject": "false"})["subject"] is False
    for setting in ({"subject": "id"}, {"standardize": True}):
        with pytest.raises(UserError, match="set method=robust"):
            resolve({"data": "x.csv", "method": "permutation"} | setting)


def follow(advice):
    """The settings that Snakemake makes of these words in a shell."""
    return parse_config(shlex.split(advice))


@pytest.mark.parametrize(
    ("name", "advice", "shape"),
    [
        ("summary_columns.csv", "'ignore=[Mean, SD]'", (6, 4)),
        ("dropout.csv", "'exclude=[c2]'", (5, 8)),
        ("extra_header_rows.csv", "'skip=[2]'", (6, 4)),
    ],
)
def test_advice_is_spelled_as_settings_that_work(name, advice, shape):
    file = {"data": f"tests/data/files/{name}"}
    with pytest.raises(UserError) as caught:
        read(resolve(file))
    assert all(part in str(caught.value) for part in advice.split())
    assert read(resolve(file | follow(advice)))[0].values.shape == shape


@given(st.lists(st.text(st.characters(exclude_categories="CZ") | st.just(" "), min_size=1)))
def test_any_names_survive_the_shell_and_yaml(names):
    assert follow(in_settings(f"ignore={names}")) == {"ignore": names}


def test_a_name_that_looks_like_advice_is_left_alone():
    assert in_settings("the curves' column 'group=True'") == "the curves' column 'group=True'"


def test_each_file_is_a_group(tmp_path):
    for name, rows in pd.read_csv("data/example.csv").groupby("group"):
        rows.drop(columns="group").to_csv(tmp_path / f"{name}.csv", index=False)
    files = [str(tmp_path / f"{name}.csv") for name in ("control", "high dose")]
    text = page(files[0], data=files)
    assert re.search(r"“high dose” varies [\d.]+ times as much", text)
    assert "The files “control.csv” and “high dose.csv” give 60 curves" in text
    with pytest.raises(UserError, match="no groups to compare"):
        read(resolve({"data": files[0], "group": "false"}))


def test_the_lines_of_the_file_are_shown_as_they_are():
    message = "Why.\n  1: id|header=False\n- header=False  if\n- skip=[1, '6-300']  lines"
    assert in_settings(message).splitlines()[1:] == [
        "  1: id|header=False",
        "- header=false  if",
        "- 'skip=[1, 6-300]'  lines",
    ]


def test_a_value_far_out_is_named_beside_the_verdict():
    conclusion, _ = page("tests/data/files/missing_code.csv").split("The file “", 1)
    assert "-999 in curve 'c0' (line 2) at grid point 1" in conclusion


def test_a_stretch_is_tested_alone_and_the_page_says_what_it_tested(tmp_path):
    values = np.random.default_rng(0).normal(size=(60, 11))
    values[30:, 0] *= 9
    frame = pd.DataFrame(values, columns=range(0, 101, 10)).assign(group=np.repeat(["a", "b"], 30))
    frame.to_csv(path := tmp_path / "gait.csv", index=False)
    whole = page(path, axis_names=["per cent", "angle"], real_resamples=199)
    assert "p = 0.005, at the 5% level; no smaller p is possible" in whole
    assert "Their spread differs at per cent 0." in whole
    assert "With 199 resamples, this gave p = 0.005, the smallest that they allow." in whole
    answer, rest = page(path, between=[10, 90], seed=7).split("\n", 1)
    assert answer.startswith("There is no clear evidence")
    assert "60 curves on 9 grid points from 10 to 90, in the groups “a” (30) and “b” (30)" in answer
    for words in (
        "arXiv:1609.04232",
        "stretch from 10 to 90",
        "999 resamples",
        "the seed 7",
        "ecfpaper 0.",
    ):
        assert words in rest
    assert "the smallest that they allow" not in rest


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("between=[9, 3]", "the stretch from 9 to 3 is reversed"),
        ("between=[30, 40]", "the stretch from 30 to 40 is empty"),
        ("between=5", "the two ends of a stretch"),
    ],
)
def test_a_bad_stretch_is_refused_before_anything_is_built(given, cause):
    with pytest.raises(UserError, match=cause):
        read(resolve({"data": "data/example.csv"} | parse_config([given])))


def test_the_text_the_table_and_the_figure_have_the_wider_group_on_top():
    values = np.random.default_rng(0).normal(size=(90, 3)) * np.repeat([1, 6, 2], 30)[:, None]
    curves = Curves(values, np.arange(3), np.repeat(list("abc"), 30))
    bands = spread.bands_of(curves, 0.05, 999, seed=0)
    pairs = [("b", "a"), ("b", "c"), ("c", "a")]
    assert [band.groups for band in spread.most_telling(bands)] == pairs
    assert list(spread.as_table(bands)[["Varies more", "Than"]].itertuples(index=False)) == pairs
    exported = spread.as_frame(bands).query("group == 'b' and over == 'a'")
    np.testing.assert_allclose(
        exported["ratio"], values[30:60].std(axis=0) / values[:30].std(axis=0)
    )
    assert (exported["low"] < exported["ratio"]).all()


def test_the_sentence_that_gives_a_band_says_if_it_holds_one_although_the_test_rejects():
    a = np.random.default_rng(0).normal(size=(60, 1)) * [1, 1]
    assert "), but that band holds 1" in conclude(a, a * [1, -1])
    assert "that band holds 1" not in conclude(a, a[::-1] * 5) + conclude(a, a[::-1])


def test_small_groups_are_also_asked_whether_one_varies_more_throughout():
    values = np.random.default_rng(0).normal(size=(20, 30))
    curves = Curves(
        values * np.repeat([1, 2], 10)[:, None], np.arange(30), np.repeat(["a", "b"], 10)
    )
    assert checks.throughout(curves, 0.05, 199, seed=0) == []
    small = Curves(curves.values[5:15], curves.grid, curves.groups[5:15])
    assert "Yes: the curves of “b”" in " ".join(checks.throughout(small, 0.05, 199, seed=0))
    alike = Curves(values[5:15], curves.grid, small.groups)
    assert "no clear evidence" in " ".join(checks.throughout(alike, 0.05, 199, seed=0))
