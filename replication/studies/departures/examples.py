"""An example's p-value as printed and as run."""

import warnings
from functools import partial
from typing import Any

from ecfpaper import SmallGroupWarning, l2_test, sup_test

from ... import datasets
from ...store.tasks import generator

_TESTS: dict[str, Any] = {
    "t_max_bootstrap": partial(sup_test, method="bootstrap"),
    "t_max_permutation": sup_test,
    "l2_permutation": l2_test,
    "l2_permutation_recentered": partial(l2_test, recenter=True),
}


def compute(data: str, interval: str, tests: list[str], resamples: int, seed: int) -> list[float]:
    curves, rng = datasets.load(data, interval), partial(generator, seed, data, interval)
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        return [_TESTS[test](curves, n_resamples=resamples, rng=rng(test)).pvalue for test in tests]
