"""The two tests against the paper's formulas, and their invariances."""

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from ecfpaper import Design, l2_test, sup_test
from ecfpaper._null.dealing import draw_deals
from ecfpaper._null.gaussian import parametric_draws
from ecfpaper._null.pvalues import exceedance_limit

pytestmark = pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")

CALLS = [(sup_test, {"method": m}) for m in ("permutation", "bootstrap", "parametric", "rotation")]
CALLS += [(l2_test, {"method": m}) for m in ("permutation", "naive", "bias_reduced", "rotation")]
CALLS += [(l2_test, {"recenter": True})]
every_call = pytest.mark.parametrize(("test", "options"), CALLS)
data_sets = st.builds(
    plain.random_samples,
    st.lists(st.integers(2, 25), min_size=2, max_size=5),
    st.sampled_from([1, 2, 3, 7, 8, 9, 40, 135]),
    st.integers(0, 10**6),
    st.booleans(),
)


def dealt_surfaces(samples, count, seed, bootstrap=False, centre=False):
    v, sizes = plain.residuals(samples), [len(sample) for sample in samples]
    deals = draw_deals(count, len(v), np.random.default_rng(seed), bootstrap=bootstrap)
    return np.array([plain.ssb(plain.split(v[deal], sizes), centre) for deal in deals])


@given(data_sets)
def test_statistics_are_the_maximum_and_the_mean_of_ssb(samples):
    ssb, result = plain.ssb(samples), sup_test(*samples, n_resamples=1)
    assert result.statistic == pytest.approx(ssb.max(), rel=1e-9)
    assert ssb[result.location] == pytest.approx(ssb.max(), rel=1e-9)
    np.testing.assert_allclose(result.ssb(), ssb, atol=1e-10 * ssb.max())
    assert l2_test(*samples, method="naive").statistic == pytest.approx(ssb.mean(), rel=1e-8)


@given(data_sets, st.booleans())
def test_resampled_maxima_equal_the_plain_ones(samples, bootstrap):
    expected = dealt_surfaces(samples, 30, 1, bootstrap).max(axis=(1, 2))
    method = "bootstrap" if bootstrap else "permutation"
    result = sup_test(*samples, method=method, n_resamples=30, rng=1)
    np.testing.assert_allclose(result.null_distribution, expected, atol=1e-10 * expected.max())
    assert result.pvalue == plain.pvalue(plain.ssb(samples).max(), expected)


@given(data_sets, st.booleans())
def test_permuted_l2_equals_the_plain_one(samples, recenter):
    expected = dealt_surfaces(samples, 40, 1, centre=recenter).mean(axis=(1, 2))
    result = l2_test(*samples, method="permutation", recenter=recenter, n_resamples=40, rng=1)
    np.testing.assert_allclose(result.null_distribution, expected, atol=1e-9 * expected.max())
    assert result.pvalue == plain.pvalue(plain.ssb(samples).mean(), expected)


@pytest.mark.parametrize("q", [13, 61])
def test_l2_on_many_curves_equals_the_plain_one(q):
    """Enough curves for several blocks of products, or of the Gram matrix."""
    samples = Design((900, 700), 0.9, 0, q=q, points=64).sample(0)
    expected = dealt_surfaces(samples, 5, 1, centre=True).mean(axis=(1, 2))
    result = l2_test(*samples, recenter=True, n_resamples=5, rng=1)
    np.testing.assert_allclose(result.null_distribution, expected, rtol=1e-8)


@given(data_sets, st.booleans())
def test_chi_square_pvalues_follow_welch_and_satterthwaite(samples, reduced):
    result = l2_test(*samples, method="bias_reduced" if reduced else "naive")
    assert result.pvalue == pytest.approx(plain.satterthwaite(samples, reduced), abs=1e-8)
    assert result.null_distribution is None
    assert result.pvalue_error == 0


def test_weights_integrate_an_uneven_grid():
    samples, grid = plain.random_samples((9, 12), 6, 0), np.array([0, 1, 2, 5, 9, 20.0])
    integral = integrate.trapezoid(integrate.trapezoid(plain.ssb(samples), grid), grid) / 20**2
    weights = np.array([0.5, 1, 2, 3.5, 7.5, 5.5])
    for given_weights in ("trapezoid", weights, 1e9 * weights):
        result = l2_test(*samples, method="naive", grid=grid, weights=given_weights)
        assert result.statistic == pytest.approx(integral)
        assert result.pvalue == pytest.approx(plain.satterthwaite(samples, False, weights / 20))
    null = dealt_surfaces(samples, 20, 1) @ weights @ weights / 20**2
    permuted = l2_test(*samples, method="permutation", weights=weights, n_resamples=20, rng=1)
    np.testing.assert_allclose(permuted.null_distribution, null)


def test_deals_are_uniform():
    rng = np.random.default_rng(0)
    for bootstrap, outcomes in [(False, 6), (True, 27)]:
        counts = np.unique(
            draw_deals(9000, 3, rng, bootstrap=bootstrap), axis=0, return_counts=True
        )[1]
        assert len(counts) == outcomes
        assert stats.chisquare(counts).pvalue > 1e-3


