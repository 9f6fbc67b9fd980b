"""How often each calibration rejects on real, skewed or repeated curves, and the band misses."""

import warnings
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import Design, SmallGroupWarning, l2_test, spread_ratio, sup_test

from .. import Settings, datasets, engine
from ..cell import label_of
from ..montecarlo import as_rate, generator, resamples_for
from ..settings import study_replications
from . import Run, Task, result

# Few points keep thousands of tests quick.
REAL_POINTS = 16
MODEL: dict[str, Any] = {"q": 7, "points": 14}
BETWEEN_SUBJECTS = 0.7  # the share of the variance
PRINCE_RUPERT = 28  # the wettest station's row
Drawn = tuple[list[np.ndarray], Any]  # the groups' curves, and their subjects


@cache
def population(data: str) -> np.ndarray:
    return datasets.population(data, REAL_POINTS)


def split(
    rng: np.random.Generator,
    sizes: list[int],
    data: str,
    quiet: float = 1,
    spread: float = 1,
    without: int | None = None,
) -> Drawn:
    """Groups drawn without replacement, from all the curves or `without` one.

    The last group is stretched by `spread` everywhere, and by `quiet` at its two quietest points.
    """
    curves = population(data) if without is None else np.delete(population(data), without, axis=0)
    groups = np.split(rng.permutation(curves)[: sum(sizes)], np.cumsum(sizes)[:-1])
    groups[-1][:, np.argsort(curves.var(axis=0))[:2]] *= quiet
    groups[-1] *= spread
    return groups, None


@cache
def _pooled(data: str, interval: str, residuals: bool) -> np.ndarray:
    example = datasets.load(data, interval)
    values = example.values.copy()
    for group in set(np.asarray(example.groups)) if residuals else ():
        values[example.groups == group] -= values[example.groups == group].mean(axis=0)
    return values


def example(rng: np.random.Generator, sizes: list[int], **source: Any) -> Drawn:
    """One of the paper's examples on its full grid, dealt into groups at random."""
    return np.split(rng.permutation(_pooled(**source)), np.cumsum(sizes)[:-1]), None


def unlike(rng: np.random.Generator, sizes: list[int], data: str) -> Drawn:
    """Real curves, drawn with replacement, against Gaussian ones of exactly their covariance."""
    residuals = population(data) - population(data).mean(axis=0)
    gaussian = rng.standard_normal((sizes[1], len(residuals))) @ residuals / np.sqrt(len(residuals))
    return [rng.choice(residuals, sizes[0]), gaussian], None


def model(rng: np.random.Generator, sizes: list[int], **design: Any) -> Drawn:
    return Design(sizes, **design, **MODEL).sample(rng), None


def skewed(rng: np.random.Generator, sizes: list[int], rho: float) -> Drawn:
    functions = engine.loadings(Design(sizes, rho, 0, **MODEL))[0]
    return [rng.exponential(size=(size, len(functions))) @ functions for size in sizes], None


def repeated(rng: np.random.Generator, sizes: list[int], each: int, spread: float = 1) -> Drawn:
    """Two groups whose subjects give `each` curves or, if that is 1, a curve to each group."""
    functions, curves = engine.loadings(Design(sizes, 0.5, 0, **MODEL))[0], np.arange(sum(sizes))
    subjects = curves // each if each > 1 else curves % sizes[0]
    own, shared = rng.standard_normal((2, len(curves), len(functions)))
    scores = np.sqrt(BETWEEN_SUBJECTS) * shared[subjects] + np.sqrt(1 - BETWEEN_SUBJECTS) * own
    first, second = np.split(scores @ functions, [sizes[0]])
    return [first, spread * second], subjects


def successive(
    rng: np.random.Generator, sizes: list[int], correlation: float, run_length: int = 1
) -> Drawn:
    """Before and after, in one stationary AR(1) series. Runs of curves may serve as subjects."""
    functions = engine.loadings(Design(sizes, 0.5, 0, **MODEL))[0]
    scores = rng.standard_normal((sum(sizes), len(functions)))
    for day in range(1, len(scores)):
        scores[day] = correlation * scores[day - 1] + np.sqrt(1 - correlation**2) * scores[day]
    runs = np.arange(len(scores)) // run_length if run_length > 1 else None
    return np.split(scores @ functions, [sizes[0]]), runs


_DRAWS: dict[str, Any] = {
    draw.__name__: draw for draw in (split, example, unlike, model, skewed, repeated, successive)
}


