"""Ratios to the two baselines. Their turns are interleaved with ours, so that drift cancels."""

import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ecfpaper import covariance_test, l2_test, rejection_rates, spread_ratio, statistics, sup_test
from replication import datasets
from replication.datasets import nox
from replication.settings import resolve
from replication.settings.tables import PAPER_TABLES, cells_of

from .baseline import permutation_null, spread_maxima, textbook_null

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

    smooth = np.split(datasets.load("temperature").values, [15, 30])
    rough = list(rng.normal(size=(2, 100, 1000)))
    permuted_sup, permuted_l2 = (partial(one, method="permutation") for one in (sup_test, l2_test))
    calls: list[tuple[str, Any, int]] = [
        ("sup_test, permutation", permuted_sup, 10),
        ("sup_test, bootstrap", partial(sup_test, method="bootstrap"), 10),
        ("sup_test, parametric", partial(sup_test, method="parametric"), 1),
        ("sup_test, robust", sup_test, 10),
        ("l2_test, permutation", permuted_l2, 100),
        ("l2_test, re-centred", partial(l2_test, recenter=True), 100),
        ("l2_test, robust", l2_test, 200),
        ("procrustes", partial(covariance_test, statistic=statistics.procrustes), 1),
        ("square_root", partial(covariance_test, statistic=statistics.square_root), 1),
    ]
    for work, test, target in calls:
        _compare(f"{work}, temperature", test, smooth, target, rng)
    _compare("sup_test, permutation, noise", permuted_sup, rough, 12, rng)
    _compare("sup_test, robust, noise", sup_test, rough, 8, rng)

    for work, test in [("permutation", permuted_sup), ("robust", sup_test)]:
        ends = [time.perf_counter()]
        for workers in (1, 2):
            test(*rough, rng=rng, workers=workers)
            ends.append(time.perf_counter())
        one, two = np.diff(ends)
        print(f"workers=2 against 1, {work}, noise: {one / two:.2f} (target 1.7)", flush=True)
    band()


def band() -> None:
    if nox.find() is None:
        print(nox.NOT_RUN)
        return
    days, rng = datasets.load("nox"), np.random.default_rng(0)
    groups, ours, loop = (
        [days.values[days.groups == one] for one in set(np.asarray(days.groups))],
        0.0,
        0.0,
    )
    for _ in range(3):
        ours += seconds(spread_ratio, *groups, n_resamples=3333, rng=rng)
        loop += seconds(spread_maxima, groups, 3333, rng)
    print(f"spread_ratio on NOx against a loop: {loop / ours:.1f} (target 5), in {ours:.2f} s")


def _compare(work: str, test: Any, samples: Any, target: int, rng: np.random.Generator) -> None:
    timed = 1111 if samples[0].shape[1] < 500 else 101
    theirs = np.array([seconds(baseline, samples, timed, rng) for baseline in BASELINES])
    with warnings.catch_warnings(action="ignore"):
        ours = seconds(test, *samples, n_resamples=9999, rng=rng)
    _report(work, ours, theirs * 9999 / timed, target)
