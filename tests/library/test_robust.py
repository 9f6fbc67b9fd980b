"""The robust calibration, subjects and standardising, against their plain definitions."""

import tracemalloc
import warnings
from collections import Counter

import numpy as np
import pandas as pd
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ecfpaper import Curves, SmallGroupWarning, l2_test, pairwise_tests, sup_test
from ecfpaper._null import dealt_sup
from ecfpaper._null.subjects import Blocks

pytestmark = pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")

DESIGNS = {
    "independent": ["abcde", "fgh", "ijkl"],
    "nested": ["aaabbc", "ddeeeefg"],
    "paired": ["aabcd", "abbbcd", "abcdd"],
    "mixed": ["aabcx", "abbdyy", "acdzzw"],
}
A, B = plain.random_samples((12, 14), 6, 0)
CALLS = [(sup_test, {}), (sup_test, {"standardize": True}), (l2_test, {})]
every_call = pytest.mark.parametrize(("test", "options"), CALLS)
subject_lists = st.lists(
    st.text("abcdefgh", min_size=2, max_size=12).filter(lambda one: len(set(one)) > 1),
    min_size=2,
    max_size=4,
)


def blocks_of(subjects):
    numbers = {}
    codes = [np.array([numbers.setdefault(one, len(numbers)) for one in row]) for row in subjects]
    return Blocks([len(row) for row in subjects], codes)


def assert_plain(subjects, samples):
    """The same null values and p-values, on the same deals."""
    deals = blocks_of(subjects).deal(25, np.random.default_rng(1))
    draws = {"subjects": list("".join(subjects)), "n_resamples": 25, "rng": 1}
    weights = np.arange(1, samples[0].shape[1] + 1.0)
    weights /= weights.sum()
    for result, surface, summary, options in [
        (sup_test(*samples, **draws), plain.ssb, np.max, {}),
        (
            sup_test(*samples, standardize=True, **draws),
            plain.standardised,
            np.max,
            {"standardize": True},
        ),
        (
            l2_test(*samples, weights=weights, **draws),
            plain.ssb,
            lambda s: weights @ s @ weights,
            {"weights": weights},
        ),
    ]:
        null = np.array([summary(plain.robust_surface(samples, deal, **options)) for deal in deals])
        observed, scale = summary(surface(samples)), 1e-9 * max(null.max(), 1e-3)
        assert result.statistic == pytest.approx(observed, abs=scale)
        np.testing.assert_allclose(result.null_distribution, null, atol=scale)
        assert result.pvalue == plain.pvalue(observed - 1e-20, null)


@pytest.mark.parametrize("design", DESIGNS)
def test_each_design_is_named_and_equals_the_plain_version(design):
    subjects = DESIGNS[design]
    assert_plain(subjects, samples := plain.random_samples(map(len, subjects), 19, 0))
    for test in (sup_test, l2_test):
        result = test(*samples, subjects=[list(row) for row in subjects], n_resamples=9)
        assert (result.design, result.method) == (design, "robust")
        assert f"{design}, {len(set(''.join(subjects)))} subjects" in str(result)


@given(subject_lists, st.sampled_from([1, 2, 8, 9, 33]), st.integers(0, 10**6), st.booleans())
def test_any_design_equals_the_plain_version(subjects, points, seed, smooth):
    assert_plain(subjects, plain.random_samples(map(len, subjects), points, seed, smooth))


def test_deals_that_leave_no_variance_and_work_in_pieces_equal_it_too(monkeypatch):
    steps = np.array([[0.0, 5, 0.1], [1, 5, 0.3]])
    assert_plain(["ab", "cd"], [steps, steps * [1, 1, 1.001]])
    assert_plain(["ab", "cd"], [steps, steps])
    monkeypatch.setattr(dealt_sup, "_PRODUCTS_AT_ONCE", 1)
    assert_plain(DESIGNS["mixed"], plain.random_samples((5, 6, 6), 30, 0))


@pytest.mark.parametrize(
    ("subjects", "deals", "distinct"),
    [
        (["aab", "cdd"], 6, 3),
        (["aab", "cdde"], 10, 10),
        (["abbc", "aabc"], 8, 4),
        (["ab", "ab", "ab"], 36, 6),
        (["abx", "aby"], 8, 4),
        (["ab", "ac", "bc"], 48, 8),
    ],
)
def test_deals_move_whole_blocks_uniformly(subjects, deals, distinct):
    blocks = blocks_of(subjects)
    drawn = Counter(map(tuple, blocks.deal(6000, np.random.default_rng(0)).tolist()))
    assert len(drawn) == deals
    assert stats.chisquare(list(drawn.values())).pvalue > 1e-3
    assert len({tuple(pd.factorize(np.array(deal))[0]) for deal in drawn}) == distinct
    assert blocks.distinct_deals == distinct
    homes = [(one, group) for group, row in enumerate(subjects) for one in row]
    for deal in drawn:
        # No block is split, and no two of a subject's blocks meet.
        moves = set(zip(homes, deal, strict=True))
        assert len(moves) == len(set(homes)) == len({(one, to) for (one, _), to in moves})


@every_call
@given(seed=st.integers(0, 1000), scale=st.sampled_from([1e-30, 1, 1e30]))
def test_pvalues_ignore_group_means_and_the_scale(test, options, seed, scale):
    means = 100 * np.random.default_rng(seed).normal(size=(2, 6))
    draws = options | {"method": "robust", "n_resamples": 99, "rng": seed}
    moved = test(scale * (A + means[0]), scale * (B + means[1]), **draws)
    assert moved.pvalue == test(A, B, **draws).pvalue


