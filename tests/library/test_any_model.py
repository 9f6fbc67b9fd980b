"""`rejection_rates` for a reader's own model and tests."""

import importlib
import warnings
from dataclasses import dataclass
from functools import partial

import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ecfpaper import (
    Curves,
    Design,
    SmallGroupWarning,
    compare,
    covariance_test,
    l2_test,
    rejection_rates,
    statistics,
    sup_test,
)
from ecfpaper._simulation.decisions import DataSet

SMALL = Design((20, 25), 0.3, 1, q=7, points=14)
QUICK = {"n_resamples": 39, "rng": 1}


def brownian(rng, scale=1.3, size=20):
    return [rng.standard_normal((size, 12)).cumsum(axis=1) * factor for factor in (1, scale)]


def repeated(rng):
    """Ten subjects a group, whose four curves each are nearly equal."""
    values = np.repeat(rng.standard_normal((20, 8)), 4, axis=0) + rng.normal(0, 0.1, (80, 8))
    return Curves(values, np.arange(8), np.repeat(["a", "b"], 40), subjects=np.arange(80) // 4)


def to_the_end(test):
    return lambda *samples, **options: test(*samples, **options)


@pytest.mark.parametrize("method", ["permutation", "bootstrap", "parametric"])
def test_a_draw_from_a_design_agrees_with_the_engine(method):
    options = {"n_resamples": 99, "rng": 0, "sup_method": method}
    looped = rejection_rates(lambda rng: SMALL.sample(rng), 1000, **options)
    engine = rejection_rates(SMALL, 10_000, **options)
    assert list(looped) == list(engine)
    for test, rate in engine.items():
        assert 0.1 < rate < 0.9
        assert abs(looped[test] - rate) < 3.5 * np.sqrt(rate * (1 - rate) * (1e-3 + 1e-4))


def test_a_subclass_is_sampled_by_its_own_method_and_otherwise_by_the_engine():
    class Doubled(Design):
        def sample(self, rng=None):
            first, second = super().sample(rng)
            return [first, 3 * second]

    @dataclass(frozen=True)
    class Named(Design):
        name: str = "mine"

    assert rejection_rates(Doubled((20, 20), 0.3, 0, points=12), 50, **QUICK)["t_max"] > 0.9
    named = Named((20, 25), 0.3, 1, q=7, points=14)
    assert rejection_rates(named, 200, **QUICK) == rejection_rates(SMALL, 200, **QUICK)


@pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")
@pytest.mark.parametrize("method", ["permutation", "bootstrap", "parametric", "rotation", "robust"])
@pytest.mark.parametrize("size", [4, 20])
def test_the_papers_four_decide_as_the_librarys_tests_do_to_the_end(method, size):
    tests = {
        "l2_naive": partial(l2_test, method="naive"),
        "l2_bias_reduced": partial(l2_test, method="bias_reduced"),
        "l2_permutation": partial(l2_test, method="permutation"),
        "t_max": partial(sup_test, method=method),
    }
    draw, options = partial(brownian, size=size), QUICK | {"alpha": 0.2}
    expected = rejection_rates(
        draw, 60, tests={k: to_the_end(v) for k, v in tests.items()}, **options
    )
    assert rejection_rates(draw, 60, sup_method=method, **options) == expected
    assert all(0 < rate < 1 for rate in expected.values())


TESTS = [
    *(
        partial(sup_test, method=one)
        for one in ("permutation", "bootstrap", "parametric", "rotation", "robust")
    ),
    *(partial(l2_test, method=one) for one in ("permutation", "naive", "rotation", "robust")),
    partial(sup_test, standardize=True),
    partial(l2_test, recenter=True),
    partial(covariance_test, statistic=lambda *v: -1 / (1 + statistics.t_max(*v))),
    partial(covariance_test, statistic=statistics.dispersion, method="permutation"),
]


@pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")
@pytest.mark.parametrize("test", TESTS)
@given(st.lists(st.integers(2, 9), min_size=2, max_size=3), st.integers(1, 20), st.integers(0, 999))
def test_stopping_early_changes_no_decision(test, sizes, points, seed):
    """At the p-value and just below it, where one miscounted resample flips the decision."""
    samples = plain.random_samples(sizes, points, seed)
    pvalue = test(*samples, n_resamples=59, rng=seed).pvalue
    for alpha in (0.05, 0.2, pvalue + 1e-6, pvalue - 1e-6):
        assert (DataSet(samples).pvalue(test, 59, alpha, seed) <= alpha) == (pvalue <= alpha)


@pytest.mark.parametrize("seed", range(12))
def test_nor_does_it_change_the_joint_tests(seed):
    samples, test = plain.random_samples((7, 12), 9, seed), partial(compare, subjects=False)
    pvalue = test(*samples, n_resamples=199, rng=seed).pvalue
    for alpha in (0.05, pvalue / 3, pvalue + 1e-6, pvalue - 1e-6):
        early = DataSet(samples).pvalue(test, 199, alpha, seed)
        assert early == pvalue if pvalue <= alpha else early > alpha


@pytest.mark.parametrize("alpha", [0.01, 0.5])
def test_stopping_early_leaves_the_generator_where_the_whole_test_does(alpha):
    curves, early, whole = repeated(np.random.default_rng(0)), *map(np.random.default_rng, (1, 1))
    expected = sup_test(curves, n_resamples=1999, rng=whole).pvalue <= alpha
    assert (DataSet([curves]).pvalue(sup_test, 1999, alpha, early) <= alpha) == expected
    assert early.random() == whole.random()


def test_few_resamples_are_needed_when_the_covariances_are_equal():
    calls = []

    def counted(*residuals):
        calls.append(1)
        return statistics.l2(*residuals)

    tests = {"mine": partial(covariance_test, statistic=counted)}
    rejection_rates(partial(brownian, scale=1), 40, tests=tests, rng=0)
    assert len(calls) < 0.4 * 40 * 500


def test_any_other_test_is_called_once_with_all_resamples_on_the_same_data():
    seen = []

    def spoiling(a, b, *, n_resamples, rng):
        seen.append((a.sum(), n_resamples, rng.random()))
        a[:] = 0
        return stats.levene(b[:10, 0], b[10:, 0])

    rates = rejection_rates(brownian, 5, tests={"one": spoiling, "two": spoiling}, rng=0)
    assert list(rates) == ["one", "two"]
    assert seen[::2] == seen[1::2]
    assert len(set(seen)) == 5
    assert {count for _, count, _ in seen} == {500}


def test_a_test_may_return_a_bare_pvalue():
    tests = {
        "uniform": lambda *samples, n_resamples, rng: rng.random(),
        "never": lambda *_, **__: 1,
    }
    rates = rejection_rates(SMALL, 1000, tests=tests, alpha=0.3, rng=0)
    assert rates == {"uniform": pytest.approx(0.3, abs=0.05), "never": 0}


@pytest.mark.parametrize(
    "form", [tuple, iter, np.array, lambda groups: dict(zip("ab", groups, strict=True))]
)
def test_the_groups_may_come_in_any_collection(form):
    expected = rejection_rates(brownian, 20, **QUICK)
    assert rejection_rates(lambda rng: form(brownian(rng)), 20, **QUICK) == expected


@pytest.mark.parametrize("method", ["permutation", "robust"])
def test_the_papers_tests_refuse_subjects_and_name_tests_that_keep_their_size(method):
    with pytest.raises(ValueError, match=r"have subjects.*tests=\{'t_max': sup_test, 'l2': l2"):
        rejection_rates(repeated, 200, sup_method=method, **QUICK)
    rates = rejection_rates(repeated, 200, tests={"t_max": sup_test, "l2": l2_test}, **QUICK)
    assert max(rates.values()) < 0.1


@pytest.fixture
def always_processes(monkeypatch):
    monkeypatch.setattr("ecfpaper._simulation.any_model._SECONDS_WORTH_PROCESSES", 0)


MODEL = """
SCALE = {}
def draw(rng):
    return [rng.standard_normal((20, 4)) * factor for factor in (1, SCALE)]
"""


def test_workers_simulate_a_model_as_it_now_is(always_processes, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_model.py").write_text(MODEL.format("3.000"))
    model = importlib.import_module("my_model")
    assert rejection_rates(model.draw, 40, workers=2, **QUICK)["t_max"] > 0.9
    (tmp_path / "my_model.py").write_text(MODEL.format("1"))
    importlib.reload(model)
    assert rejection_rates(model.draw, 40, workers=2, **QUICK)["t_max"] < 0.2
    assert rejection_rates(SMALL, 99, workers=2, **QUICK) == rejection_rates(SMALL, 99, **QUICK)
    model.SCALE = 3
    with pytest.raises(ValueError, match="other data sets in a worker"):
        rejection_rates(model.draw, 40, workers=2, **QUICK)


def test_workers_change_no_number_even_for_a_local_function(always_processes):
    scale = 1.4

    def draw(rng):
        return [rng.standard_normal((20, 6)) * factor for factor in (1, scale)]

    own = {"mine": partial(covariance_test, statistic=lambda a, b: np.var(b) / np.var(a))}
    for design, count, tests in [(draw, 61, None), (draw, 3, own), (SMALL, 333, None)]:
        alone = rejection_rates(design, count, tests=tests, **QUICK)
        assert rejection_rates(design, count, tests=tests, workers=2, **QUICK) == alone
    assert rejection_rates(draw, 61, **QUICK) != rejection_rates(draw, 61, n_resamples=39, rng=2)


def test_a_draw_with_a_fixed_seed_is_refused():
    with pytest.raises(ValueError, match="the same data set every time"):
        rejection_rates(lambda rng: SMALL.sample(rng=1), 20, **QUICK)


def test_workers_refuse_a_draw_with_a_generator_of_its_own(always_processes):
    own = np.random.default_rng(0)
    with pytest.raises(ValueError, match="all its random numbers from the rng"):
        rejection_rates(lambda rng: [own.normal(size=(20, 5)) for _ in "ab"], 50, workers=2)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_warning_is_given_once(workers, always_processes):
    def draw(rng):
        return [rng.standard_normal((rng.integers(5, 9), 4)), rng.standard_normal((30, 4))]

    with warnings.catch_warnings(record=True, action="always") as caught:
        rejection_rates(draw, 60, workers=workers, **QUICK)
    assert [(one.category, one.filename) for one in caught] == [(SmallGroupWarning, __file__)]


@pytest.mark.parametrize(
    ("third", "cause"),
    [
        (lambda groups: 1 / 0, "ZeroDivisionError: division by zero"),
        (lambda groups: None, "one array of curves for each group, or Curves, not None"),
        (np.vstack, "not a single table"),
        (lambda groups: groups[:1], "at least two samples"),
        (lambda groups: [groups[0], groups[1][:, :5]], "different lengths"),
        (lambda groups: [groups[0], groups[1] * np.nan], "NaN"),
    ],
)
def test_a_bad_draw_is_reported_with_its_replication(third, cause):
    calls = []

    def draw(rng):
        calls.append(1)
        return third(brownian(rng)) if len(calls) == 3 else brownian(rng)

    with pytest.raises(ValueError, match=f"in replication 3, drawing the data failed: .*{cause}"):
        rejection_rates(draw, 10, **QUICK)


@pytest.mark.parametrize(
    ("test", "cause"),
    [
        (lambda *samples, **options: np.nan, "one p-value from 0 to 1, not nan"),
        (lambda *samples, **options: 7.5, "not 7.5"),
        (lambda *samples, **options: np.True_, "not True"),
        (lambda *samples, **options: 0, "looks like a decision"),
        (lambda *samples: 0.5, "TypeError: .*n_resamples"),
        (partial(covariance_test, statistic=statistics.ssb), "must return one real number"),
    ],
)
def test_a_failing_test_is_reported_with_its_replication(test, cause):
    with pytest.raises(ValueError, match=f"in replication 1, the test 'mine' failed: .*{cause}"):
        rejection_rates(SMALL, 1, tests={"mine": test}, **QUICK)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"design": [np.eye(3), np.eye(3)]}, r"a Design, or a function draw\(rng\), not list"),
        ({"design": Design}, "a Design, or a function"),
        ({"tests": sup_test}, "a dict of functions"),
        ({"tests": {}}, "a dict of functions"),
        ({"tests": {"t": sup_test}, "sup_method": "robust"}, "the paper's four tests only"),
        ({"tests": {"t": partial(sup_test, n_resamples=99)}}, "sets its own n_resamples"),
        ({"tests": {"t": partial(sup_test, rng=1)}}, "sets its own rng"),
        ({"workers": 0}, "workers"),
    ],
)
def test_bad_arguments_name_their_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        rejection_rates(**{"design": brownian, "replications": 10} | change)
