"""What the page on a reader's own curves concludes."""

import re
import shlex
from functools import partial

import numpy as np
import pandas as pd
import pytest
from checkout import shown
from snakemake.cli import parse_config

from ecfpaper import compare, read_curves
from replication import ROOT, UserError
from replication.own_data import read, without_the_extreme
from replication.settings import resolve
from replication.steps.kernel import execute


def page(path, **parameters):
    source = ROOT / "notebooks/10_own_data.ipynb"
    return shown(execute(source, {"data": str(path), **parameters}))


def test_repeated_ids_are_refused_until_the_subject_is_named(tmp_path):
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
    with pytest.raises(UserError, match="subject"):
        read(resolve({"data": str(path), "curve": "curve", "time": "time $(ms)^$"}))

    text = page(path, reading={"curve": "curve", "time": "time $(ms)^$"}, subject="subject")
    rested, tired = frame[frame["time $(ms)^$"] == 20].groupby("group")["angle"].std()
    assert text.startswith("The groups differ")
    for words in (
        "at least at time $(ms)^$ 20",
        f"“tired” is up to {tired / rested:.1f} times that of “rested”",
        "each subject's mean is taken off. The groups differ",
        "Without the most extreme subject, “p",
        "came from 8 subjects",
    ):
        assert words in text


def test_successive_days_get_no_verdict_until_they_are_called_independent(tmp_path):
    walks = np.random.default_rng(0).normal(size=(40, 4)).cumsum(axis=0)
    pd.DataFrame(walks).assign(group=np.repeat(["a", "b"], 20)).to_csv(
        path := tmp_path / "days.csv", index=False
    )
    text = page(path)
    assert text.startswith("No verdict")
    assert "the setting subject=False" in text
    assert "p =" not in text
    assert "p =" in page(path, subject=False)


def test_every_figure_shows_names_in_another_script(tmp_path, chinese_font):
    curves = np.random.default_rng(0).normal(size=(40, 4))
    pd.DataFrame(curves).assign(group=["对照", "实验"] * 20).to_csv(
        path := tmp_path / "names.csv", index=False
    )
    text = page(path)
    assert "对照" in text
    assert "missing from font" not in text


def test_a_verdict_that_hangs_on_one_curve_names_it():
    values = np.random.default_rng(0).normal(size=(60, 3))
    values[7] = 11, 12, 13
    frame = pd.DataFrame(values).assign(id=[f"c{at}" for at in range(60)], group=list("ab") * 30)
    curves, test = read_curves(frame), partial(compare, method="rotation", n_resamples=199, rng=0)
    said = without_the_extreme(curves, test(curves), test, scaled=False)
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
def test_the_readers_arguments_work_as_settings(name, advice, shape):
    file = {"data": f"tests/data/files/{name}"}
    with pytest.raises(UserError) as caught:
        read(resolve(file))
    assert advice.strip("'").split("=")[0] + "=" in str(caught.value)
    assert read(resolve(file | follow(advice))).values.shape == shape


def test_each_file_is_a_group(tmp_path):
    for name, rows in pd.read_csv("data/example.csv").groupby("group"):
        rows.drop(columns="group").to_csv(tmp_path / f"{name}.csv", index=False)
    files = [str(tmp_path / f"{name}.csv") for name in ("control", "high dose")]
    text = page(files[0], data=files)
    assert re.search(r"“high dose” is up to [\d.]+ times", text)
    assert "The files “control.csv” and “high dose.csv” give 60 curves" in text
    with pytest.raises(UserError, match="no groups to compare"):
        read(resolve({"data": files[0], "group": "false"}))


def test_a_stretch_is_tested_alone_and_the_page_says_what_it_tested(tmp_path):
    values = np.random.default_rng(0).normal(size=(60, 11))
    values[30:, 0] *= 9
    frame = pd.DataFrame(values, columns=range(0, 101, 10)).assign(group=np.repeat(["a", "b"], 30))
    frame.to_csv(path := tmp_path / "gait.csv", index=False)
    whole = page(path, axis_names=["per cent", "angle"], real_resamples=199)
    assert "differ in spread at least at per cent 0," in whole
    answer, rest = page(path, between=[10, 90], seed=7).split("\n", 1)
    called = compare(read_curves(path).between(10, 90), n_resamples=999, rng=7)
    assert answer == called.conclusion
    assert called.methods in rest
    assert answer.startswith("There is no clear evidence")
    assert "60 curves on 9 grid points from 10 to 90, in the groups “a” (30) and “b” (30)" in answer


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
