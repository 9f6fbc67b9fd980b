"""The study of the level, against a separate implementation."""

import numpy as np
import pandas as pd
import pytest

from ecfpaper import l2_test, sup_test
from replication import ROOT, datasets
from replication.frames import read_frame
from replication.settings import resolve
from replication.steps.jobs import Rehearsal
from replication.studies import level

COMMITTED = read_frame(ROOT / "paper/tables/level.csv")


def test_the_committed_rates_are_those_of_the_separate_implementation():
    expected = pd.read_csv(ROOT / "tests/data/expected_level.csv")
    both = expected.melt(["curves", "sizes"], var_name="method").dropna().merge(COMMITTED)
    share = (both["value"] + both["rate"]) / 200
    # It made 1,000 runs at the least.
    error = 100 * np.sqrt(share * (1 - share) * (1 / both["replications"] + 1 / 1000))
    assert len(both) == 77
    assert ((both["rate"] - both["value"]) / error).abs().max() <= 4


def test_todays_code_gives_a_committed_row():
    task = Rehearsal(resolve({}) | {"nox": False}).requests(level.level)[0][0]
    rates = [count / 10 for count in task.compute().values()]
    assert rates == pytest.approx(COMMITTED["rate"][:5].tolist())


def test_repeated_curves_share_seven_tenths_of_their_variance():
    groups, subjects = level.repeated(np.random.default_rng(0), [9000, 9000], each=1)
    assert subjects.tolist() == list(range(9000)) * 2
    assert np.corrcoef(groups[0][:, 3], groups[1][:, 3])[0, 1] == pytest.approx(0.7, abs=0.02)


def test_gaussian_curves_have_exactly_the_real_ones_covariance():
    (real, gaussian), _ = level.unlike(np.random.default_rng(0), [200_000, 200_000], "growth")
    np.testing.assert_allclose(np.cov(real.T), np.cov(gaussian.T), rtol=0.03)


def test_the_station_left_out_is_prince_rupert():
    stations = pd.read_csv(ROOT / "data/canadian_weather_precip.csv", index_col="day")
    assert stations.columns[level.PRINCE_RUPERT] == stations.mean().idxmax() == "Pr. Rupert"


def test_an_example_is_dealt_whole_and_its_residuals_have_no_means_left():
    source = {"data": "growth", "interval": "whole"}
    rng, growth = np.random.default_rng(0), datasets.load("growth").values
    curves, _ = level.example(rng, [39, 54], residuals=False, **source)
    assert sorted(np.vstack(curves).tolist()) == sorted(growth.tolist())
    residuals, _ = level.example(rng, [39, 54], residuals=True, **source)
    within = 38 * growth[:39].var(axis=0, ddof=1) + 53 * growth[39:].var(axis=0, ddof=1)
    np.testing.assert_allclose(np.sum(np.vstack(residuals) ** 2, axis=0), within)


@pytest.mark.parametrize(
    ("draw", "case"),
    [
        (level.example, {"data": "temperature", "interval": "summer", "residuals": False}),
        (level.split, {"data": "rain"}),
        (level.repeated, {"each": 1, "spread": 1.3}),
    ],
)
@pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")
def test_the_fast_path_decides_as_the_librarys_tests_do_and_uses_the_same_numbers(draw, case):
    source, fast, plain = (np.random.default_rng(0) for _ in range(3))
    outcomes = set()
    for _ in range(25):
        groups, subjects = drawn = draw(source, [17, 17], **case)
        options = {"n_resamples": 99, "rng": plain}
        tests = [
            sup_test(*groups, method="permutation", **options),
            sup_test(*groups, method="bootstrap", **options),
            sup_test(*groups, method="robust", subjects=subjects, **options),
            l2_test(*groups, method="robust", subjects=subjects, **options),
            sup_test(*groups, standardize=True, subjects=subjects, **options),
        ]
        expected = [test.pvalue <= 0.15 for test in tests]
        assert list(level.decisions(drawn, 99, 0.15, fast).values()) == expected
        outcomes |= set(expected)
    assert outcomes == {True, False}
    assert fast.random() == plain.random()
