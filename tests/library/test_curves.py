"""Parts of `Curves`: some groups, or a stretch of the grid."""

import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ecfpaper import Curves, spread_ratio, sup_test

VALUES = np.random.default_rng(0).normal(size=(12, 6))
GROUPS = np.repeat(["a", "b", "c"], 4)
HOURS = np.array([0, 6, 8.5, 12, 18, 23])
DATES = pd.date_range("2024-01-30", periods=6, freq="12h").to_numpy()


@pytest.mark.parametrize(
    ("grid", "first", "last", "kept"),
    [
        (HOURS, 6, 12, [1, 2, 3]),
        (HOURS, 7, np.inf, [2, 3, 4, 5]),
        (HOURS, "08:30", "6:00 PM", [2, 3, 4]),
        (HOURS, datetime.time(6), pd.Timedelta(hours=9), [1, 2]),
        (np.arange(1, 7), "Feb", "Apr", [1, 2, 3]),
        (np.cumsum([0.1] * 6), 0.1, 0.3, [0, 1, 2]),
        (np.array([9, 8, 7, 3, 2, 1]), 2, 7, [2, 3, 4]),
        (DATES, "2024-01-31", "2024-02-01", [2, 3, 4, 5]),
        (DATES, datetime.date(2024, 1, 30), np.datetime64("2024-01-31T00:00"), [0, 1, 2]),
        (DATES, pd.Timestamp("2024-01-30 12:00"), "2024-01", [1, 2, 3]),
        (DATES - DATES[0], "12h", datetime.timedelta(days=1), [1, 2]),
        (np.array(list("uvwxyz"), object), "v", "x", [1, 2, 3]),
    ],
)
def test_a_stretch_includes_both_ends_on_any_kind_of_grid(grid, first, last, kept):
    part = Curves(VALUES, grid, GROUPS, subjects=np.arange(12)).between(first, last)
    assert (part.values.tolist(), part.grid.tolist()) == (
        VALUES[:, kept].tolist(),
        grid[kept].tolist(),
    )
    assert (part.groups.tolist(), part.subjects.tolist()) == (GROUPS.tolist(), list(range(12)))
    assert f"Left out: the {6 - len(kept)} of 6 grid points" in part.notes[-1]


@given(st.lists(st.integers(-9, 9), min_size=6, max_size=6, unique=True), st.data())
def test_a_stretch_keeps_exactly_the_points_between_its_ends(grid, data):
    first, last = sorted(data.draw(st.sampled_from(grid)) for _ in range(2))
    part = Curves(VALUES, np.array(grid) / 10, GROUPS).between(first / 10, last / 10)
    assert part.grid.tolist() == [point / 10 for point in grid if first <= point <= last]


@pytest.mark.parametrize(
    ("grid", "first", "last", "cause"),
    [
        (HOURS, 12, 6, "the stretch from 12 to 6 is reversed"),
        (HOURS, 1, 5, "the stretch from 1 to 5 is empty.*from 0 to 23"),
        (HOURS, np.nan, 5, "between needs two numbers"),
        (HOURS, "2024-01-01", 5, "between needs two numbers"),
        (DATES, 1, 5, "between needs two times"),
        (DATES, "2024-02-01", "2024-01-30", "is reversed"),
        (np.array(list("uvwxyz"), object), "u", "a", "'a' is none"),
    ],
)
def test_a_bad_stretch_is_refused_by_name(grid, first, last, cause):
    with pytest.raises(ValueError, match=cause):
        Curves(VALUES, grid, GROUPS).between(first, last)


@pytest.mark.parametrize("form", [list, np.array, pd.Series])
def test_groups_may_be_selected_by_a_list(form):
    curves = Curves(VALUES, HOURS, GROUPS)
    assert curves.select(form(["c", "a"])).values.tolist() == VALUES[np.r_[8:12, 0:4]].tolist()
    with pytest.raises(ValueError, match="select takes some of the groups"):
        curves.select(["a"], ["b"])


@pytest.mark.parametrize("form", [lambda values: values, list])
@pytest.mark.parametrize(
    "part", [lambda c: c.select("a", "b"), Curves.within_subjects, lambda c: c.between(0, 9)]
)
def test_a_masked_value_stays_missing(part, form):
    masked = np.ma.masked_equal(np.where(VALUES[1, 1] == VALUES, -999, VALUES), -999)
    curves = Curves(form(masked), HOURS, GROUPS, subjects=np.arange(12) // 2)
    with pytest.raises(ValueError, match="a missing value"):
        sup_test(part(curves), n_resamples=9)


@pytest.mark.parametrize("offset", [0, 100.1])
def test_a_baseline_that_pairs_share_has_no_band_and_changes_no_other(offset):
    before, after = np.random.default_rng(0).normal(size=(2, 200, 4))
    after[:, 0] = before[:, 0] + offset
    options = {"subjects": [range(200)] * 2, "n_resamples": 199, "rng": 0}
    band, rest = (
        spread_ratio(before, after, **options),
        spread_ratio(before[:, 1:], after[:, 1:], **options),
    )
    assert np.isnan([band.low[0], band.high[0]]).all()
    np.testing.assert_allclose([band.low[1:], band.high[1:]], [rest.low, rest.high])
    with pytest.raises(ValueError, match="copies of each other"):
        spread_ratio(before, before, **options)
