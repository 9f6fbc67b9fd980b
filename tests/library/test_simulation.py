"""The model, and the fast simulation against the plain formulas on the same resamples."""

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ecfpaper import Design, rejection_rates
from ecfpaper._null.gaussian import parametric_draws
from ecfpaper._simulation.design import draw_scores, loadings
from ecfpaper._simulation.engine import Engine


def section_3_covariance(design, group):
    s, t = np.meshgrid(design.grid, design.grid)
    gamma = np.ones_like(s)
    for r in range(1, design.q // 2 + 1):
        sines, cosines = (f(2 * np.pi * r * s) * f(2 * np.pi * r * t) for f in (np.sin, np.cos))
        gamma += 2 * design.rho ** (2 * r - 1) * sines + 2 * design.rho ** (2 * r) * cosines
    step = group * design.omega
    if design.scheme == "shift":
        phi = np.sqrt(2) * (np.sin(2 * np.pi * s) + np.sin(2 * np.pi * t))
        return gamma + design.rho * (step * phi + step**2)
    bump = {
        "bump": stats.norm(scale=1 / 8).pdf,
        "printed_bump": lambda x: 2 / np.sqrt(np.pi) * np.exp(-4 * x**2),
    }[design.scheme]
    return gamma - 1 + (1 + step * bump(s)) * (1 + step * bump(t))


@pytest.mark.parametrize("scheme", ["shift", "bump", "printed_bump"])
def test_design_has_the_covariances_of_section_3(scheme):
    design = Design((10_000,) * 4, 0.5, 0.4, scheme, q=7, points=12)
    for group, (loading, sample) in enumerate(zip(loadings(design), design.sample(0), strict=True)):
        gamma = section_3_covariance(design, group)
        np.testing.assert_allclose(loading.T @ loading, gamma, atol=1e-12)
        error = np.sqrt(2 * np.outer(np.diag(gamma), np.diag(gamma)) / len(sample))
        assert np.all(np.abs(np.cov(sample.T) - gamma) < 4.5 * error)
        mean = sum(r / 2**group * design.grid ** (r - 1) for r in range(1, 8)) * (scheme == "shift")
        assert np.all(
            np.abs(sample.mean(axis=0) - mean) < 4.5 * np.sqrt(np.diag(gamma) / len(sample))
        )


def test_heavy_scores_are_t4_over_root_two():
    scores = draw_scores("t4", (100_000,), np.random.default_rng(0))
    assert stats.kstest(scores * np.sqrt(2), stats.t(4).cdf).pvalue > 1e-3


def plain_pvalues(engine, batch, at, resamples, method):
    curves, key = batch.curves[at] @ engine.basis, batch.keys[at]
    groups, numbers = plain.split(curves, engine.sizes), np.arange(resamples)
    observed = plain.ssb(groups)

    def dealt(bootstrap):
        deals = engine.deals(key, numbers, bootstrap=bootstrap)
        return np.array([plain.ssb(plain.split(curves[d], engine.sizes), False) for d in deals])

    permuted = surfaces = dealt(False)
    if method == "bootstrap":
        surfaces = dealt(True)
    elif method == "parametric":
        factor = engine.pooled_factor(batch, at) @ engine.basis
        gamma = curves.T @ curves / (len(curves) - len(groups))
        np.testing.assert_allclose(factor.T @ factor, gamma, atol=1e-10 * gamma.max())
        rng = np.random.Generator(np.random.SFC64(key))
        draws = parametric_draws(resamples, len(groups), len(factor), rng)
        surfaces = np.sum((factor.T @ draws @ factor) ** 2, axis=1)
    return {
        "l2_naive": plain.satterthwaite(groups, False),
        "l2_bias_reduced": plain.satterthwaite(groups, True),
        "l2_permutation": plain.pvalue(observed.mean(), permuted.mean(axis=(1, 2))),
        "t_max": plain.pvalue(observed.max(), surfaces.max(axis=(1, 2))),
    }


def assert_same_decisions(design, method, replications, resamples=59):
    """At each p-value and just below it, where one miscounted resample flips the decision."""
    engine, rng = Engine(design.sizes, loadings(design), design.scores), np.random.default_rng(0)
    for _ in range(replications):
        batch = engine.draw(1, rng)
        pvalues = plain_pvalues(engine, batch, 0, resamples, method)
        levels = [
            pvalues[test] + nudge for test in ("l2_permutation", "t_max") for nudge in (-1e-6, 1e-6)
        ]
        for alpha in [0.05, *levels]:
            decisions = engine.decide(batch, resamples, alpha, method)
            assert {test: bool(rejects[0]) for test, rejects in decisions.items()} == {
                test: bool(p <= alpha) for test, p in pvalues.items()
            }


@pytest.mark.parametrize("method", ["permutation", "bootstrap", "parametric"])
@pytest.mark.parametrize(
    "design",
    [
        pytest.param(Design((20, 30, 30), 0.1, 1), id="table 1"),
        pytest.param(Design((35, 30, 40), 0.5, 0.5, scores="t4", points=110), id="heavy tails"),
        pytest.param(Design((80, 70, 100), 0.3, 0.05, "bump", points=70), id="table 3"),
        pytest.param(Design((9, 14), 0.3, 0.5, points=100), id="two groups"),
        pytest.param(Design((12, 5, 9, 7), 0.5, 0.3, points=50), id="four groups"),
        pytest.param(Design((15, 15), 0.97, 0, q=41, points=100), id="rough"),
        pytest.param(Design((2, 3), 0.5, 0, q=5, points=9), id="ties"),
        pytest.param(Design((700, 900), 0.3, 0.05, q=9, points=40), id="large groups"),
    ],
)
def test_fast_decisions_equal_the_plain_ones(design, method):
    assert_same_decisions(design, method, replications=10)


@given(
    st.builds(
        Design,
        st.lists(st.integers(2, 20), min_size=2, max_size=6),
        st.sampled_from([1e-6, 0.1, 0.5, 0.99]),
        st.sampled_from([0, -0.5, 2, 1e5]),
        st.sampled_from(["shift", "bump"]),
        st.sampled_from(["gaussian", "t4"]),
        st.sampled_from([3, 9, 25]),
        st.sampled_from([2, 5, 16, 17, 40]),
    ),
    st.sampled_from(["permutation", "bootstrap"]),
)
def test_fast_decisions_equal_the_plain_ones_for_any_design(design, method):
    assert_same_decisions(design, method, replications=2, resamples=39)


@pytest.mark.parametrize("method", ["permutation", "bootstrap"])
def test_a_batch_at_the_papers_resamples_is_decided_like_its_replications(method):
    design = Design((20, 30, 30), 0.5, 0.8, points=40)
    engine = Engine(design.sizes, loadings(design), design.scores)
    batch = engine.draw(25, np.random.default_rng(0))
    expected = [plain_pvalues(engine, batch, at, 500, method) for at in range(25)]
    for test, rejects in engine.decide(batch, 500, 0.05, method).items():
        assert rejects.tolist() == [pvalues[test] <= 0.05 for pvalues in expected]
        assert 0 < rejects.sum() < 25


def test_the_engine_draws_the_designs_residuals():
    design = Design((3000, 2000, 2500), 0.5, 0.6, "bump", q=5, points=9)
    engine = Engine(design.sizes, loadings(design), design.scores)
    curves = engine.draw(1, np.random.default_rng(0)).curves[0] @ engine.basis * engine.scale
    for group, sample in zip([1, 2, 0], plain.split(curves, engine.sizes), strict=True):
        gamma = section_3_covariance(design, group)
        error = np.sqrt(2 * np.outer(np.diag(gamma), np.diag(gamma)) / len(sample))
        assert np.all(np.abs(np.cov(sample.T) - gamma) < 4.5 * error)
        np.testing.assert_allclose(sample.mean(axis=0), 0, atol=1e-12)


@pytest.mark.parametrize(("bootstrap", "outcomes"), [(False, 24), (True, 256)])
def test_the_engines_deals_are_uniform_and_independent(bootstrap, outcomes):
    design = Design((2, 2), 0.5, 0, q=3, points=4)
    engine = Engine(design.sizes, loadings(design), "gaussian")
    deals = engine.deals(np.uint64(7), np.arange(40_000), bootstrap=bootstrap)
    # A shuffle stops before the last group, whose order does not matter.
    kept = deals if bootstrap else deals[:, :2]
    counts = np.unique(kept, axis=0, return_counts=True)[1]
    assert len(counts) == (outcomes if bootstrap else outcomes // 2)
    assert stats.chisquare(counts).pvalue > 1e-3
    assert stats.chisquare(np.bincount(4 * deals[::2, 0] + deals[1::2, 0])).pvalue > 1e-3


def test_rates_are_shares_and_follow_the_seed():
    design = Design((20, 25), 0.3, 1, points=30)
    rates = rejection_rates(design, 120, rng=5)
    assert list(rates) == ["l2_naive", "l2_bias_reduced", "l2_permutation", "t_max"]
    assert all(0 < rate < 1 for rate in rates.values())
    assert rates == rejection_rates(design, 120, rng=np.random.default_rng(5))
    assert rates != rejection_rates(design, 120, rng=6)
    bootstrapped = rejection_rates(design, 120, rng=5, sup_method="bootstrap")
    assert rates["l2_permutation"] == bootstrapped["l2_permutation"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"sizes": [20]}, "two groups"),
        ({"sizes": 20}, "two groups"),
        ({"sizes": [20, 1]}, "at least 2"),
        ({"rho": 1}, "rho"),
        ({"omega": np.nan}, "omega"),
        ({"q": 20}, "odd"),
        ({"points": 10**6}, "past the limit"),
        ({"scheme": "dent"}, "unknown scheme"),
        ({"scores": "t3"}, "unknown scores"),
    ],
)
def test_bad_designs_name_their_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        Design(**{"sizes": [20, 30], "rho": 0.5, "omega": 0} | change)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"replications": 0}, "replications"),
        ({"alpha": 5}, "alpha"),
        ({"n_resamples": 10}, "too few"),
        ({"sup_method": "x"}, "unknown"),
    ],
)
def test_bad_simulations_name_their_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        rejection_rates(Design((5, 5), 0.5, 0), **{"replications": 10} | change)


