"""Neither the bounds, the float32 screens nor the threads change a number."""

import subprocess
import sys
from functools import partial

import numpy as np
import plain
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ecfpaper import l2_test, pairwise_tests, sup_test
from ecfpaper._kernels.eigen import eigh
from ecfpaper._null.dealing import draw_deals, shuffled
from ecfpaper._null.dealt_sup import Tiling
from ecfpaper._null.drawn_sup import Basis
from ecfpaper._null.gaussian import normals
from ecfpaper._null.subjects import Blocks

pytestmark = pytest.mark.filterwarnings("ignore::ecfpaper.SmallGroupWarning")


@example([129, 1500], "near ties", 0)
@example([3] * 60, "near ties", 0)
@given(
    st.lists(st.integers(2, 40), min_size=2, max_size=4),
    st.sampled_from(["noise", "near ties", "outlier", "tiny tail", "smooth", "waves"]),
    st.integers(0, 10**6),
)
def test_the_screen_never_hides_the_maximum(sizes, kind, seed):
    rng = np.random.default_rng(seed)
    curves = rng.normal(size=(sum(sizes), 70))
    if kind == "near ties":  # Every tile has the same peak, but for digits that float32 lacks.
        curves = np.tile(curves[:, :7], 10) * (1 + 1e-9 * rng.normal(size=70))
    if kind in ("smooth", "waves"):  # The bounds skip most tiles.
        frequencies = np.arange(70) / 70 * np.arange(1, 9)[:, None] * (3 if kind == "smooth" else 9)
        curves = curves[:, :8] * 0.6 ** np.arange(8) @ np.cos(frequencies + seed)
    curves[0] *= 1e3 if kind == "outlier" else 1
    curves[:, 20:] *= 1e-25 if kind == "tiny tail" else 1
    samples, draws = plain.split(curves, sizes), {"n_resamples": 12, "rng": seed}
    for method in ("permutation", "bootstrap"):
        deals = draw_deals(12, len(curves), np.random.default_rng(seed), bootstrap=method[0] == "b")
        dealt = (plain.split(plain.residuals(samples)[deal], sizes) for deal in deals)
        null = [plain.ssb(groups, centre=False).max() for groups in dealt]
        found = sup_test(*samples, method=method, **draws).null_distribution
        np.testing.assert_allclose(found, null, rtol=1e-11, atol=1e-20)
    labels = Blocks(sizes, None).deal(12, np.random.default_rng(seed))
    for standardize in [False, True][: 1 + (kind != "tiny tail")]:
        null = [plain.robust_surface(samples, deal, standardize).max() for deal in labels]
        found = sup_test(*samples, method="robust", standardize=standardize, **draws)
        np.testing.assert_allclose(found.null_distribution, null, rtol=1e-11, atol=1e-20)


def test_the_bounds_allow_for_the_groups_means():
    """Only they multiply one curve's level by another's noise."""
    rng, sizes = np.random.default_rng(0), (3, 5)
    curves, labels = rng.normal(size=(8, 160)), Blocks(sizes, None).deal(50, rng)
    curves[:4] = np.array([[100], [-100], [30], [-30]])
    curves[4:] -= curves[4:].mean(axis=0)
    dealt = [[curves[deal == group] for group in (0, 1)] for deal in labels]
    expected = [plain.ssb(one).max() / np.sum(plain.residuals(one) ** 2) ** 2 for one in dealt]
    found = Tiling(curves, sizes, "robust", floor=0, target=1).maxima(labels)
    np.testing.assert_allclose(found, expected, rtol=1e-11)


