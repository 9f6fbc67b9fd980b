"""What the tests accept, what they refuse, and what their results say."""

import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import plain
import pytest

from ecfpaper import Design, SmallGroupWarning, l2_test, pairwise_tests, rejection_rates, sup_test

A, B = plain.random_samples((20, 22), 5, 0)
GRID = np.array([0.5, 1, 2, 4, 8])
LABELS = ["a"] * 20 + ["b"] * 22
both_tests = pytest.mark.parametrize("test", [sup_test, l2_test])


def spoiled(value):
    sample = A.copy()
    sample[3, 2] = value
    return sample


def frame(values, columns=GRID):
    return pd.DataFrame(values, columns=columns)


@pytest.mark.parametrize("test", [sup_test, l2_test, pairwise_tests])
@pytest.mark.parametrize(
    ("samples", "options", "cause"),
    [
        ([A], {}, "at least two samples"),
        ([A, B[:1]], {}, "group 2 has only one curve"),
        ([A, B[:, :4]], {}, "different lengths"),
        ([A, [[1, 2], [1]]], {}, "different lengths"),
        ([spoiled(np.nan), B], {}, "NaN.*group 1, curve 3, at grid point 2.*reconstruct"),
        ([spoiled(np.inf), B], {}, "infinity"),
        ([np.ma.masked_greater(A, 1), B], {}, "missing"),
        ([list(np.ma.masked_greater(A, 1)), B], {}, "missing"),
        ([(*A[1:], np.ma.masked_all(A.shape[1])), B], {}, "missing"),
        ([np.full((3, 4), 0.1), np.full((3, 4), 0.7)], {}, "no variation"),
        ([A[0], B[0]], {}, "2-D"),
        ([A + 1j, B], {}, "real numbers"),
        ([A.astype(str), B], {}, "real numbers"),
        ([A, B], {"method": "jackknife"}, "unknown method 'jackknife'"),
        ([A, B], {"n_resamples": 0}, "n_resamples"),
        ([A, B], {"n_resamples": 2.5}, "n_resamples"),
        ([A, B], {"n_resamples": 10**9}, "past the limit"),
        ([A, B], {"rng": "seed"}, "rng"),
        ([A, B], {"grid": [1, 2]}, "grid has 2 points"),
        ([A, B], {"groups": LABELS}, "single sample"),
        ([A], {"groups": LABELS}, "one label for each"),
        ([A], {"groups": ["a"] * 10 + [None] * 10}, "row 10 is missing"),
        ([np.broadcast_to(1.0, (2, 10**6))] * 2, {}, "grid points are past the limit"),
        ([np.broadcast_to(1.0, (10**7, 2))] * 2, {}, "curves are past the limit"),
        ([frame(A), frame(B, GRID * 2)], {}, "different grids"),
        ([frame(A, list("abcde")), frame(B, list("edcba"))], {"grid": GRID}, "different grids"),
        (
            [frame(A).assign(id=range(20)), frame(B).assign(id=range(22))],
            {},
            "'id'.*not a grid point",
        ),
        ([frame(A).assign(site="x"), frame(B).assign(site="y")], {}, "'site'.*not numeric"),
    ],
)
def test_bad_arguments_name_their_cause(test, samples, options, cause):
    with pytest.raises(ValueError, match=cause):
        test(*samples, **options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"weights": [1, 2]}, "5 values"),
        ({"weights": [1, 1, -1, 1, 1]}, "not negative"),
        ({"weights": np.zeros(5)}, "not all zero"),
        ({"weights": "simpson"}, "unknown weights"),
        ({"recenter": True, "method": "naive"}, "recenter"),
    ],
)
def test_bad_l2_options_name_their_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        l2_test(A, B, **options)