def decisions(
    drawn: Drawn, resamples: int, alpha: float, rng: np.random.Generator
) -> dict[str, bool]:
    """Whether each calibration rejects."""
    data, subjects = engine.DataSet(drawn[0]), drawn[1]
    tests: dict[str, Any] = {
        # The paper's two calibrations know nothing of subjects.
        "permutation": partial(sup_test, method="permutation"),
        "bootstrap": partial(sup_test, method="bootstrap"),
        "robust": partial(sup_test, method="robust", subjects=subjects),
        "robust_l2": partial(l2_test, method="robust", subjects=subjects),
        "standardised": partial(sup_test, standardize=True, subjects=subjects),
    }
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        return {
            name: data.pvalue(test, resamples, alpha, rng) <= alpha for name, test in tests.items()
        }


def count_rejections(
    draw: str, replications: int, resamples: int, alpha: float, seed: int, **case: Any
) -> dict[str, int]:
    rng = generator(seed, "level", draw, case)
    found = [
        decisions(_DRAWS[draw](rng, **case), resamples, alpha, rng) for _ in range(replications)
    ]
    return {name: sum(one[name] for one in found) for name in found[0]}


def count_misses(
    draw: str, replications: int, resamples: int, alpha: float, seed: int, **case: Any
) -> dict[str, float]:
    """How often the band misses a known stretch somewhere, and the median reach of its ends."""
    rng, misses, reaches = generator(seed, "coverage", draw, case), 0, []
    for _ in range(replications):
        (first, second), subjects = _DRAWS[draw](rng, **case)
        stretch = np.linspace(0.5, 2, first.shape[1])
        options = {"confidence_level": 1 - alpha, "n_resamples": resamples, "subjects": subjects}
        band = spread_ratio(first * stretch, second, rng=rng, **options)
        if np.any((band.low > stretch) | (band.high < stretch)):
            misses += 1
        reaches.append(np.nanmedian(band.high / band.ratio))
    return {"misses": misses, "reach": float(np.median(reaches))}


def example_name(data: str, interval: str, pool: str = "curves") -> str:
    """What the results call an example whose curves, or residuals, are regrouped at random."""
    return f"{datasets.title(data, interval)}, pooled {pool}"


# The curves, their group sizes, and the arguments that draw them.
Case = tuple[str, list[int], dict[str, Any]]
_INDEPENDENT: list[Case] = [
    *(("rain", sizes, {"data": "rain"}) for sizes in ([5, 5, 5], [15, 15], [5, 25])),
    *(("temperature", sizes, {"data": "temperature"}) for sizes in ([5, 5, 5], [15, 15])),
    *(("NOx", sizes, {"data": "nox"}) for sizes in ([10, 10], [30, 30])),
    ("growth", [15, 15], {"data": "growth"}),
    ("Gaussian scores", [5, 5, 5], {"draw": "model", "rho": 0.5, "omega": 0}),
    ("t₄ scores", [20, 30, 30], {"draw": "model", "rho": 0.5, "omega": 0, "scores": "t4"}),
    ("exponential scores", [10, 10], {"draw": "skewed", "rho": 0.1}),
]
REPEATED: list[Case] = [
    ("5 curves a subject", [50, 50], {"draw": "repeated", "each": 5}),
    ("paired subjects", [20, 20], {"draw": "repeated", "each": 1}),
]
_SHIFT: dict[str, Any] = {"draw": "model", "rho": 0.3}
_BUMP: dict[str, Any] = {"draw": "model", "rho": 0.1, "scheme": "bump"}
PAPERS_CELLS: list[Case] = [
    ("Table 1, ρ = 0.3, ω = 1.2", [20, 30, 30], _SHIFT | {"omega": 1.2}),
    ("Table 2, ρ = 0.3, ω = 2", [20, 30, 30], _SHIFT | {"omega": 2, "scores": "t4"}),
    ("Table 3, ρ = 0.1, ω = 0.15", [20, 30, 30], _BUMP | {"omega": 0.15}),
]
_STRETCHED: list[Case] = [
    ("paired, spread × 1.5", [20, 20], {"draw": "repeated", "each": 1, "spread": 1.5}),
    ("NOx, quiet hours × 2", [30, 30], {"data": "nox", "quiet": 2}),
    ("temperature, spread × 2", [5, 5, 5], {"data": "temperature", "spread": 2}),
]
_NULL_CELLS: list[Case] = [
    ("Table 1, ρ = 0.3, ω = 0", [20, 30, 30], _SHIFT | {"omega": 0}),
    ("Table 2, ρ = 0.3, ω = 0", [20, 30, 30], _SHIFT | {"omega": 0, "scores": "t4"}),
    ("Table 3, ρ = 0.1, ω = 0", [20, 30, 30], _BUMP | {"omega": 0}),
]
_WITHOUT_THE_WETTEST: Case = (
    "rain without Prince Rupert",
    [5, 5, 5],
    {"data": "rain", "without": PRINCE_RUPERT},
)
# Equal covariances, but different distributions.
UNLIKE: list[Case] = [
    ("rain against Gaussian", [50, 200], {"draw": "unlike", "data": "rain"}),
    ("NOx against Gaussian", [50, 200], {"draw": "unlike", "data": "nox"}),
]
# Independent curves of one distribution, but few or skewed.
FEW_OR_SKEWED: list[Case] = [*_INDEPENDENT, _WITHOUT_THE_WETTEST]
_SERIES: dict[str, Any] = {"draw": "successive", "correlation": 0.56}
SUCCESSIVE: list[Case] = [
    ("successive days", [56, 56], _SERIES),
    ("successive days, by weeks", [56, 56], _SERIES | {"run_length": 7}),
    ("more alike days, by weeks", [56, 56], _SERIES | {"run_length": 7, "correlation": 0.8}),
]
# For each power, the case that has the same groups and equal covariances.
NULL_OF = {
    "Table 1, ρ = 0.3, ω = 1.2": "Table 1, ρ = 0.3, ω = 0",
    "Table 2, ρ = 0.3, ω = 2": "Table 2, ρ = 0.3, ω = 0",
    "Table 3, ρ = 0.1, ω = 0.15": "Table 3, ρ = 0.1, ω = 0",
    "paired, spread × 1.5": "paired subjects",
    "NOx, quiet hours × 2": "NOx",
    "temperature, spread × 2": "temperature",
}
_EXAMPLE_SIZES = {"temperature": [15, 15, 5], "nox": [76, 39], "growth": [39, 54]}
_EXAMPLES: list[Case] = [
    (
        example_name(data, interval, pool),
        _EXAMPLE_SIZES[data],
        {"draw": "example", "data": data, "interval": interval, "residuals": pool == "residuals"},
    )
    for data, interval in datasets.EXAMPLES
    for pool in ("curves", "residuals")
]
_COVERAGE: list[Case] = [
    ("growth", [10, 10], {"data": "growth"}),
    ("growth", [25, 25], {"data": "growth"}),
    ("temperature", [15, 15], {"data": "temperature"}),
    ("rain", [15, 15], {"data": "rain"}),
    ("NOx", [10, 10], {"data": "nox"}),
    ("NOx", [30, 30], {"data": "nox"}),
    *REPEATED,
    *reversed(UNLIKE),
]


