"""`compare`: its numbers against the plain formulas, and its words against its numbers."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ecfpaper import compare, covariance_test, read_curves, statistics, sup_test
from ecfpaper._null.dispersion import Dispersion

QUICK = {"n_resamples": 999, "rng": 0}


def normal(*shape):
    return np.random.default_rng(0).normal(size=shape)


@given(st.integers(0, 999), st.lists(st.integers(3, 9), min_size=2, max_size=4), st.booleans())
def test_the_fast_dispersion_is_the_f_ratio_of_the_distances(seed, sizes, has_ties):
    rng = np.random.default_rng(seed)
    curves = rng.normal(size=(sum(sizes), 5))
    curves = curves.round() if has_ties else curves
    labels = rng.permuted(np.tile(np.repeat(range(len(sizes)), sizes), (11, 1)), axis=1)
    expected = []
    for row in labels:
        groups = [curves[row == group] for group in range(len(sizes))]
        distances = [np.linalg.norm(one - np.median(one, axis=0), axis=1) for one in groups]
        expected.append(stats.f_oneway(*distances).statistic)
    found = Dispersion(curves, tuple(sizes)).of(labels)
    np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("points", [6, 16])
def test_the_joint_pvalue_is_tippetts_on_the_permutations_of_the_single_tests(points):
    samples = 10 * normal(12, points), 10.5 * normal(32, points)[12:]
    singles = [
        sup_test(*samples, **QUICK),
        covariance_test(*samples, statistic=statistics.max_of_roots, **QUICK),
        covariance_test(*samples, statistic=lambda *v: statistics.dispersion(*v), **QUICK),
    ]
    values = [np.r_[one.statistic, one.null_distribution] for one in singles]
    pvalues = np.array([stats.rankdata(-one, "max") / 1000 for one in values])
    minima = pvalues.min(axis=0)
    result = compare(*samples, **QUICK)
    assert 0.01 < result.pvalue == pytest.approx(np.mean(minima <= minima[0]))
    np.testing.assert_allclose(result.tests["statistic"], [one.statistic for one in singles])
    np.testing.assert_allclose(result.tests["pvalue"], pvalues[:, 0])
    adjusted = [np.mean(minima <= p) for p in pvalues[:, 0]]
    np.testing.assert_allclose(result.tests["pvalue_adjusted"], adjusted)


def test_standardised_roots_are_those_of_each_permutations_own_standardised_curves():
    def standardised(*groups):
        pooled = np.sqrt(sum(np.sum(v**2, axis=0) for v in groups) / 22)
        return statistics.max_of_roots(*(v / pooled for v in groups))

    samples = normal(2, 12, 5) * [1, 10, 100, 1, 0.01]
    plain = covariance_test(*samples, statistic=standardised, **QUICK)
    found = compare(*samples, standardize=True, **QUICK).tests.loc["max_of_roots"]
    assert (found.statistic, found.pvalue) == pytest.approx((plain.statistic, plain.pvalue))


def test_another_calibration_gives_t_max_by_that():
    samples, how = normal(2, 25, 4), {"method": "permutation", **QUICK}
    result = compare(*samples, **how)
    assert result.pvalue == sup_test(*samples, **how).pvalue
    assert list(result.tests.index) == ["t_max"]
    assert "Tippett" not in result.methods


def test_it_sees_a_smaller_group_that_is_quieter_where_t_max_is_blind():
    rng, found = np.random.default_rng(0), []
    for _ in range(40):
        scores = rng.normal(size=(40, 3)) @ normal(3, 16)
        samples = scores[:10], 2 * scores[10:]
        how = {"n_resamples": 99, "rng": rng, "subjects": False}
        found.append([compare(*samples, **how).differ, sup_test(*samples, **how).pvalue <= 0.05])
    joint, alone = np.mean(found, axis=0)
    assert joint > 0.6 > 0.3 > alone


def test_it_sees_a_difference_in_a_quiet_stretch_and_does_not_say_where_t_max_peaks():
    a, b = normal(2, 200, 6) * [1, 1, 0.3, 0.3, 0.3, 0.3]
    b[:, 2:] = b[:, [2]]
    result = compare(a, b, **QUICK)
    assert list(result.tests.query("pvalue_adjusted <= 0.05").index) == ["max_of_roots"]
    assert "may be in the spread or in how the values move together" in result.conclusion


def test_the_order_in_which_things_are_asked_for_and_the_workers_do_not_matter():
    curves = read_curves("data/example.csv")
    first, second = compare(curves, **QUICK), compare(curves, workers=2, **QUICK)
    pairs, bands = first.pairs, first.bands
    pd.testing.assert_frame_equal(second.bands, bands)
    pd.testing.assert_frame_equal(second.pairs, pairs)


def test_a_later_change_to_the_curves_does_not_reach_the_result():
    a, b = normal(2, 20, 3)
    result, expected = compare(a, b, **QUICK), str(compare(a, b, **QUICK))
    a *= 9
    assert str(result) == expected


def test_the_bands_have_the_wider_group_on_top_and_share_the_level():
    a, b, c = normal(3, 30, 3) * np.array([1, 6, 2])[:, None, None]
    result = compare({"a": a, "b": b, "c": c}, **QUICK)
    band = result.bands.query("group == 'b' and over == 'a'")
    np.testing.assert_allclose(band["ratio"], b.std(axis=0) / a.std(axis=0))
    assert ((band["low"] < band["ratio"]) & (band["ratio"] < band["high"])).all()
    np.testing.assert_allclose(band["confidence_level"], 1 - 0.05 / 3)
    titles = [ax.get_title() for ax in result.plot().axes]
    assert sorted(titles) == ["b over a", "b over c", "c over a"]
    assert "every group differs from every other" in result.conclusion
    assert "Holm's adjustment" in result.methods


def test_a_difference_throughout_is_not_pinned_on_one_point():
    a, b = normal(2, 30, 12)
    text = compare({"a": a, "b": 1.8 * b}, **QUICK).conclusion
    assert "“b” varies more than “a” throughout" in text
    assert "at least at" in text


def test_a_local_difference_is_named_with_its_size():
    a, b = normal(2, 40, 5) * np.array([[1, 1, 1, 1, 1], [1, 1, 5, 1, 1]])[:, None]
    text = compare({"a": a, "b": b}, grid=[0, 10, 20, 30, 40], **QUICK).conclusion
    assert "differ in spread at least at grid point 20, and may do so elsewhere" in text
    assert f"up to {b[:, 2].std() / a[:, 2].std():.1f} times that of “a”" in text


def test_a_difference_in_correlation_is_not_called_one_in_spread():
    a = normal(60, 1) * [1, 1]
    text = compare(a, a * [1, -1], **QUICK).conclusion
    assert "how the values at grid point 0 and at grid point 1 move together" in text
    assert "That range holds 1" in text


def test_a_pair_that_differs_at_no_single_point_is_explained():
    text = compare(read_curves("data/example.csv"), rng=1).conclusion
    assert "“low dose” from “high dose”" in text
    assert "For “high dose” against “low dose”, the curves as a whole show" in text


def test_no_clear_evidence_says_what_the_data_still_allow():
    result = compare(*normal(2, 15, 3), **QUICK)
    widest = np.maximum(result.bands["high"], 1 / result.bands["low"]).max()
    assert result.differ is False
    assert f"and {widest:.1f} times at some" in result.conclusion


def test_a_pair_without_a_band_is_not_passed_over():
    a, b, c = normal(3, 20, 3)
    text = compare({"a": a, "b": b, "flat": 0 * c}, **QUICK).conclusion
    assert "“flat”, the size of a difference cannot be bounded" in text


def test_many_pairs_need_more_resamples_and_say_how_many():
    result = compare(*normal(12, 10, 2), n_resamples=199, rng=0)
    assert "With 66 pairs of groups, 199 resamples are too few" in result.conclusion
    assert len(result.plot().axes) == 6


def test_groups_too_small_for_the_level_get_no_verdict():
    result = compare(*normal(2, 3, 4), **QUICK)
    assert result.differ is None
    assert "can be regrouped in only 10 ways" in result.conclusion


def test_the_methods_state_what_was_left_out():
    curves = read_curves("data/example.csv", exclude=[pd.read_csv("data/example.csv")["id"][0]])
    text = compare(curves.between(3, 20), n_resamples=199, rng=7).methods
    for words in ("89 curves", "18 grid points from 3 to 20", "199 permutations", "the seed 7"):
        assert words in text
    assert text.count("Left out") == 2


def test_names_stay_text_in_jupyter_and_in_the_figure():
    a, b = normal(2, 20, 3)
    result = compare({"<b>$x^$": a, "$\\frac$": 3 * b}, **QUICK)
    assert "&lt;b&gt;<span>$</span>x^" in result._repr_html_()
    result.plot().canvas.draw()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"alpha": 5}, "alpha"), ({"n_resamples": 19}, "at least 59"), ({"method": "x"}, "method")],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        compare(*normal(2, 20, 3), **arguments)


def test_a_stretch_in_which_one_group_is_flat_is_not_called_throughout():
    a, b = normal(2, 30, 12)
    a[:, :4] = 0
    result = compare({"a": 4 * a, "b": b}, **QUICK)
    assert "throughout" not in result.conclusion
    assert "“a” does not vary at all at grid points 0 to 3, where “b” does" in result.conclusion
    assert result.plot().axes[0].get_xlim()[0] <= 0


def test_spreads_that_cross_are_told_both_ways():
    a, b = normal(2, 40, 4) * np.array([[9, 9, 1, 1], [1, 1, 4, 4]])[:, None]
    text = compare({"a": a, "b": b}, **QUICK).conclusion
    assert "differ in spread at every point." in text
    assert "At grid points 2 to 3 it is “b” that varies more" in text


def test_times_are_told_by_the_files_own_clock():
    hours = [f"2023-02-20T{hour:02}:00+09:00" for hour in range(4)]
    curves = read_curves(pd.DataFrame(normal(40, 4), columns=hours).assign(group=list("ab") * 20))
    assert "from 2023-02-20 00:00:00 to 2023-02-20 03:00:00" in compare(curves, **QUICK).conclusion


def test_smoothing_gives_a_shared_baseline_no_spread():
    frame = pd.DataFrame(normal(40, 9)).assign(group=list("ab") * 20)
    frame[0], frame.loc[3, 5] = 0.0, np.nan
    assert not read_curves(frame, reconstruct=True).values[:, 0].any()