@pytest.mark.parametrize("decay", [1, 0.9, 0.3, 1e-4, 0])
@example(400, 500, 0, 0)
@example(400, 500, 2, 2)
@given(st.integers(1, 12), st.integers(1, 90), st.integers(0, 3), st.integers(0, 10**6))
def test_nor_does_the_screen_of_drawn_contrasts(decay, rank, points, smoothness, seed):
    rng = np.random.default_rng(seed)
    basis = decay ** np.arange(rank)[:, None] * rng.normal(size=(rank, points))
    for _ in range(smoothness):
        basis = basis.cumsum(axis=1) / np.sqrt(points)
    if seed % 2:  # Near ties.
        basis = np.tile(basis, 3) * (1 + 1e-9 * rng.normal(size=3 * points))
    halves = rng.normal(size=(6, 1 + seed % 3, rank, rank))
    contrasts = halves + halves.swapaxes(-1, -2)
    expected = np.sum((basis.T @ contrasts @ basis) ** 2, axis=1).max(axis=(1, 2))
    np.testing.assert_allclose(Basis(basis).maxima(contrasts), expected, rtol=1e-11)


@given(st.integers(1, 40), st.integers(1, 40), st.sampled_from([1, 0.3, 0]), st.integers(-99, 99))
def test_eigenvalues_in_lanes_are_lapacks(size, rank, decay, digits):
    rng = np.random.default_rng(size * rank)
    factors = rng.normal(size=(11, size, rank)) * decay ** np.arange(rank) * 10.0**digits
    factors[3], factors[4] = 0, np.eye(size, rank) * 10.0**digits
    values, vectors = eigh(matrices := factors @ factors.swapaxes(-1, -2))
    close = partial(np.testing.assert_allclose, rtol=0, atol=1e-11 * matrices.max())
    close(np.sort(values), np.linalg.eigvalsh(matrices))
    close(vectors * values[:, None] @ vectors.swapaxes(-1, -2), matrices)


@pytest.mark.parametrize("kind", ["PCG64", "MT19937", "Philox", "SFC64"])
@given(st.integers(1, 300), st.integers(0, 999))
def test_the_quick_draws_are_numpys_and_leave_the_generator_as_its_do(kind, count, seed):
    ours, theirs = (np.random.Generator(getattr(np.random, kind)(seed)) for _ in range(2))
    expected = theirs.permuted(np.tile(np.arange(count), (7, 1)), axis=1)
    assert np.array_equal(shuffled(np.arange(count), 7, ours), expected)
    expected = theirs.standard_normal((count, 100))
    np.testing.assert_allclose(normals((count, 100), ours), expected, rtol=1e-15)
    assert ours.integers(1000) == theirs.integers(1000)


@pytest.mark.parametrize(
    ("test", "method"),
    [
        *(
            (sup_test, one)
            for one in ("permutation", "bootstrap", "parametric", "rotation", "robust")
        ),
        *((l2_test, one) for one in ("permutation", "rotation", "robust")),
    ],
)
def test_any_number_of_workers_gives_the_same_bits(test, method):
    samples = plain.random_samples((9, 12, 10), 20, 0)
    one, *others = (
        test(*samples, method=method, n_resamples=4500, rng=1, workers=workers).null_distribution
        for workers in (1, 2, 7, -1)
    )
    assert all(np.array_equal(one, other) for other in others)


def test_pairs_take_workers_and_bad_ones_are_refused():
    samples, draws = plain.random_samples((9, 12, 10), 20, 0), {"n_resamples": 99, "rng": 1}
    assert pairwise_tests(*samples, workers=3, **draws).equals(pairwise_tests(*samples, **draws))
    for workers in (0, -2, 1.5, True, "2"):
        with pytest.raises(ValueError, match="workers must be"):
            sup_test(*samples, workers=workers)


@pytest.mark.parametrize(
    "options", ["standardize=True", "method='permutation', workers=2", "workers=2"]
)
def test_ctrl_c_stops_a_test_that_would_take_days(options):
    code = f"""if True:
        import signal, numpy as np, ecfpaper
        a, b = np.random.default_rng(0).normal(size=(2, 300, 10_000))
        ecfpaper.sup_test(a[:9, :9], b[:9, :9], {options}, n_resamples=1)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.alarm(2)
        ecfpaper.sup_test(a, b, {options}, n_resamples=10**6)"""
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert "KeyboardInterrupt" in ran.stderr
