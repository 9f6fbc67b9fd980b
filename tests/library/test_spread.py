"""The band for the ratio of spreads, and the scatter within subjects."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ecfpaper import Curves, read_curves, spread_ratio, sup_test

RNG = np.random.default_rng(0)
A, B = RNG.exponential(size=(24, 5)), RNG.exponential(size=(21, 5)) * [1, 1, 3, 1, 1]
SUBJECTS = {
    "independent": (range(24), range(24, 45)),
    "nested": ([*np.arange(18) // 3, *np.arange(6) // 2 + 6], np.arange(21) // 2 + 9),
    "paired": (np.arange(24) % 10, np.arange(21) % 10),
    "mixed": (np.arange(24) // 2, np.arange(21) % 14 + 6),
}


def plain_estimates(people):
    """D and S, for a list of subjects, each a pair of its curves in the two groups."""
    groups = [np.vstack([one[group] for one in people]) for group in (0, 1)]
    spreads = [group.std(axis=0, ddof=1) for group in groups]
    medians = [np.median(group, axis=0) for group in groups]
    scaled = [[(one[g] - medians[g]) / spreads[g] for g in (0, 1)] for one in people]
    sums = [
        np.sum(a**2 - 1, axis=0) / len(groups[0]) - np.sum(b**2 - 1, axis=0) / len(groups[1])
        for a, b in scaled
    ]
    return np.log(spreads[0] ** 2 / spreads[1] ** 2), np.linalg.norm(sums, axis=0), scaled


def plain_band(a, b, subjects, resamples, seed):
    ids = [np.array(one) for one in subjects]
    people = [[a[ids[0] == who], b[ids[1] == who]] for who in dict.fromkeys([*ids[0], *ids[1]])]
    d, s, scaled = plain_estimates(people)
    pairs = [one for one in scaled if len(one[0]) and len(one[1])]
    singles = [one for one in scaled if not (len(one[0]) and len(one[1]))]
    rng, maxima = np.random.default_rng(seed), []
    for _ in range(resamples):
        drawn = []
        for _ in pairs:
            chosen, swapped = divmod(int(rng.random() * 2 * len(pairs)), 2)
            drawn.append(pairs[chosen][::-1] if swapped else pairs[chosen])
        for replaced in singles:
            curves = np.vstack(singles[int(rng.random() * len(singles))])
            drawn.append([curves, curves[:0]] if len(replaced[0]) else [curves[:0], curves])
        d_star, s_star, _ = plain_estimates(drawn)
        maxima.append(np.max(np.abs(d_star) / s_star))
    c = sorted(maxima)[-((resamples + 1) // 20)]
    return np.exp([d / 2, (d - c * s) / 2, (d + c * s) / 2])


def ends(band):
    return np.array([band.ratio, band.low, band.high])


@pytest.mark.parametrize("design", SUBJECTS)
def test_the_band_is_that_of_a_plain_loop(design):
    band = spread_ratio(A, B, subjects=SUBJECTS[design], n_resamples=199, rng=3)
    np.testing.assert_allclose(ends(band), plain_band(A, B, SUBJECTS[design], 199, 3), rtol=1e-9)


def test_swapping_the_groups_inverts_the_band():
    one, other = spread_ratio(A, B, rng=0), spread_ratio(B, A, rng=0)
    np.testing.assert_allclose(one.ratio * other.ratio, 1)
    np.testing.assert_allclose(one.low * other.high, 1, rtol=0.03)


@given(st.lists(st.floats(1e-100, 1e100), min_size=5, max_size=5))
def test_scaling_a_group_scales_the_band(factors):
    plain, scaled = (spread_ratio(a, B, n_resamples=39, rng=0) for a in (A, (A + 7) * factors))
    np.testing.assert_allclose(ends(scaled), ends(plain) * factors, rtol=1e-8)


def test_the_growth_band_is_that_of_a_separate_implementation():
    band = spread_ratio(read_curves("data/growth.csv"), rng=1)
    ratio, low, high = ends(band)[:, band.grid == 14].ravel()
    assert ratio == pytest.approx(1.3536, abs=5e-5)
    assert (low, high) == pytest.approx((0.88, 2.07), abs=0.02)
    assert "The band excludes 1 at none of the 31 points" in str(band)


def test_the_band_covers_a_known_stretch_of_real_curves():
    girls = read_curves("data/growth.csv").select("F").values[:, ::2]
    rng, stretch, misses = np.random.default_rng(0), np.linspace(0.5, 3, 16), 0
    for _ in range(400):
        a, b = np.split(rng.permutation(girls)[:20], 2)
        band = spread_ratio(a * stretch, b, n_resamples=99, rng=rng)
        misses += np.any((band.low > stretch) | (band.high < stretch))
    assert 4 <= misses <= 32


def test_a_point_without_variance_gets_no_band_and_changes_no_other():
    band = spread_ratio(np.c_[A, np.full(24, 0.1)], np.c_[B, B[:, 0]], n_resamples=99, rng=0)
    assert np.isnan(ends(band)[:, 5]).all()
    np.testing.assert_allclose(ends(band)[:, :5], ends(spread_ratio(A, B, n_resamples=99, rng=0)))
    assert "It leaves out 1, where a group has no variance" in str(band)


@pytest.mark.parametrize(
    ("samples", "options", "cause"),
    [
        ([A, B, A], {}, "two groups, not 3.*select"),
        ([A[:2], B[:2]], {}, "with 2 and 2 curves, the band has no finite ends"),
        ([A, np.ones((5, 5))], {}, "no variance"),
        ([A, B], {"n_resamples": 18}, "too few for a 95% band.*at least 19"),
        ([A, B], {"confidence_level": 95}, "confidence_level"),
        ([A, B[:, :3]], {}, "different lengths"),
    ],
)
def test_what_gives_no_band_is_named(samples, options, cause):
    with pytest.raises(ValueError, match=cause):
        spread_ratio(*samples, **options)


def test_the_plot_is_on_a_log_scale_with_a_line_at_one():
    ax = spread_ratio({"$a_": A, "b$^": B}, n_resamples=9, confidence_level=0.9).plot()
    ax.figure.canvas.draw()
    assert (ax.get_yscale(), ax.get_title()) == ("log", "$a_ over b$^")
    assert [1, 1] in [list(line.get_ydata()) for line in ax.lines]


def test_within_subjects_takes_off_each_blocks_mean_and_notes_who_is_left_out():
    values = np.array([[1.0], [3], [10], [20], [30], [5], [7], [8]])
    curves = Curves(values, np.zeros(1), np.array(list("aabbbbab")), (), np.array(list("xxxxxyzw")))
    within = curves.within_subjects()
    expected = [-(2**0.5), 2**0.5, -10 * 1.5**0.5, 0, 10 * 1.5**0.5]
    np.testing.assert_allclose(within.values.ravel(), expected, atol=1e-12)
    assert (within.groups.tolist(), set(within.subjects)) == (list("aabbb"), {"x"})
    assert within.notes[-1].endswith("only one curve: y (in b), z (in a), w (in b).")
    with pytest.raises(ValueError, match="subject="):
        Curves(values, np.zeros(1), curves.groups).within_subjects()


def test_a_larger_own_scatter_is_found_within_subjects_and_not_between():
    rng, subjects = np.random.default_rng(0), np.arange(160) // 4
    own = rng.normal(size=(160, 4)) * np.repeat([1, 2], 80)[:, None]
    values = 20 * rng.normal(size=(40, 4))[subjects] + own
    curves = Curves(values, np.arange(4), np.repeat(["a", "b"], 80), (), subjects)
    between, within = (
        sup_test(one, n_resamples=199, rng=0).pvalue for one in (curves, curves.within_subjects())
    )
    assert within <= 0.01 < 0.05 < between
