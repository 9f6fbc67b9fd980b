"""Ratios to the two baselines. Their turns are interleaved with ours, so that drift cancels."""

import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ecfpaper import l2_test, rejection_rates, sup_test
from replication import datasets
from replication.settings import resolve
from replication.settings.tables import PAPER_TABLES, cells_of

from .baseline import permutation_null, textbook_null

BASELINES = (textbook_null, permutation_null)
REPLICATIONS = 500


def seconds(call: Callable[..., Any], *arguments: Any, **options: Any) -> float:
    start = time.process_time()
    call(*arguments, **options)
    return time.process_time() - start


def _report(work: str, ours: float, baselines: np.ndarray, target: int) -> None:
    ratios = "".join(f"{baseline / ours:>12,.1f}" for baseline in baselines)
    print(f"{work:<46}{1000 * ours:>10.3f}{ratios}{target:>8}", flush=True)


def main() -> None:
    print(
        f"\n{'times faster than direct NumPy':<46}{'ms':>10}"
        f"{'textbook':>12}{'tuned':>12}{'target':>8}"
    )
    rng = np.random.default_rng(0)
    cells = [cell for table in PAPER_TABLES for cell in cells_of(resolve({}), table)]
    ours, theirs = 0.0, np.zeros(2)
    for cell in cells:
        samples = cell.design.sample(rng)
        # A baseline's time is proportional to its resamples, so a fifth of the 500 are timed.
        theirs += [5 * seconds(baseline, samples, 100, rng) for baseline in BASELINES]
        ours += seconds(rejection_rates, cell.design, REPLICATIONS, rng=rng) / REPLICATIONS
    _report(
        "rejection_rates, a replication, 135 cells", ours / len(cells), theirs / len(cells), 250
    )

    samples = np.split(datasets.load("temperature").values, [15, 30])
    calls: list[tuple[str, Any, int]] = [
        ("sup_test, permutation", sup_test, 10),
        ("sup_test, bootstrap", partial(sup_test, method="bootstrap"), 10),
        ("sup_test, parametric", partial(sup_test, method="parametric"), 1),
        ("l2_test, permutation", l2_test, 100),
        ("l2_test, re-centred", partial(l2_test, recenter=True), 100),
    ]
    for work, test, target in calls:
        theirs = np.array([9 * seconds(baseline, samples, 1111, rng) for baseline in BASELINES])
        with warnings.catch_warnings(action="ignore"):
            ours = seconds(test, *samples, n_resamples=9999, rng=rng)
        _report(f"{work}, temperature", ours, theirs, target)
