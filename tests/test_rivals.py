"""The comparison of statistics."""

from functools import partial

import numpy as np
import pytest

from ecfpaper import covariance_test, l2_test, statistics
from replication.run import Run
from replication.settings import resolve
from replication.studies import rivals


@pytest.mark.parametrize(
    "case", ["Table 1, ρ = 0.5", "Table 2, ρ = 0.1", "Quiet stretch", "Groups of five, one doubled"]
)
def test_stopping_early_decides_as_the_full_tests_do(case):
    plain = []
    for groups, seed in rivals.data_sets(case, 15, 0):
        tests = rivals.TESTS.values()
        plain.append([test(*groups, n_resamples=59, rng=seed).pvalue <= 0.05 for test in tests])
        assert rivals.all_decisions(groups, 59, 0.05, seed) == plain[-1]
    assert rivals.t_max_decisions(case, 15, 59, 0.05, 0) == [one[0] for one in plain]
    assert 0 < np.mean(plain) < 1


@pytest.mark.parametrize(
    "test",
    [
        partial(covariance_test, statistic=lambda *v: np.ptp([np.var(one) for one in v])),
        partial(covariance_test, statistic=statistics.l2, method="permutation"),
        partial(l2_test, method="naive"),
        lambda *samples, **options: l2_test(*samples, **options).pvalue,
    ],
)
def test_a_line_in_the_tests_is_enough(test, monkeypatch):
    monkeypatch.setitem(rivals.TESTS, "mine", test)
    found = (
        test(*one, n_resamples=39, rng=seed)
        for one, seed in rivals.data_sets("Table 1, ρ = 0.1", 20, 0)
    )
    expected = sum(getattr(result, "pvalue", result) <= 0.05 for result in found)
    assert 0 < rivals.compete("Table 1, ρ = 0.1", 20, 39, 0.05, 0)["mine"][-1] == expected
    assert 0 < rivals.pvalues("growth", 19, 0)["mine"] <= 1


def test_the_gap_to_the_best_has_the_error_of_paired_differences():
    settings = resolve({"study_replications": 40}) | {"nox": False}
    rows = Run(settings).frame("rivals").query("case == 'Table 1, ρ = 0.5'")
    drawn = rivals.data_sets("Table 1, ρ = 0.5", 20, settings["seed"])
    rejected = 100 * np.array([rivals.all_decisions(one, 59, 0.05, seed) for one, seed in drawn])
    gaps = rejected[:, [rejected.sum(axis=0).argmax()]] - rejected
    assert gaps.any()
    np.testing.assert_allclose(rows["behind"], gaps.mean(axis=0))
    np.testing.assert_allclose(rows["behind_error"], gaps.std(axis=0) / np.sqrt(20), atol=1e-7)


def test_only_the_quiet_stretch_differs():
    groups = zip(*(one for one, _ in rivals.data_sets("Quiet stretch", 200, 0)), strict=True)
    first, _, last = (np.vstack(group).std(axis=0) for group in groups)
    np.testing.assert_allclose(last / first, [2] * 3 + [1] * 11, rtol=0.06)


def test_one_group_of_five_has_twice_the_standard_deviation():
    drawn = [one for one, _ in rivals.data_sets("Groups of five, one doubled", 2000, 0)]
    variances = np.var(drawn, axis=2, ddof=1).mean(axis=0)
    np.testing.assert_allclose(variances[2] / variances[0], 4, rtol=0.1)


def test_a_readers_statistic_meets_t_max_on_the_same_data_sets():
    run = Run(resolve({"study_replications": 20}))
    scale, stored = rivals.trial_scale(run.settings), run.frame("rivals_trial")
    for case in rivals.CASES:
        assert stored[case].tolist() == rivals.decisions(rivals.TESTS["T_max"], case, **scale)
    assert 0 < stored.to_numpy().mean() < 1
