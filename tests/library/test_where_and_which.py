"""The map of adjusted p-values, the pairwise tests, and their error rates."""

import numpy as np
import pandas as pd
import plain
import pytest
from matplotlib.figure import Figure

from benchmarks import error_rates
from ecfpaper import Design, l2_test, pairwise_tests, sup_test

SAMPLES = Design((30, 30, 30), 0.3, 0.4, "bump", points=20).sample(0)


@pytest.mark.parametrize("method", ["permutation", "bootstrap", "parametric", "rotation"])
def test_the_map_sets_each_point_against_the_null_maximum(method):
    result = sup_test(*SAMPLES, method=method, n_resamples=199, rng=0)
    expected = [
        [plain.pvalue(v, result.null_distribution) for v in row] for row in plain.ssb(SAMPLES)
    ]
    np.testing.assert_array_equal(result.pvalue_map(), expected)
    assert result.pvalue_map().min() == result.pvalue


def test_the_outline_encloses_a_single_significant_point():
    a, b = plain.random_samples((60, 60), 5, 0)
    b[:, 2] = np.resize([-30, 30], 60)
    result = sup_test(a, b, grid=[10, 20, 30, 40, 50], n_resamples=199, rng=0)
    sides = result.plot(ax=Figure().subplots()).collections[-1].get_segments()
    assert len(sides) == 4
    corners = {tuple(point) for side in sides for point in side}
    assert corners == {(25, 25), (25, 35), (35, 25), (35, 35)}


@pytest.mark.parametrize("grid", [pd.date_range("2024-01-01", periods=3), ["$a^$", "<b>", "c"]])
def test_the_map_plots_on_dates_and_names(grid):
    frames = [pd.DataFrame(sample[:, :3], columns=grid) for sample in SAMPLES]
    result = sup_test(*frames, grid=grid, n_resamples=99, rng=0)
    axes = result.plot(ax=Figure().subplots())
    axes.figure.draw_without_rendering()
    assert result.location == (grid[0], grid[0])
    assert any(label.get_text() for label in axes.get_xticklabels())


def test_pairs_are_the_two_sample_tests_with_holms_adjustment():
    table = pairwise_tests(dict(zip("abc", SAMPLES, strict=True)), test="l2", method="naive")
    assert table[["group_1", "group_2"]].values.tolist() == [["a", "b"], ["a", "c"], ["b", "c"]]
    raw = [
        l2_test(SAMPLES[i], SAMPLES[j], method="naive").pvalue for i, j in [(0, 1), (0, 2), (1, 2)]
    ]
    np.testing.assert_allclose(table["pvalue"], raw)
    low, middle, high = sorted(raw)
    expected = np.minimum([3 * low, max(3 * low, 2 * middle), max(3 * low, 2 * middle, high)], 1)
    np.testing.assert_allclose(table.sort_values("pvalue")["pvalue_holm"], expected)


def test_with_equal_covariances_little_is_flagged():
    on_map, in_pairs = error_rates.false_alarms(4000, n_resamples=119, points=14, q=7)
    assert 0.03 < on_map <= 0.065
    assert 0.02 < in_pairs <= 0.065


@pytest.mark.parametrize("test", [sup_test, l2_test])
def test_rotation_holds_its_level_in_groups_of_five(test):
    assert 0.04 <= error_rates.rotation_size(test, 4000, n_resamples=39) <= 0.06


def test_the_map_finds_the_bump():
    assert error_rates.share_near_the_bump(200, n_resamples=99, points=40) >= 0.9
