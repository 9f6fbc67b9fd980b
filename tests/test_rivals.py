"""The comparison of statistics."""

import numpy as np
import pandas as pd
import pytest

from ecfpaper import statistics
from replication.run import Run
from replication.settings import resolve
from replication.studies.rivals import draws, frames, words


@pytest.mark.parametrize("name", ["T_max", "Procrustes"])
def test_stopping_early_changes_no_decision(name):
    test, decisions = draws.TESTS[name], []
    for groups, seed in draws.data_sets("Table 1, ρ = 0.5", 40, 0):
        decisions.append(test(*groups, n_resamples=99, rng=seed).pvalue <= 0.05)
        assert draws.rejects(test, groups, 99, 0.05, seed) == decisions[-1]
    assert 0 < sum(decisions) < 40


def test_a_readers_statistic_meets_the_same_data_sets_and_resamples():
    settings = resolve({"study_replications": 10, "real_resamples": 99}) | {"nox": False}
    theirs = Run(settings).frame("rivals").query("statistic == 'T_max'")
    assert frames.rates_of(statistics.t_max, settings)["rate"].tolist() == theirs["rate"].tolist()


def test_only_the_quiet_stretch_differs():
    groups = zip(*(one for one, _ in draws.data_sets("Quiet stretch", 200, 0)), strict=True)
    first, _, last = (np.vstack(group).std(axis=0) for group in groups)
    np.testing.assert_allclose(last / first, [2] * 3 + [1] * 11, rtol=0.06)


def test_a_winner_is_named_only_beyond_chance():
    frame = pd.DataFrame({"statistic": ["a", "b", "c"], "rate": [50, 45, 30], "error": 3})
    assert words.leaders(frame.assign(case="Quiet stretch")) == {"Quiet stretch": ["a", "b"]}
