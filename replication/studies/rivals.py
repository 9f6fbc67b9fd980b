"""Which test to use: ten of them, on the same data sets and the same permutations.

The cases were fixed before any of them was run.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ecfpaper import (
    Design,
    SmallGroupWarning,
    compare,
    covariance_test,
    l2_test,
    statistics,
    sup_test,
)

from .. import Settings, datasets, engine
from ..cell import label_of
from ..montecarlo import as_rate, generator
from ..other_statistics import ranks_of_norms, studentised_maximum
from ..settings import study_replications, study_resamples
from . import Run, Task, result

Test = Callable[..., Any]
JOINT = "joint"
# Add a line for a test of your own: anything that `rejection_rates` takes among its `tests`.
TESTS: dict[str, Test] = {
    "T_max": sup_test,
    "L²": l2_test,
    "F_max": partial(covariance_test, statistic=statistics.f_max),
    "studentised": partial(covariance_test, statistic=studentised_maximum, vectorized=True),
    "square root": partial(covariance_test, statistic=statistics.square_root),
    "Procrustes": partial(covariance_test, statistic=statistics.procrustes),
    "max of roots": partial(covariance_test, statistic=statistics.max_of_roots),
    "dispersion": partial(covariance_test, statistic=statistics.dispersion),
    "ranks": partial(covariance_test, statistic=ranks_of_norms, vectorized=True),
    JOINT: partial(compare, subjects=False),
}
_PARTS = ["T_max", "max of roots", "dispersion"]  # of the joint test, in its order
_FEWEST_RESAMPLES = 59  # that `compare` accepts
OF_THE_PAPER: dict[str, Test] = {
    f"T_max, {method}": partial(sup_test, method=method) for method in ("permutation", "bootstrap")
}

POINTS = 30
GRID = np.linspace(0, 1, POINTS)
# Model (3.1): ρ and the law of the scores; and for two laws, that of the first and the last group.
MODELS = {
    "Gaussian, ρ = 0.1": (0.1, "gaussian", "gaussian"),
    "Gaussian, ρ = 0.5": (0.5, "gaussian", "gaussian"),
    "t₄, ρ = 0.3": (0.3, "t4", "t4"),
    "skewed, ρ = 0.5": (0.5, "exponential", "exponential"),
    "Laplace, Gaussian": (0.5, "laplace", "gaussian"),
    "Gaussian, Laplace": (0.5, "gaussian", "laplace"),
}
CORRELATED, MODERATE, HEAVY, SKEWED, *UNLIKE = MODELS
_SCORES: dict[str, Any] = {
    "gaussian": lambda rng, shape: rng.standard_normal(shape),
    "t4": lambda rng, shape: rng.standard_t(4, shape) / np.sqrt(2),
    "exponential": lambda rng, shape: rng.exponential(size=shape) - 1,
    "laplace": lambda rng, shape: rng.laplace(size=shape) / np.sqrt(2),
}
# The last group is the one that differs, and it never varies less than the others.
BALANCED, LOUDER, QUIETER, FIVES = (16, 16), (24, 8), (8, 24), (5, 5, 5)
NONE = "none"


class Case(NamedTuple):
    difference: str
    strength: float
    sizes: tuple[int, ...]
    curves: str

    @property
    def null(self) -> "Case":
        return Case(NONE, 0, tuple(sorted(self.sizes)), self.curves)


# Each difference meets three of the four designs, and is half as strong again in groups of five.
# The shift and the bump are those between the outer groups in the middle cells of Tables 1 and 3.
POWERS = [
    Case("scale", 0.6, LOUDER, "growth"),
    Case("scale", 0.6, QUIETER, "growth"),
    Case("scale", 0.9, FIVES, SKEWED),
    Case("local", 1, BALANCED, "temperature"),
    Case("local", 1, QUIETER, "growth"),
    Case("local", 1.5, FIVES, "growth"),
    Case("correlation", 1, BALANCED, "temperature"),
    Case("correlation", 1, LOUDER, "growth"),
    Case("correlation", 1.5, FIVES, HEAVY),
    Case("shift", 1.6, BALANCED, SKEWED),
    Case("shift", 2.4, LOUDER, HEAVY),
    Case("shift", 2.4, QUIETER, HEAVY),
    Case("bump", 0.3, BALANCED, CORRELATED),
    Case("bump", 0.3, LOUDER, CORRELATED),
    Case("bump", 0.3, QUIETER, CORRELATED),
]
SIZES = [*dict.fromkeys(one.null for one in POWERS), *(Case(NONE, 0, (20, 80), c) for c in UNLIKE)]
# A group of 20 beside a growing one. First the large group is the louder, and then the small.
_GROWING = [*((MODERATE, large) for large in (20, 40, 80, 160)), (CORRELATED, 80)]
GROWING = [
    Case("scale", 0.5, sizes, curves)
    for curves, large in _GROWING
    for sizes in dict.fromkeys([(20, large), (large, 20)])
]


@cache
def _population(data: str) -> np.ndarray:
    values = datasets.population(data, POINTS)
    return values - values.mean(axis=0)


@cache
def _functions(rho: float, scheme: str, omega: float) -> np.ndarray:
    return engine.loadings(Design((2, 2), rho, omega, scheme, points=POINTS))


def draw(rng: np.random.Generator, case: Case) -> list[np.ndarray]:
    """One array of curves for each group."""
    difference, strength, sizes, curves = case
    if curves in MODELS:
        rho, first, last = MODELS[curves]
        in_model = difference in ("shift", "bump")
        usual, moved = _functions(rho, *((difference, strength) if in_model else ("shift", 0)))
        groups = [_SCORES[first](rng, (size, len(usual))) @ usual for size in sizes[:-1]]
        own, others = _SCORES[last](rng, (2, sizes[-1], len(moved))) @ moved
    else:
        population = _population(curves)
        *groups, own = np.split(rng.permutation(population)[: sum(sizes)], np.cumsum(sizes)[:-1])
        others = rng.choice(population, sizes[-1])
    if difference == "scale":
        own = own * (1 + strength)
    if difference == "local":
        own = own * (1 + strength * np.exp(-(((GRID - 0.5) / 0.05) ** 2) / 2))
    if difference == "correlation":  # Each curve turns into another, and no variance changes.
        angles = strength * np.pi / 2 * GRID
        own = own * np.cos(angles) + others * np.sin(angles)
    return [*groups, own]


def pvalues_of(
    drawn: list[tuple[list[np.ndarray], int]], tests: list[str], resamples: int, alpha: float
) -> np.ndarray:
    """Data sets x tests, from each one's groups and seed. Those above `alpha` are not exact.

    One test after another is quicker, and the joint test gives its parts' p-values for nothing.
    """
    starts = [(engine.DataSet(groups), np.random.PCG64(seed).state) for groups, seed in drawn]
    rng, found = np.random.default_rng(0), {}

    def on_each(method: Any, test: Test) -> Iterator[Any]:
        for data, start in starts:
            rng.bit_generator.state = start  # A new generator for each test takes 6% of the time.
            yield method(data, test, resamples, alpha, rng)

    if JOINT in tests:
        joint = list(on_each(engine.DataSet.run, TESTS[JOINT]))
        found = dict(zip(_PARTS, np.array([one.tests["pvalue"] for one in joint]).T, strict=True))
        found[JOINT] = [one.pvalue for one in joint]
    for name in set(tests) - found.keys():
        found[name] = list(on_each(engine.DataSet.pvalue, (TESTS | OF_THE_PAPER)[name]))
    return np.column_stack([found[name] for name in tests])


def compete(
    case: list[Any], tests: list[str], replications: int, resamples: int, alpha: float, seed: int
) -> dict[str, list[int]]:
    """How often each test rejects, and how often it or `dispersion` does at half the level."""
    rng, pvalues = generator(seed, "rivals", case), np.empty((replications, len(tests)))
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        for some in engine.batches(replications, 50, progress=False):
            drawn = [(draw(rng, Case(*case)), int(rng.integers(2**63))) for _ in pvalues[some]]
            pvalues[some] = pvalues_of(drawn, tests, resamples, alpha)
    either = np.minimum(pvalues, pvalues[:, [tests.index("dispersion")]]) <= alpha / 2
    return {"alone": (pvalues <= alpha).sum(axis=0).tolist(), "paired": either.sum(axis=0).tolist()}


def scale(settings: Settings) -> dict[str, Any]:
    draws = {"replications": study_replications(settings, 2)}
    draws["resamples"] = max(study_resamples(settings), _FEWEST_RESAMPLES)
    return draws | {key: settings[key] for key in ("alpha", "seed")}


def _contests(run: Run, cases: list[Case], tests: list[str]) -> dict[Case, Any]:
    common = scale(run.settings)
    seconds = 5e-6 * common["replications"] * common["resamples"] * len(tests)
    tasks = (Task(compete, common | {"case": case, "tests": tests}, seconds) for case in cases)
    return dict(zip(cases, run.compute(tasks), strict=True))


def _rates(run: Run, counts: dict[Case, dict[str, int]]) -> pd.DataFrame:
    """`size` is the rate for the same curves and groups when the covariances are equal."""
    draws = scale(run.settings)["replications"]
    return pd.DataFrame(
        case._asdict()
        | {"sizes": label_of(case.sizes), "test": test, **as_rate(count, draws)}
        | {"size": 100 * counts[case.null][test] / draws}
        for case, by_test in counts.items()
        for test, count in by_test.items()
    )


def _alone(run: Run, cases: list[Case], tests: list[str]) -> pd.DataFrame:
    found = _contests(run, cases, tests).items()
    return _rates(run, {case: dict(zip(tests, one["alone"], strict=True)) for case, one in found})


@result
def which_test(run: Run) -> pd.DataFrame:
    return _alone(run, POWERS + SIZES, list(TESTS))


@result
def unequal_groups(run: Run) -> pd.DataFrame:
    nulls = list(dict.fromkeys(case.null for case in GROWING))
    return _alone(run, GROWING + nulls, ["T_max", *OF_THE_PAPER, "L²", "dispersion"])


@result
def pairings(run: Run) -> pd.DataFrame:
    """Each other test with `dispersion`, by Bonferroni's rule, which needs no further resamples."""
    names, counts = list(TESTS), {}
    for case, contest in _contests(run, POWERS + SIZES, names).items():
        either = zip(names, contest["paired"], strict=True)
        counts[case] = {name: count for name, count in either if name not in ("dispersion", JOINT)}
    return _rates(run, counts)


def pvalues(data: str, resamples: int, seed: int) -> dict[str, float]:
    curves, rng = datasets.load(data), partial(generator, seed, "rivals", data)
    # As in the contest, a test gets one array for each group.
    groups = [curves.select(name).values for name in dict.fromkeys(np.asarray(curves.groups))]
    found = {name: test(*groups, n_resamples=resamples, rng=rng()) for name, test in TESTS.items()}
    return {name: float(getattr(result, "pvalue", result)) for name, result in found.items()}


@result
def rivals_on_data(run: Run) -> pd.DataFrame:
    resamples = max(run.settings["real_resamples"] // 10, _FEWEST_RESAMPLES)
    common = {"resamples": resamples, "seed": run.settings["seed"]}
    examples = [data for data in datasets.TITLES if run.settings["nox"] or data != "nox"]
    found = run.compute(Task(pvalues, common | {"data": one}, 3e-3 * resamples) for one in examples)
    return pd.DataFrame(
        {"data": data, "statistic": name, "pvalue": p, "resamples": resamples}
        for data, by_name in zip(examples, found, strict=True)
        for name, p in by_name.items()
    )