@given(st.lists(st.sampled_from([-1e-200, 1e-9, 1, -3, 1e12, 1e200]), min_size=6, max_size=6))
def test_standardised_pvalues_ignore_each_points_units(units):
    one, other = (
        sup_test(A * u, B * u, standardize=True, n_resamples=99, rng=0) for u in (1, units)
    )
    assert (other.pvalue, other.statistic) == pytest.approx((one.pvalue, one.statistic))
    np.testing.assert_array_equal(other.pvalue_map(), one.pvalue_map())


def test_standardising_leaves_out_flat_points_and_finds_a_quiet_difference():
    a, b = np.random.default_rng(0).normal(size=(2, 30, 4)) * [100, 100, 1, 0]
    b[:, 2] *= 4
    a[:, 3], b[:, 3] = 0.3, np.resize([0.3, 0.1 + 0.2], 30)
    draws = {"n_resamples": 999, "rng": 0}
    result = sup_test(a, b, standardize=True, **draws)
    assert result.pvalue < 0.01 < sup_test(a, b, method="robust", **draws).pvalue
    assert result.location == (2, 2)
    assert np.all(result.pvalue_map()[3] == 1)
    assert result.pvalue_map().min() == result.pvalue
    assert result.statistic == result.ssb().max() > result.critical_value(0.01)


@every_call
def test_the_order_of_rows_and_subjects_of_one_curve_change_only_chance(test, options):
    rng, draws = np.random.default_rng(0), options | {"n_resamples": 7999}
    one = test(A, 1.3 * B, method="robust", rng=1, **draws)
    other = test(
        1.3 * rng.permutation(B), rng.permutation(A), subjects=rng.permutation(26), rng=2, **draws
    )
    assert (other.statistic, other.design) == (pytest.approx(one.statistic), "independent")
    assert abs(other.pvalue - one.pvalue) < 4 * np.sqrt(2) * one.pvalue_error


def test_every_way_of_giving_subjects_is_the_same():
    ids, labels = np.arange(26) // 2 % 9, ["a"] * 12 + ["b"] * 14
    frame, draws = pd.DataFrame(np.vstack([A, B])), {"n_resamples": 199, "rng": 0}
    named = frame.assign(who=ids)
    curves = Curves(frame.to_numpy(), np.arange(6), np.array(labels), subjects=ids)
    results = [
        sup_test(A, B, subjects=ids, **draws),
        sup_test({"a": A, "b": B}, subjects={"b": ids[12:], "a": ids[:12]}, **draws),
        sup_test(named[:12], named[12:], subjects="who", **draws),
        sup_test(named.assign(arm=labels), groups="arm", subjects="who", **draws),
        sup_test(frame, groups=labels, subjects=pd.Series(ids)[::-1], **draws),
        sup_test(curves, **draws),
    ]
    outcomes = {(one.pvalue, one.design, one.null_distribution.sum().round(6)) for one in results}
    assert len(outcomes) == 1
    assert sup_test(curves, subjects=False, **draws).pvalue == sup_test(A, B, **draws).pvalue


@pytest.mark.parametrize(("test", "options"), CALLS)
def test_a_pair_is_tested_on_its_own_subjects(test, options):
    subjects = [list("abcdefg"), list("abcdefg"), list("hhiijkl")]
    samples, draws = plain.random_samples((7, 7, 7), 5, 0), options | {"n_resamples": 99, "rng": 0}
    kind = "l2" if test is l2_test else "sup"
    table = pairwise_tests(*samples, test=kind, subjects=subjects, **draws)
    assert table["design"].tolist() == ["paired", "nested", "nested"]
    assert table["pvalue"][0] == test(*samples[:2], subjects=subjects[:2], **draws).pvalue


@pytest.mark.parametrize("test", [sup_test, l2_test, pairwise_tests])
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"subjects": range(26), "method": "permutation"}, "subjects works with method='robust'"),
        ({"subjects": [0] * 12 + list(range(14))}, "group 1 has only one subject"),
        ({"subjects": range(25)}, "one label for each of the 26"),
        ({"subjects": [*range(25), None]}, "subject label.*missing"),
        ({"subjects": "who"}, "neither a column"),
    ],
)
def test_bad_subjects_name_their_cause(test, options, cause):
    with pytest.raises(ValueError, match=cause):
        test(A, B, **options)


def test_standardising_is_refused_where_it_does_not_apply():
    for test, options, cause in [
        (sup_test, {"method": "bootstrap"}, "method='robust' only"),
        (pairwise_tests, {"method": "permutation"}, "method='robust' only"),
        (pairwise_tests, {"test": "l2"}, "test='sup' only"),
    ]:
        with pytest.raises(ValueError, match=cause):
            test(A, B, standardize=True, **options)


@pytest.mark.parametrize("test", [sup_test, l2_test, pairwise_tests])
def test_too_few_distinct_deals_warn(test):
    with pytest.warns(SmallGroupWarning, match="only 16 distinct permutations") as caught:
        test(A[:5], B[:5], subjects=[range(5)] * 2, n_resamples=9)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        test(A[:6], B[:6], subjects=[range(6)] * 2, n_resamples=9)
        test(A[:4], B[:4], method="robust", n_resamples=9)


@every_call
def test_memory_does_not_grow_with_the_resamples_and_progress_shows(test, options, capsys):
    a, b = plain.random_samples((150, 150), 8, 0)
    draws = options | {"subjects": np.arange(300) // 3 % 70}
    test(a, b, n_resamples=1, **draws)
    tracemalloc.start()
    test(a, b, n_resamples=20_000, progress=True, **draws)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000 * 300 * 2  # less than the deals alone would take
    assert "20000/20000" in capsys.readouterr().err
