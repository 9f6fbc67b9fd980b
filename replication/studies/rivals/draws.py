"""The data sets on which the statistics compete, and each one's decisions."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ecfpaper import Design, covariance_test, l2_test, statistics, sup_test

from ... import datasets
from ...engine import exceedance_limit
from ...store.tasks import generator

SIZES = (20, 30, 30)
# Few points keep the plain statistics quick.
MODEL: dict[str, Any] = {"q": 7, "points": 14}
QUIET_POINTS, QUIET_SPREAD = 3, 0.1
# The arguments of Design, or the last group's spread in a quiet stretch.
CASES: dict[str, dict[str, Any]] = {
    "Equal, Gaussian": {"rho": 0.3, "omega": 0},
    "Equal, t₄": {"rho": 0.3, "omega": 0, "scores": "t4"},
    "Table 1, ρ = 0.1": {"rho": 0.1, "omega": 2},
    "Table 1, ρ = 0.5": {"rho": 0.5, "omega": 0.8},
    "Table 2, ρ = 0.1": {"rho": 0.1, "omega": 3, "scores": "t4"},
    "Table 2, ρ = 0.5": {"rho": 0.5, "omega": 1.5, "scores": "t4"},
    "Table 3, ρ = 0.1": {"rho": 0.1, "omega": 0.15, "scheme": "bump"},
    "Table 3, ρ = 0.5": {"rho": 0.5, "omega": 0.2, "scheme": "bump"},
    "Quiet stretch": {"rho": 0.5, "omega": 0, "quiet": 2},
}
Test = Callable[..., Any]
# The first two have fast paths, whose p-values are those of covariance_test.
TESTS: dict[str, Test] = {
    "T_max": partial(sup_test, method="robust"),
    "L²": partial(l2_test, method="robust"),
    "F_max": partial(covariance_test, statistic=statistics.f_max),
    "square root": partial(covariance_test, statistic=statistics.square_root),
    "Procrustes": partial(covariance_test, statistic=statistics.procrustes),
}


def data_sets(case: str, count: int, seed: int) -> Iterator[tuple[list[np.ndarray], int]]:
    """Each data set, and the seed of its resamples."""
    arguments, rng = dict(CASES[case]), generator(seed, "rivals", case)
    quiet = arguments.pop("quiet", None)
    design = Design(SIZES, **arguments, **MODEL)
    for _ in range(count):
        groups = design.sample(rng)
        if quiet:
            for group, spread in zip(groups, (1, 1, quiet), strict=True):
                group[:, :QUIET_POINTS] *= QUIET_SPREAD * spread
        yield groups, int(rng.integers(2**63))


def rejects(test: Test, groups: list[np.ndarray], resamples: int, alpha: float, seed: int) -> bool:
    """Whether the p-value is at most alpha. Resampling stops once it is sure to be above."""
    rng, allowed = np.random.default_rng(seed), exceedance_limit(alpha, resamples)
    while resamples and allowed > 0:
        count = min(resamples, max(4 * allowed, 10))
        allowed -= round(test(*groups, n_resamples=count, rng=rng).pvalue * (count + 1)) - 1
        resamples -= count
    return allowed > 0


def count_rejections(
    test: Test, case: str, replications: int, resamples: int, alpha: float, seed: int
) -> int:
    drawn = data_sets(case, replications, seed)
    return sum(rejects(test, groups, resamples, alpha, own) for groups, own in drawn)


def compute(seed: int, resamples: int, data: str | None = None, **scale: Any) -> dict[str, float]:
    """Each statistic's p-value on real data, or else its number of rejections."""
    if data is None:
        scale |= {"resamples": resamples, "seed": seed}
        return {name: count_rejections(test, **scale) for name, test in TESTS.items()}
    curves, rng = datasets.load(data), partial(generator, seed, "rivals", data)
    return {
        name: test(curves, n_resamples=resamples, rng=rng()).pvalue for name, test in TESTS.items()
    }
