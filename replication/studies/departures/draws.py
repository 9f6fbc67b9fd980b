"""Every test on one of the paper's data sets."""

import warnings
from typing import Any

from ecfpaper import Curves, SmallGroupWarning, l2_test, sup_test

from .. import datasets
from ..tasks import generator

CALLS: dict[str, tuple[Any, dict[str, Any]]] = {
    "l2_naive": (l2_test, {"method": "naive"}),
    "l2_bias_reduced": (l2_test, {"method": "bias_reduced"}),
    "l2_permutation": (l2_test, {}),
    "l2_permutation_recentered": (l2_test, {"recenter": True}),
    "t_max_permutation": (sup_test, {}),
    "t_max_bootstrap": (sup_test, {"method": "bootstrap"}),
    "t_max_parametric": (sup_test, {"method": "parametric"}),
    "t_max_rotation": (sup_test, {"method": "rotation"}),
}


def run_test(curves: Curves, data: str, interval: str, test: str, resamples: int, seed: int) -> Any:
    function, options = CALLS[test]
    rng = generator(seed, data, interval, test)
    # The temperature notebook discusses its small groups in prose.
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        return function(curves, n_resamples=resamples, rng=rng, **options)


def compute(
    data: str, interval: str, tests: list[str], resamples: int, seed: int
) -> dict[str, dict[str, float]]:
    curves = datasets.load(data, interval)
    results = {test: run_test(curves, data, interval, test, resamples, seed) for test in tests}
    return {
        test: {"statistic": result.statistic, "pvalue": result.pvalue, "error": result.pvalue_error}
        for test, result in results.items()
    }
