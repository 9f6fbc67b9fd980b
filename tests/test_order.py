"""What `compare` does about curves that follow one another."""

import numpy as np
import pytest

from ecfpaper import Curves, compare
from replication import datasets
from replication.engine import serial_correlation
from replication.studies import level


def series(rng, correlation, size=25, run_length=1):
    groups, subjects = level.successive(rng, [size, size], correlation, run_length)
    return Curves(np.vstack(groups), np.arange(14), np.repeat(["a", "b"], size), subjects=subjects)


def verdicts(correlation, size, count, **arguments):
    rng = np.random.default_rng(0)
    curves = (series(rng, correlation, size) for _ in range(count))
    return [compare(one, n_resamples=99, rng=rng, **arguments).differ for one in curves]


def test_the_series_has_its_correlation_and_a_constant_variance():
    values = series(np.random.default_rng(0), 0.56, size=20_000).values
    assert np.corrcoef(values[:-1, 3], values[1:, 3])[0, 1] == pytest.approx(0.56, abs=0.02)
    independent = series(np.random.default_rng(1), 0, size=20_000).values
    np.testing.assert_allclose(values.var(axis=0), independent.var(axis=0), rtol=0.05)


@pytest.mark.parametrize("size", [8, 25])
def test_independent_curves_seldom_lose_their_verdict(size):
    assert verdicts(0, size, 300).count(None) <= 0.04 * 300


def test_runs_keep_successive_days_from_a_false_verdict():
    unasked = verdicts(0.56, 56, 150)
    assert unasked.count(True) <= 15
    assert unasked.count(None) <= 5
    assert verdicts(0.56, 56, 150, subjects=False).count(True) >= 25


def test_the_runs_are_stated_and_can_be_declined():
    result = compare(series(np.random.default_rng(0), 0.56, 56), n_resamples=199, rng=0)
    assert "were kept together" in result.conclusion
    assert "subjects=False" in result.conclusion
    assert "were resampled as wholes" in result.methods


def test_a_weak_correlation_of_rough_curves_is_allowed_for():
    noise = np.random.default_rng(0).normal(size=(113, 24))
    days = noise[1:] + 0.28 * noise[:-1]  # whose correlation is 0.26
    assert "were kept together" in compare(days[:56], days[56:], n_resamples=99, rng=0).conclusion


def test_too_few_runs_give_no_verdict_and_no_pvalue():
    curves = series(np.random.default_rng(0), 0.8, 25)
    result = compare(curves, n_resamples=199, rng=0)
    assert result.differ is None
    assert np.isnan([result.pvalue, *result.pairs["pvalue"], *result.bands["low"]]).all()
    assert result.conclusion.startswith("No verdict can be given: a group has too few curves")
    assert "p =" not in result.conclusion + result.methods
    assert compare(curves, n_resamples=199, rng=0, subjects=False).differ is not None


def test_calm_and_restless_spells_are_noticed():
    curves = series(np.random.default_rng(0), 0, size=56)
    curves.values[np.arange(112) // 14 % 2 == 0] *= 3
    assert "calm and restless spells" in compare(curves, n_resamples=99, rng=0).conclusion


def test_weeks_as_the_subjects_need_no_further_runs():
    weeks = series(np.random.default_rng(0), 0.56, size=56, run_length=7)
    result = compare(weeks, n_resamples=99, rng=0)
    assert "In the order given" not in result.conclusion
    assert "16 subjects" in result.methods


def test_the_temperatures_have_the_correlation_of_a_separate_implementation():
    assert serial_correlation(datasets.load("temperature")) == pytest.approx(0.40, abs=0.005)
    assert serial_correlation(datasets.load("growth")) == pytest.approx(-0.09, abs=0.005)