def rows_of(frame: pd.DataFrame, *cases: Case) -> pd.DataFrame:
    """Those of `level` or `coverage` that belong to these cases."""
    keys = [(curves, label_of(sizes)) for curves, sizes, _ in cases]
    return frame[frame.set_index(["curves", "sizes"]).index.isin(keys)]


def resamples(settings: Settings) -> int:
    return resamples_for(10, settings["alpha"])


def _tasks(
    settings: Settings, function: Any, cases: list[Case], divisor: int
) -> list[tuple[str, Task]]:
    count = study_replications(settings, divisor)
    common = {"draw": "split", "resamples": resamples(settings), "replications": count}
    common |= {key: settings[key] for key in ("alpha", "seed")}
    return [
        (curves, Task(function, common | case | {"sizes": sizes}, count / 300))
        for curves, sizes, case in cases
        if settings["nox"] or case.get("data") != "nox"
    ]


@result
def level(run: Run) -> pd.DataFrame:
    further = [*_NULL_CELLS, _WITHOUT_THE_WETTEST, *UNLIKE, *_EXAMPLES, *SUCCESSIVE]
    parts = [
        ("size", _INDEPENDENT + REPEATED, 2),
        ("power", PAPERS_CELLS + _STRETCHED, 4),
        ("size", further, 2),
    ]
    cases = [
        (measure, curves, task)
        for measure, some, divisor in parts
        for curves, task in _tasks(run.settings, count_rejections, some, divisor)
    ]
    found = run.compute(task for *_, task in cases)
    return pd.DataFrame(
        {"measure": measure, "curves": curves, "sizes": label_of(task.arguments["sizes"])}
        | {"method": method, **as_rate(count, task.arguments["replications"])}
        for (measure, curves, task), counts in zip(cases, found, strict=True)
        for method, count in counts.items()
    )


@result
def coverage(run: Run) -> pd.DataFrame:
    cases = _tasks(run.settings, count_misses, _COVERAGE, 2)
    found = run.compute(task for _, task in cases)
    return pd.DataFrame(
        {"curves": curves, "sizes": label_of(task.arguments["sizes"])}
        | as_rate(bands["misses"], task.arguments["replications"])
        | {"reach": round(bands["reach"], 3)}
        for (curves, task), bands in zip(cases, found, strict=True)
    )