@both_tests
def test_every_form_of_input_gives_the_same_result(test):
    from skfda import FDataGrid

    pooled, expected = np.vstack([A, B]), test(A, B, n_resamples=99, rng=0)
    headers = [f"t_{point}" for point in GRID]
    for samples, options in [
        ([A.tolist(), B.tolist()], {"grid": GRID}),
        ([frame(A), frame(B)], {}),
        ([frame(A, headers), frame(B, headers).astype("Float64")], {}),
        ([{"a": A, "b": B}], {"grid": GRID}),
        ([frame(pooled)], {"groups": pd.Series(LABELS).sample(frac=1, random_state=0)}),
        ([frame(pooled).assign(arm=LABELS)], {"groups": "arm"}),
        ([FDataGrid(A, GRID), FDataGrid(B, GRID)], {}),
        ([FDataGrid(pooled, GRID)], {"groups": LABELS}),
    ]:
        result = test(*samples, n_resamples=99, rng=0, **options)
        assert result.statistic == pytest.approx(expected.statistic)
        assert result.pvalue == expected.pvalue
        np.testing.assert_array_equal(result.grid, GRID)


def test_curves_in_a_basis_are_evaluated_on_their_domain():
    from skfda import FDataBasis
    from skfda.representation.basis import MonomialBasis

    a, b = (FDataBasis(MonomialBasis(domain_range=(1, 3), n_basis=5), c) for c in (A, B))
    powers = np.linspace(1, 3, 201) ** np.arange(5)[:, None]
    result = sup_test(a, b, n_resamples=9)
    assert result.statistic == pytest.approx(plain.ssb([A @ powers, B @ powers]).max())
    assert result.location == (3, 3)
    with pytest.raises(ValueError, match="different grids"):
        sup_test(a, FDataBasis(MonomialBasis(domain_range=(0, 3), n_basis=5), B))


def test_results_speak_in_the_users_names_and_units():
    wide = B * [1, 1, 1, 9, 1]
    result = sup_test(np.vstack([A, wide]), groups=LABELS, grid=GRID, n_resamples=999, rng=0)
    assert (result.groups, result.sizes, result.location) == (("a", "b"), (20, 22), (4, 4))
    assert result.pvalue_error == pytest.approx(np.sqrt(result.pvalue * (1 - result.pvalue) / 999))
    for words in (
        "a (20 curves), b (22 curves)",
        "999 resamples",
        "s = 4, t = 4",
        "Monte Carlo error",
    ):
        assert words in str(result)


@pytest.mark.parametrize("test", [sup_test, l2_test, pairwise_tests])
def test_only_a_permutation_of_small_groups_warns(test):
    with pytest.warns(SmallGroupWarning, match="only 19 curves.*default.*rotation") as caught:
        test(A[1:], B, method="permutation", n_resamples=9)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        test(A, B, method="permutation", n_resamples=9)
        test(A[:5], B, n_resamples=9)
        test(A[:5], B, method="rotation", n_resamples=9)


def test_progress_shows_only_when_asked_and_changes_nothing(capsys):
    design = Design((20, 20), 0.5, 0, points=10)

    def run(**options):
        tests = [
            test(A, B, n_resamples=99, rng=0, **options).pvalue for test in (sup_test, l2_test)
        ]
        return tests, rejection_rates(design, 9, rng=0, **options)

    quiet = run()
    assert capsys.readouterr().err == ""
    assert run(progress=True) == quiet
    shown = capsys.readouterr().err
    assert "99/99" in shown
    assert "9/9 " in shown


def test_importing_loads_nothing_heavy_and_cached_kernels_load_no_compiler():
    heavy = {"skfda", "matplotlib", "pandas", "numba", "scipy", "snakemake", "IPython"}
    code = f"""if True:
        import sys, numpy as np, ecfpaper
        print(sorted({heavy} & set(sys.modules)))
        str(ecfpaper.compare(*np.random.default_rng(0).normal(size=(2, 9, 70)), n_resamples=99))
        print("numba.np.linalg" in sys.modules)"""
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"[]", b"False"]
