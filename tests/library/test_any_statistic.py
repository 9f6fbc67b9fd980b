"""The plain statistics, and `covariance_test`."""

import numpy as np
import pandas as pd
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

from ecfpaper import covariance_test, l2_test, read_curves, rejection_rates, statistics, sup_test
from ecfpaper._null.resampling import _thread_pools

pytestmark = pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")
A, B = plain.random_samples((12, 14), 6, 0)
shapes = (
    st.lists(st.integers(2, 9), min_size=2, max_size=4),
    st.integers(1, 12),
    st.integers(0, 999),
)


def centred(samples):
    return [sample - sample.mean(axis=0) for sample in samples]


def test_the_growth_data_give_the_values_of_other_implementations():
    growth = read_curves("data/growth.csv")
    groups = centred(growth.values[growth.groups == name] for name in set(growth.groups))
    weight = 38 * 53 / 91
    # The two distances are those of the R package fdcov 1.1.0.
    assert statistics.square_root(*groups) == pytest.approx(weight * 8.772079317**2, rel=1e-9)
    assert statistics.procrustes(*groups) == pytest.approx(weight * 7.801636704**2, rel=1e-9)
    assert statistics.f_max(*groups) == pytest.approx(5.343566217, rel=1e-9)


@given(*shapes)
def test_the_short_cuts_equal_the_definitions(sizes, points, seed):
    groups = centred(plain.random_samples(sizes, points, seed))
    free = np.array(sizes) - 1
    covariances = [v.T @ v / m for v, m in zip(groups, free, strict=True)]
    roots = [(v * np.sqrt(abs(w))) @ v.T for w, v in map(np.linalg.eigh, covariances)]
    straight = rotated = 0
    for i, j in zip(*np.triu_indices(len(sizes), 1), strict=True):
        weight = free[i] * free[j] / free.sum()
        turn = linalg.orthogonal_procrustes(roots[i], roots[j])
        straight += weight * np.sum((roots[i] - roots[j]) ** 2)
        rotated += weight * np.sum((roots[i] @ turn[0] - roots[j]) ** 2)
    assert statistics.square_root(*groups) == pytest.approx(straight, rel=1e-5)
    assert statistics.procrustes(*groups) == pytest.approx(rotated, rel=1e-5)
    mean = np.average(roots, axis=0, weights=free)
    peak = np.tensordot(free, (np.array(roots) - mean) ** 2, 1).max()
    assert statistics.max_of_roots(*groups) == pytest.approx(peak, rel=1e-5)
    sse = sum(
        (np.outer(c, c) - g) ** 2 for v, g in zip(groups, covariances, strict=True) for c in v
    )
    ratios = plain.ssb(groups) / (len(sizes) - 1) / (sse / free.sum())
    assert statistics.f_max(*groups) == pytest.approx(ratios.max())


@given(*shapes, st.booleans())
def test_the_papers_statistics_get_the_p_values_of_the_fast_tests(sizes, points, seed, paired):
    samples = plain.random_samples(sizes, points, seed)
    draws = {"n_resamples": 30, "rng": seed}
    draws["subjects"] = [np.arange(size) % 5 for size in sizes] if paired else None
    for statistic, test in [(statistics.t_max, sup_test), (statistics.l2, l2_test)]:
        slow = covariance_test(*samples, statistic=statistic, **draws)
        fast = test(*samples, method="robust", **draws)
        assert (slow.pvalue, slow.design) == (fast.pvalue, fast.design)
        assert slow.statistic == pytest.approx(fast.statistic)
        assert slow.critical_value(0.2) == pytest.approx(fast.critical_value(0.2))


def test_a_statistic_sees_the_datas_units_and_may_be_negative_or_spoil_its_input():
    def spoiling(*residuals):
        value = statistics.t_max(*residuals)
        residuals[0][:] = 0
        return -1 / value

    frame = pd.DataFrame(np.vstack([A[:3], B[:3]]) * 1000).assign(kind=list("aaabbb"))
    draws = {"groups": "kind", "n_resamples": 99, "rng": 0}
    ours = covariance_test(frame, statistic=spoiling, **draws)
    fast = sup_test(frame, method="robust", **draws)
    assert (ours.pvalue, ours.statistic) == (fast.pvalue, pytest.approx(-1 / fast.statistic))
    assert "(spoiling)" in str(ours)


@pytest.mark.parametrize(
    ("statistic", "message"),
    [
        (statistics.ssb, r"ssb must return one real number.*array of shape \(6, 6\)"),
        (lambda *v: None, "returned None"),
        (lambda *v: 1j, "returned 1j"),
        (lambda *v: np.nan, "NaN for the data"),
        (lambda a, b: 1 if np.allclose(a, A - A.mean(axis=0)) else np.nan, "NaN for a resample"),
        ("t_max", "must be a function"),
    ],
)
def test_a_bad_statistic_gets_a_clear_error(statistic, message):
    with pytest.raises(ValueError, match=message):
        covariance_test(A, B, statistic=statistic, rng=0)


