"""The page's check for curves that follow one another."""

import numpy as np
import pandas as pd
import pytest
from checkout import shown

from ecfpaper import Curves
from replication import ROOT, datasets
from replication.steps.kernel import execute
from replication.studies import level
from replication.studies.own_data.dependence import caution, dependence


def series(rng, correlation, size=25, run_length=1):
    groups, subjects = level.successive(rng, [size, size], correlation, run_length)
    return Curves(np.vstack(groups), np.arange(14), np.repeat(["a", "b"], size), subjects=subjects)


def share_flagged(draw, count):
    rng = np.random.default_rng(0)
    return np.mean([dependence(draw(rng), seed) is not None for seed in range(count)])


def test_the_series_has_its_correlation_and_a_constant_variance():
    values = series(np.random.default_rng(0), 0.56, size=20_000).values
    assert np.corrcoef(values[:-1, 3], values[1:, 3])[0, 1] == pytest.approx(0.56, abs=0.02)
    independent = series(np.random.default_rng(1), 0, size=20_000).values
    np.testing.assert_allclose(values.var(axis=0), independent.var(axis=0), rtol=0.05)


@pytest.mark.parametrize("size", [2, 8, 25, 100])
def test_it_seldom_fires_on_independent_curves(size):
    assert share_flagged(lambda rng: series(rng, 0, size), 300) <= 0.03


@pytest.mark.parametrize("correlation", [0.56, -0.56])
def test_it_nearly_always_fires_from_25_curves_a_group(correlation):
    assert share_flagged(lambda rng: series(rng, correlation), 100) >= 0.95


def test_calm_and_restless_spells_are_noticed():
    curves = series(np.random.default_rng(0), 0, size=56)
    curves.values[np.arange(112) // 14 % 2 == 0] *= 3
    assert "calm and restless spells" in caution(curves, 0)


def test_the_temperatures_have_the_correlation_of_a_separate_implementation():
    assert dependence(datasets.load("temperature"), 0) == (pytest.approx(0.40, abs=0.005), False)
    assert dependence(datasets.load("growth"), 0) is None


def test_the_caution_stands_beside_the_conclusion_until_weeks_are_the_subjects(tmp_path):
    curves = series(np.random.default_rng(0), 0.56, size=56, run_length=7)
    frame = pd.DataFrame(curves.values).assign(group=curves.groups)
    source = ROOT / "notebooks/10_own_data.ipynb"
    frame.to_csv(path := tmp_path / "days.csv", index=False)
    beside = shown(execute(source, {"data": str(path)})).splitlines()[1]
    assert beside.startswith("Caution: in the file's order, neighbouring curves are alike")
    frame.assign(week=curves.subjects).to_csv(path, index=False)
    assert "Caution" not in shown(execute(source, {"data": str(path), "subject": "week"}))
