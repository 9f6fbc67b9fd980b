"""A call with no options gives a right answer, or none."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import plain
import pytest

from ecfpaper import covariance_test, l2_test, pairwise_tests, rejection_rates, statistics, sup_test

QUICK = {"n_resamples": 99, "rng": 0}
VALUES = np.vstack(plain.random_samples((12, 12), 5, 0))
ARMS, SUBJECTS = np.repeat(["a", "b"], 12), np.arange(24) // 3
TRIALS = pd.DataFrame(VALUES).assign(arm=ARMS, subject=SUBJECTS)


def test_lognormal_curves_keep_the_size_that_the_permutation_loses():
    def draw(rng):
        return np.exp(rng.standard_normal((2, 25, 16)).cumsum(axis=2) / 2)

    sizes = rejection_rates(draw, 500, tests={"sup": sup_test, "l2": l2_test}, **QUICK)
    assert max(sizes.values()) < 0.085
    assert rejection_rates(draw, 500, **QUICK)["t_max"] > 0.15


def test_the_default_is_robust_unless_the_recentred_permutation_is_asked_for():
    groups = np.split(VALUES, 2)
    assert sup_test(*groups, **QUICK).method == l2_test(*groups, **QUICK).method == "robust"
    assert pairwise_tests(*groups, **QUICK)["pvalue"][0] == sup_test(*groups, **QUICK).pvalue
    assert l2_test(VALUES, 2 * VALUES, recenter=True, **QUICK).method == "permutation"


@pytest.mark.parametrize(
    "frame",
    [
        TRIALS,
        TRIALS.astype({"subject": str}),
        TRIALS.set_index("subject"),
        TRIALS.set_index("subject", append=True),
        TRIALS.set_index(["arm", "subject"]),
    ],
)
def test_a_frame_with_subjects_is_refused_until_they_are_named(frame):
    with pytest.raises(ValueError, match="subjects='subject'"):
        sup_test(frame, groups="arm")
    expected = sup_test(VALUES, groups=ARMS, subjects=SUBJECTS, **QUICK)
    result = sup_test(frame, groups="arm", subjects="subject", **QUICK)
    assert (result.design, result.pvalue) == ("nested", expected.pvalue)


def test_labels_that_recur_in_another_frame_are_refused_too():
    named = pd.DataFrame(VALUES[:12], pd.RangeIndex(12, name="mouse"))
    with pytest.raises(ValueError, match="2 curves share the label 0 in 'mouse'"):
        sup_test(named, 2 * named)
    assert sup_test(named, 2 * named, subjects="mouse", **QUICK).design == "paired"
    assert sup_test(named, 2 * named, subjects=False, **QUICK).design == "independent"
    lettered = pd.DataFrame(VALUES[:12], list("aabbccddeeff"))
    with pytest.raises(ValueError, match="in the index"):
        sup_test(lettered, VALUES)


def test_subjects_beside_a_column_of_whole_curves_are_refused_too():
    from skfda import FDataGrid

    frame = pd.DataFrame({"curve": FDataGrid(VALUES), "arm": ARMS, "subject": SUBJECTS})
    with pytest.raises(ValueError, match="subjects='subject'"):
        sup_test(frame, groups="arm")


def test_row_numbers_and_an_index_of_groups_are_no_subjects():
    expected = sup_test(VALUES, groups=ARMS, **QUICK).pvalue
    stacked = pd.concat(map(pd.DataFrame, np.split(VALUES, 2)))
    for frame in (stacked, stacked.set_index(pd.Index(ARMS, name="arm"))):
        assert sup_test(frame, groups=ARMS, **QUICK).pvalue == expected


@pytest.mark.parametrize(
    "columns", [["subject", "time", "value"], ["mouse", "day", "mass"], ["x1", "x2", "y1"]]
)
def test_columns_that_are_no_grid_need_one(columns):
    frame = pd.DataFrame(VALUES[:, :3], columns=columns)
    with pytest.raises(ValueError, match=r"not a grid point.*read_curves"):
        sup_test(frame, groups=ARMS)
    if "subject" not in columns:
        assert sup_test(frame, groups=ARMS, grid=[1, 2, 3], **QUICK).grid.tolist() == [1, 2, 3]


@pytest.mark.parametrize("name", sorted(set(statistics.__all__) - {"ssb"}))
def test_any_units_give_the_same_pvalue_or_an_error(name):
    def pvalue(unit):
        statistic = getattr(statistics, name)
        return covariance_test(VALUES * unit, groups=ARMS, statistic=statistic, **QUICK).pvalue

    assert pvalue(1e-58) == pvalue(1) == pvalue(1e58)
    for unit in (1e-150, 1e-70, 1e70, 1e150):
        with pytest.raises(ValueError, match="other units"):
            pvalue(unit)


def test_a_damaged_cache_of_compiled_code_is_made_again(tmp_path):
    def hits():
        code = (
            "import numpy as np; from ecfpaper._kernels.groups import add_group_sums as add\n"
            "add(np.ones((3, 64)), np.zeros((1, 3), np.int16), sums := np.zeros((1, 1, 64)))\n"
            "assert sums.max() == 3; print(len(add.stats.cache_hits))"
        )
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return int(subprocess.check_output([sys.executable, "-c", code], env=environment))

    assert hits() == 0
    for pattern, length in [("*.nbc", 100), ("*.nbi", 0)]:
        os.truncate(next(tmp_path.rglob(pattern)), length)
        assert hits() == 0
    assert hits() == 1
    # Not even root can read or replace a folder as if it were a file.
    (index := next(tmp_path.rglob("*.nbi"))).unlink()
    index.mkdir()
    assert hits() == 0
