"""The comparison of tests."""

from functools import partial

import numpy as np
import pytest
from scipy import stats

from ecfpaper import covariance_test, l2_test, statistics
from replication.other_statistics import ranks_of_norms, studentised_maximum
from replication.studies import rivals
from replication.studies.rivals import Case

pytestmark = pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")


def residuals(*sizes):
    rng = np.random.default_rng(0)
    groups = (rng.normal(size=(size, 4)) * (1 + at) for at, size in enumerate(sizes))
    return [group - group.mean(axis=0) for group in groups]


def test_the_studentised_maximum_of_two_groups_is_the_largest_squared_welch_statistic():
    groups = residuals(7, 12)
    products = [np.einsum("js,jt->jst", v, v) for v in groups]
    variance = sum(one.var(axis=0, ddof=1) / len(one) for one in products)
    expected = (np.cov(groups[0].T) - np.cov(groups[1].T)) ** 2 / variance
    assert studentised_maximum(*groups) == pytest.approx(expected.max())


def test_the_ranks_of_norms_are_kruskal_and_walliss():
    groups = residuals(7, 12, 9)
    distances = [np.linalg.norm(v - np.median(v, axis=0), axis=1) for v in groups]
    assert ranks_of_norms(*groups) == pytest.approx(stats.kruskal(*distances).statistic)


@pytest.mark.parametrize("case", rivals.POWERS[::4])
def test_the_short_cuts_give_the_small_pvalues_of_the_full_tests(case):
    rng, tests = np.random.default_rng(0), rivals.TESTS
    drawn = [(rivals.draw(rng, case), seed) for seed in range(8)]
    full = [
        [test(*groups, n_resamples=99, rng=seed).pvalue for test in tests.values()]
        for groups, seed in drawn
    ]
    quick = rivals.pvalues_of(drawn, list(tests), 99, 0.2)
    np.testing.assert_allclose(np.minimum(quick, 0.201), np.minimum(full, 0.201))
    assert np.min(full) < 0.2 < np.max(full)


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
    for strength, least, most in [(0, 0, 4), (4, 16, 20)]:
        case = Case("scale", strength, (16, 16), rivals.MODERATE)
        counts = rivals.compete(case, list(rivals.TESTS), 20, 59, 0.05, 0)
        assert least <= counts["alone"][-1] <= most
    assert 0 < rivals.pvalues("growth", 59, 0)["mine"] <= 1


def covariances(difference, strength, curves):
    case = Case(difference, strength, (400_000, 400_000), curves)
    return [np.cov(group.T) for group in rivals.draw(np.random.default_rng(0), case)]


@pytest.mark.parametrize("curves", [rivals.SKEWED, *rivals.UNLIKE])
def test_without_a_difference_the_covariances_are_equal(curves):
    np.testing.assert_allclose(*covariances(rivals.NONE, 0, curves), atol=0.1)


def test_each_difference_is_of_its_kind():
    t = np.linspace(0, 1, 30)
    local = 1 + np.exp(-200 * (t - 0.5) ** 2)
    for difference, factor in [
        ("scale", 4),
        ("local", np.outer(local, local)),
        ("correlation", np.cos(np.pi / 2 * np.subtract.outer(t, t))),
    ]:
        usual, changed = covariances(difference, 1, rivals.MODERATE)
        np.testing.assert_allclose(changed, factor * usual, atol=0.02 * changed.max())