@pytest.mark.parametrize("scheme", ["shift", "bump"])
def test_each_levels_slack_bounds_its_error_for_any_matrix(scheme):
    design = Design((9, 9), 0.5, 0.3, scheme)
    engine = Engine(design.sizes, loadings(design), design.scores)
    features, levels, basis = engine._features, engine._levels, engine.basis
    rng, used = np.random.default_rng(0), []
    for decay in np.linspace(0.3, 1.2, 40):
        scale = decay ** np.arange(len(basis))
        matrix = rng.normal(size=(len(basis),) * 2) * np.outer(scale, scale)
        matrix += matrix.T
        squares = matrix[features.first, features.second] ** 2
        for level, rank in enumerate(levels.coordinates[:-1]):
            copy = levels.values[level, :rank].astype(float)
            coarse = np.abs(copy.T @ matrix[:rank, :rank] @ copy).max()
            error = abs(coarse - np.abs(basis.T @ matrix @ basis).max())
            used.append(error / np.sqrt(levels.errors[level] @ squares))
    assert 0.1 < max(used) <= 1


@pytest.mark.parametrize("scheme", ["shift", "bump"])
@pytest.mark.parametrize("rho", [0.1, 0.5, 0.95])
def test_the_bound_on_the_features_from_any_block_on_holds_for_the_worst_matrix(scheme, rho):
    design = Design((9, 9), rho, 0.3, scheme, points=60)
    engine = Engine(design.sizes, loadings(design), design.scores)
    features, basis = engine._features, engine.basis
    real = features.copies[0] > 0
    products = basis[features.first[real], :, None] * basis[features.second[real], None, :]
    surfaces = (products + products.swapaxes(1, 2)) * features.copies[0, real, None, None] / 2
    # At a pair of points, the worst matrix of weighted length 1 gives the root of this sum.
    terms = surfaces**2 / features.weights[0, real, None, None]
    for block, share in enumerate(features.tail_shares):
        assert 0.25 < terms[16 * block :].sum(axis=0).max() / share <= 1
