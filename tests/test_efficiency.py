"""The efficiency of T_max, and the search for a power."""

import re

import nbformat
import numpy as np
import pytest
from checkout import shown
from scipy import stats

from ecfpaper import Design, sup_test
from replication import ROOT
from replication.frames import read_frame
from replication.search import reaching
from replication.steps.kernel import execute
from replication.studies import efficiency

LIMITS = read_frame(ROOT / "paper/tables/efficiency.csv")
# From a separate implementation with as many draws: at ρ = 0.1, 0.3, 0.5, 0.7, and 0.1 with noise.
EXPECTED = [
    ({"alternative": "bump", "centre": 0, "width": 1 / 16}, [12.1, 6.4, 3.5, 1.6, 6.8]),
    ({"alternative": "bump", "centre": 0, "width": 1 / 8}, [6.6, 3.6, 2.0, 0.97, 4.2]),
    ({"alternative": "bump", "centre": 0, "width": 8**-0.5}, [2.3, 1.35, 0.86, 0.49, 1.75]),
    ({"alternative": "bump", "centre": 0, "width": 1}, [0.97, 0.70, 0.52, 0.33, 0.88]),
    ({"alternative": "shift"}, [2.7, 1.5, 0.98, 0.58, 2.1]),
    ({"alternative": "scale"}, [1.2, 1.2, 1.25, 1.2, 1.0]),
]


@pytest.mark.parametrize(("alternative", "expected"), EXPECTED)
def test_the_committed_limits_are_those_of_a_separate_implementation(alternative, expected):
    found = [efficiency.by_rho(LIMITS, **alternative, noise=noise) for noise in (0, 0.5)]
    # Three standard errors of the difference, and the expected values' rounding.
    np.testing.assert_allclose(np.concatenate(found), expected, rtol=0.08)


def test_the_bump_at_the_end_comes_first_and_the_errors_are_small():
    assert LIMITS.head(36)[["centre", "noise"]].eq(0).all(axis=None)
    assert (LIMITS["error"] / LIMITS["efficiency"]).max() < 0.025


def test_the_committed_multiples_are_those_of_a_separate_implementation():
    found = read_frame(ROOT / "paper/tables/equal_power.csv")
    np.testing.assert_allclose(
        found["omega"], [0.130, 0.150, 0.194, 0.382, 0.458, 0.585], rtol=0.04
    )
    np.testing.assert_allclose(found["multiple"][[0, 3, 5]], [4.6, 2.0, 1.1], rtol=0.1)


def test_the_committed_variants_are_those_of_a_separate_implementation():
    variants = read_frame(ROOT / "paper/tables/efficiency_variants.csv")
    narrow = variants.query("scheme == 'bump' and varied == 'power'")
    np.testing.assert_allclose(narrow["efficiency"], [7.3, 5.6], rtol=0.08)
    bootstrapped = read_frame(ROOT / "paper/tables/equal_power_bootstrap.csv")
    np.testing.assert_allclose(bootstrapped["multiple"], [4.4, 1.8], rtol=0.1)


@pytest.mark.parametrize("scheme", ["shift", *efficiency.BUMPS])
def test_a_surface_is_how_the_models_covariance_moves_with_omega(scheme):
    first, second, _ = efficiency.engine.loadings(Design((2, 2, 2), 0.3, 1e-6, scheme, points=15))
    moved = second.T @ second - first.T @ first
    bump = {"width": efficiency.BUMPS[scheme]} if scheme != "shift" else {}
    d = efficiency.surface(first, "bump" if bump else "shift", **bump)
    np.testing.assert_allclose(moved / moved.max(), d / d.max(), atol=1e-5)


def test_the_studys_fast_path_is_the_notebooks_formula():
    cells = nbformat.read(ROOT / "notebooks/15_efficiency.ipynb", 4).cells
    names = {}
    for marker in ("results = None", "def efficiency"):
        (cell,) = (cell for cell in cells if marker in cell.source)
        exec(cell.source, names)
        names |= {"np": np, "study": efficiency, "draws": 500}
        exec("from scipy.optimize import brentq", names)
    surfaces = [efficiency.surface(names["A"], **one) for one, _ in EXPECTED]
    fast = efficiency.efficiencies(np.stack([names["w1"], names["w2"]], axis=1), surfaces, 0.05)
    np.testing.assert_allclose(fast, [names["efficiency"](d) for d in surfaces], rtol=5e-3)


def test_the_ten_stored_digits_do_not_depend_on_the_order_of_a_sum():
    """Processors add in different orders. Reversing the grid does so too, and nothing else."""
    w = np.random.default_rng(0).normal(size=(200, 2, 30, 30))
    w += w.swapaxes(2, 3)
    factor = efficiency.covariance_factor(0.1, 0, 11, 30)
    surfaces = [efficiency.surface(factor, **one) for one, _ in EXPECTED]
    forwards = efficiency.efficiencies(w, surfaces, 0.05)
    backwards = efficiency.efficiencies(w[..., ::-1, ::-1], [np.flip(d) for d in surfaces], 0.05)
    np.testing.assert_allclose(backwards, forwards, rtol=1e-11)


def test_the_search_finds_a_known_power_and_its_error_is_honest():
    rng = np.random.default_rng(0)

    def z_test(x, count):
        return rng.binomial(count, stats.norm.cdf(x - 1.645)) / count

    found, errors = np.transpose([reaching(z_test, 0.8, (0.1, 30), 2000) for _ in range(400)])
    assert found.mean() == pytest.approx(1.645 + 0.8416, rel=0.005)
    assert np.mean(np.abs(found - 2.4866) < 2 * errors) == pytest.approx(0.95, abs=0.035)


@pytest.mark.parametrize("power", [0, 0.05, 1])
def test_a_power_that_never_crosses_the_target_gives_no_number(power):
    assert np.isnan(reaching(lambda x, count: power, 0.8, (1, 9), 100)).all()


def with_draw(source, tmp_path, **parameters):
    notebook = nbformat.read(ROOT / "notebooks/16_power.ipynb", 4)
    next(cell for cell in notebook.cells if cell.source.startswith("def draw")).source = source
    nbformat.write(notebook, path := tmp_path / "16_power.ipynb")
    return shown(execute(path, {"effects": [], "effect_of_interest": 2} | parameters))


def test_the_group_size_is_for_the_readers_draw(tmp_path):
    """The size that is found for skewed curves gives the target power in a plain loop."""
    source = "draw = lambda rng, n, effect: [s * rng.exponential(size=(n, 2)) for s in (1, effect)]"
    n = int(re.search(r"group size of n = (\d+)", with_draw(source, tmp_path))[1])
    rng = np.random.default_rng(1)
    samples = ([scale * rng.exponential(size=(n, 2)) for scale in (1, 2)] for _ in range(400))
    results = [sup_test(*one, method="robust", n_resamples=199, rng=rng) for one in samples]
    assert np.mean([one.pvalue <= 0.05 for one in results]) == pytest.approx(0.8, abs=0.08)


def test_the_notebooks_draw_from_pilot_curves_runs(tmp_path):
    cells = nbformat.read(ROOT / "notebooks/16_power.ipynb", 4).cells
    (source,) = re.findall(r"(?s)```python\n(.*?)```", "".join(cell.source for cell in cells))
    text = with_draw(source, tmp_path, study_replications=40, group_size=12)
    assert "in 10 data sets with n = 12" in text