def test_parametric_draws_have_the_covariance_of_2_14():
    rng = np.random.default_rng(0)
    factor = rng.normal(size=(3, 4))
    gamma, w = factor.T @ factor, factor.T @ parametric_draws(200_000, 3, 3, rng) @ factor
    varpi = np.einsum("ac,bd->abcd", gamma, gamma) + np.einsum("ad,cb->abcd", gamma, gamma)
    first, second = w.reshape(-1, 2, 16).swapaxes(0, 1)
    expected = varpi.reshape(16, 16)
    error = np.sqrt(2 * np.outer(np.diag(expected), np.diag(expected)) / len(w))
    assert np.all(np.abs(first.T @ first / len(w) - expected) < 4.5 * error)
    assert np.all(np.abs(first.T @ second / len(w)) < 4.5 * error)


def test_parametric_null_is_the_law_of_2_15():
    samples = plain.random_samples((8, 9, 7), 3, 0)
    gamma = np.cov(plain.residuals(samples).T, ddof=3)
    varpi = np.einsum("ac,bd->abcd", gamma, gamma) + np.einsum("ad,cb->abcd", gamma, gamma)
    w = np.random.default_rng(1).multivariate_normal(np.zeros(9), varpi.reshape(9, 9), (20_000, 2))
    null = sup_test(*samples, method="parametric", n_resamples=20_000, rng=2).null_distribution
    assert stats.ks_2samp(null, (w**2).sum(axis=1).max(axis=1)).pvalue > 1e-3


@pytest.mark.parametrize(("test", "summary"), [(sup_test, np.max), (l2_test, np.mean)])
def test_rotation_null_is_that_of_rotated_curves(test, summary):
    samples, rng = plain.random_samples((4, 6, 3), 5, 0), np.random.default_rng(1)
    _, strengths, axes = np.linalg.svd(plain.residuals(samples), full_matrices=False)
    expected = []
    for turn in stats.ortho_group.rvs(10, size=4000, random_state=rng):
        groups = plain.split(turn[:, :5] @ (strengths[:, None] * axes), (3, 5, 2))
        padded = [np.vstack([group, np.zeros(5)]) for group in groups]
        expected.append(summary(plain.ssb(padded, centre=False)))
    null = test(*samples, method="rotation", n_resamples=4000, rng=2).null_distribution
    assert stats.ks_2samp(null, expected).pvalue > 1e-3


@every_call
@pytest.mark.parametrize(
    "change",
    [
        lambda x, i: x * 1e-30,
        lambda x, i: x * 1e30,
        lambda x, i: x + 1e6,
        lambda x, i: x + i * np.arange(30),
    ],
    ids=["tiny", "huge", "shifted", "group means"],
)
def test_pvalues_ignore_scale_and_means(test, options, change):
    samples = Design((12, 15, 9), 0.1, 1, points=30).sample(0)
    changed = [change(sample, i) for i, sample in enumerate(samples)]
    before, after = (test(*s, n_resamples=199, rng=1, **options).pvalue for s in (samples, changed))
    assert after == pytest.approx(before, rel=1e-6)


@every_call
def test_order_of_groups_and_rows_does_not_matter(test, options):
    samples, rng = Design((12, 15, 9), 0.5, 0.5, q=7, points=14).sample(0), np.random.default_rng(1)
    one = test(*samples, n_resamples=3999, rng=2, **options)
    other = test(*(rng.permutation(s) for s in samples[::-1]), n_resamples=3999, rng=3, **options)
    assert other.statistic == pytest.approx(one.statistic)
    assert (
        abs(other.pvalue - one.pvalue) <= 4 * np.hypot(one.pvalue_error, other.pvalue_error) + 1e-10
    )


@every_call
def test_integers_work_and_inputs_stay_as_they_were(test, options):
    samples = list(np.random.default_rng(0).integers(0, 255, (2, 8, 5), np.uint8))
    floats = [sample.astype(float) for sample in samples]
    for sample in samples + floats:
        sample.flags.writeable = False
    whole, real = (test(*s, n_resamples=99, rng=1, **options) for s in (samples, floats))
    assert (whole.statistic, whole.pvalue) == (real.statistic, real.pvalue)


@pytest.mark.parametrize(("test", "options"), CALLS)
def test_equal_covariances_give_a_pvalue_of_one(test, options):
    sample = plain.random_samples((3,), 4, 0)[0]
    assert test(sample, sample + 0.1, n_resamples=199, rng=0, **options).pvalue == pytest.approx(1)


@every_call
def test_the_critical_value_gives_the_decision_of_the_pvalue(test, options):
    result = test(
        *Design((12, 15), 0.5, 0.5, points=10).sample(3), n_resamples=500, rng=0, **options
    )
    assert result.statistic > result.critical_value(result.pvalue * 1.001)
    assert result.statistic <= result.critical_value(result.pvalue * 0.999)


def test_too_few_resamples_have_no_finite_critical_value():
    assert (
        sup_test(*plain.random_samples((5, 5), 3, 0), n_resamples=9).critical_value(0.05) == np.inf
    )


@given(st.integers(1, 2000), st.sampled_from([0.001, 0.01, 0.05, 0.07, 0.1, 0.29]))
def test_the_exceedance_limit_is_the_first_count_that_does_not_reject(resamples, alpha):
    limit = exceedance_limit(alpha, resamples)
    assert limit / (resamples + 1) <= alpha < (limit + 1) / (resamples + 1)
