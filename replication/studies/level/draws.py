"""Data sets of each kind, and how often each calibration rejects on them."""

import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from ecfpaper import Design, SmallGroupWarning, l2_test, sup_test

from ... import datasets
from ...engine import loadings
from ...store.tasks import generator

# Few points keep thousands of tests quick.
REAL_POINTS = 16
MODEL: dict[str, Any] = {"q": 7, "points": 14}
BETWEEN_SUBJECTS = 0.7  # the share of the variance
Drawn = tuple[list[np.ndarray], Any]  # the groups' curves, and their subjects


@cache
def population(data: str) -> np.ndarray:
    """Real curves of one kind, at evenly spread points."""
    curves = datasets.load(data)
    kind = {"nox": "working days", "growth": "girls"}.get(data)
    values = curves.values[curves.groups == kind] if kind else curves.values
    return values[:, np.linspace(0, values.shape[1] - 1, REAL_POINTS).round().astype(int)]


def split(rng: np.random.Generator, sizes: list[int], data: str, quiet: float = 1) -> Drawn:
    """Groups drawn without replacement. `quiet` stretches the last one's two quietest points."""
    curves = population(data)
    groups = np.split(rng.permutation(curves)[: sum(sizes)], np.cumsum(sizes)[:-1])
    groups[-1][:, np.argsort(curves.var(axis=0))[:2]] *= quiet
    return groups, None


def model(rng: np.random.Generator, sizes: list[int], **design: Any) -> Drawn:
    return Design(sizes, **design, **MODEL).sample(rng), None


def skewed(rng: np.random.Generator, sizes: list[int], rho: float) -> Drawn:
    functions = loadings(Design(sizes, rho, 0, **MODEL))[0]
    return [rng.exponential(size=(size, len(functions))) @ functions for size in sizes], None


def repeated(rng: np.random.Generator, sizes: list[int], each: int, spread: float = 1) -> Drawn:
    """Two groups whose subjects give `each` curves or, if that is 1, a curve to each group."""
    functions, curves = loadings(Design(sizes, 0.5, 0, **MODEL))[0], np.arange(sum(sizes))
    subjects = curves // each if each > 1 else curves % sizes[0]
    own, shared = rng.standard_normal((2, len(curves), len(functions)))
    scores = np.sqrt(BETWEEN_SUBJECTS) * shared[subjects] + np.sqrt(1 - BETWEEN_SUBJECTS) * own
    first, second = np.split(scores @ functions, [sizes[0]])
    return [first, spread * second], subjects


_DRAWS: dict[str, Any] = {draw.__name__: draw for draw in (split, model, skewed, repeated)}
CALIBRATIONS: dict[str, Callable[..., Any]] = {
    "permutation": partial(sup_test, method="permutation"),
    "bootstrap": partial(sup_test, method="bootstrap"),
    "robust": partial(sup_test, method="robust"),
    "robust_l2": partial(l2_test, method="robust"),
    "standardised": partial(sup_test, standardize=True),
}


def compute(
    draw: str, replications: int, resamples: int, alpha: float, seed: int, **case: Any
) -> dict[str, int]:
    rng, counts = generator(seed, "level", draw, case), dict.fromkeys(CALIBRATIONS, 0)
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        for _ in range(replications):
            groups, subjects = _DRAWS[draw](rng, **case)
            for name, test in CALIBRATIONS.items():
                # The paper's two calibrations know nothing of subjects.
                given = {} if name in ("permutation", "bootstrap") else {"subjects": subjects}
                counts[name] += (
                    test(*groups, n_resamples=resamples, rng=rng, **given).pvalue <= alpha
                )
    return counts