@given(*shapes)
def test_the_permutation_is_the_papers_on_the_same_resamples(sizes, points, seed):
    samples = plain.random_samples(sizes, points, seed)
    draws = {"method": "permutation", "n_resamples": 30, "rng": seed}
    for statistic, test in [(statistics.t_max, sup_test), (statistics.l2, l2_test)]:
        slow, fast = (
            covariance_test(*samples, statistic=statistic, **draws),
            test(*samples, **draws),
        )
        assert (slow.pvalue, slow.method) == (fast.pvalue, "permutation")
        assert slow.null_distribution == pytest.approx(fast.null_distribution, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "bootstrap"}, "unknown method 'bootstrap'"),
        ({"method": "permutation", "subjects": np.arange(26) // 2}, "method='robust' only"),
    ],
)
def test_a_method_that_does_not_apply_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        covariance_test(A, B, statistic=statistics.t_max, **options)


@pytest.mark.parametrize("method", ["robust", "permutation"])
@pytest.mark.parametrize("sizes", [(30, 30), (5, 25)])
def test_rounding_errors_are_no_evidence(method, sizes):
    def difference_of_means(a, b):
        return np.sum((a.mean(axis=0) - b.mean(axis=0)) ** 2)

    rng, rejections = np.random.default_rng(0), 0
    for _ in range(200):
        samples = [3 + rng.standard_normal((size, 20)).cumsum(axis=1) for size in sizes]
        options = {"method": method, "n_resamples": 39, "rng": rng}
        rejections += (
            covariance_test(*samples, statistic=difference_of_means, **options).pvalue <= 0.05
        )
    assert rejections <= stats.binom(200, 0.05).ppf(0.999)


@given(st.lists(st.integers(3, 9), min_size=2, max_size=4), st.integers(0, 999))
def test_dispersion_on_one_point_is_brown_and_forsythes_statistic(sizes, seed):
    samples = plain.random_samples(sizes, 1, seed)
    expected = stats.levene(*(sample[:, 0] for sample in samples), center="median").statistic
    assert statistics.dispersion(*centred(samples)) == pytest.approx(expected)


def test_dispersion_is_an_analysis_of_variance_of_distances():
    distances = [np.linalg.norm(one - np.median(one, axis=0), axis=1) for one in (A, B)]
    expected = stats.f_oneway(*distances).statistic
    assert statistics.dispersion(*centred([A, B])) == pytest.approx(expected)


def test_dispersion_finds_nothing_in_groups_of_two():
    samples = A[:2], A[2:4], A[4:6], 9 * B[:2]
    assert (
        covariance_test(*samples, statistic=statistics.dispersion, n_resamples=99, rng=0).pvalue
        > 0.9
    )


@pytest.mark.parametrize("name", sorted(set(statistics.__all__) - {"ssb"}))
@pytest.mark.parametrize("subjects", [None, np.arange(26) // 3])
def test_many_resamples_at_once_give_what_one_at_a_time_does(name, subjects):
    how = {"statistic": getattr(statistics, name), "subjects": subjects, "n_resamples": 50}
    at_once, singly = (covariance_test(A, B, vectorized=v, rng=0, **how) for v in (None, False))
    np.testing.assert_allclose(at_once.null_distribution, singly.null_distribution, rtol=1e-9)
    assert at_once.pvalue == singly.pvalue


def test_a_statistic_that_is_not_vectorized_after_all_is_caught():
    with pytest.raises(ValueError, match="one real number for each resample"):
        covariance_test(A, B, statistic=lambda a, b: np.var(a), vectorized=True)


def test_blas_has_one_thread_for_the_resamples_and_then_its_own_again():
    def threads(*_):
        return max(pool["num_threads"] for pool in numpys.info())

    numpys = _thread_pools().select(user_api="blas")
    if not numpys.info():
        pytest.skip("this BLAS has no threads to control")
    with numpys.limit(limits=2):
        result = covariance_test(A, B, statistic=threads, n_resamples=3, rng=0)
        assert (list(result.null_distribution), threads()) == ([1, 1, 1], 2)
        tests = {"one thread": lambda *_, **__: float(threads() != 1)}
        assert rejection_rates(lambda _: (A, B), 1, tests=tests) == {"one thread": 1}
        assert threads() == 2


@pytest.mark.parametrize("kind", [int, np.float32])
@pytest.mark.parametrize("name", statistics.__all__)
def test_a_batch_may_be_of_any_kind_of_number(name, kind):
    halves = np.random.default_rng(0).integers(-9, 9, size=(2, 5, 3, 8))
    groups, statistic = np.concatenate([halves, -halves], axis=2), getattr(statistics, name)
    found, expected = statistic(*groups.astype(kind)), statistic(*groups.astype(float))
    np.testing.assert_allclose(found, expected, rtol=0.01, atol=1e-4)
