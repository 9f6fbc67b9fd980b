"""What the page on a reader's own curves concludes."""

import numpy as np
import pandas as pd
import pytest
from checkout import shown

from ecfpaper import Curves, sup_test
from replication import ROOT, UserError
from replication.settings import resolve
from replication.steps.kernel import execute
from replication.studies.own_data import conclusion


def page(path, **parameters):
    source = ROOT / "notebooks/10_own_data.ipynb"
    return shown(execute(source, {"data": str(path), **parameters}))


def test_repeated_ids_get_no_verdict_until_the_subject_is_named(tmp_path):
    rng = np.random.default_rng(0)
    rows = [
        (f"p{subject}", f"t{trial}", group, time, value)
        for subject in range(8)
        for trial in range(3)
        for group, spread in [("rested", 1), ("tired", [1, 1, 6, 1])]
        for time, value in zip([0, 10, 20, 30], rng.normal(size=4) * spread, strict=True)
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
        f"“tired” varies more, {tired / rested:.1f} times as much as “rested”",
        "compared within subjects",
        "The paper's own test, which takes every curve for a new subject, gives p =",
        "only 8 subjects",
    ):
        assert words in text


def conclude(a, b):
    curves = Curves(np.vstack([a, b]), np.arange(a.shape[1]), np.repeat(["a", "b"], len(a)))
    result = sup_test(curves, method="robust", n_resamples=999, rng=0)
    said = conclusion.verdict(result, 0.05) + conclusion.how(curves, result, 0.05)
    return " ".join(said + conclusion.basis(curves, result, result, False))


def test_a_difference_in_correlation_is_not_called_one_in_spread():
    a = np.random.default_rng(0).normal(size=(60, 1)) * [1, 1]
    text = conclude(a, a * [1, -1])
    assert "how the values at grid point 0 and at grid point 1 move together" in text
    assert "varies more" not in text


def test_small_groups_are_told_of_caution_and_rotation():
    text = conclude(*np.random.default_rng(0).normal(size=(2, 9, 3)))
    for words in ("no clear evidence", "Chance alone", "only 9 curves", "method=rotation"):
        assert words in text
    assert "cautious" not in conclude(*np.random.default_rng(0).normal(size=(2, 10, 3)))


def test_the_settings_keep_subjects_to_the_robust_test():
    assert resolve({"data": "x.csv", "subject": "false"})["subject"] is False
    for setting in ({"subject": "id"}, {"standardize": True}):
        with pytest.raises(UserError, match="set method=robust"):
            resolve({"data": "x.csv", "method": "permutation"} | setting)
