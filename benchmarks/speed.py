"""Ratios to the two baselines. Their turns are interleaved with ours, so that drift cancels."""

import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ecfpaper import (
    Design,
    SmallGroupWarning,
    compare,
    covariance_test,
    l2_test,
    rejection_rates,
    spread_ratio,
    statistics,
    sup_test,
)
from replication import datasets
from replication.settings import resolve
from replication.settings.tables import PAPER_TABLES, cells_of

from .baseline import dispersion_null, permutation_null, spread_maxima, textbook_null

BASELINES = (textbook_null, permutation_null)
REPLICATIONS = 500
TESTS: dict[str, Any] = {
    "sup_test": sup_test,
    "sup_test, permutation": partial(sup_test, method="permutation"),
    "sup_test, bootstrap": partial(sup_test, method="bootstrap"),
    "sup_test, parametric": partial(sup_test, method="parametric"),
    "l2_test": l2_test,
    "l2_test, permutation": partial(l2_test, method="permutation"),
    "procrustes": partial(covariance_test, statistic=statistics.procrustes),
    "square_root": partial(covariance_test, statistic=statistics.square_root),
}


def seconds(call: Callable[..., Any], *arguments: Any, **options: Any) -> float:
    start = time.process_time()
    call(*arguments, **options)
    return time.process_time() - start


def _report(work: str, ours: float, baselines: Any) -> None:
    ratios = "".join(f"{baseline / ours:>12,.1f}" for baseline in baselines)
    print(f"{work:<46}{1000 * ours:>10.2f}{ratios}", flush=True)


def main() -> None:
    print(f"\n{'times faster than direct NumPy':<46}{'ms':>10}{'textbook':>12}{'tuned':>12}")
    rng = np.random.default_rng(0)
    warnings.simplefilter("ignore", SmallGroupWarning)
    _simulations(rng)
    smooth = np.split(datasets.load("temperature").values, [15, 30])
    for work, test in TESTS.items():
        _against_baselines(f"{work}, temperature", test, smooth, rng)
    many = Design((80, 80, 80), 0.5, 0, points=100).sample(rng)
    rough = list(rng.normal(size=(2, 100, 1000)))
    for name, samples in {"240 curves": many, "noise": rough}.items():
        for work in ("sup_test", "sup_test, permutation", "l2_test"):
            _against_baselines(f"{work}, {name}", TESTS[work], samples, rng)
    _against_own_loops(Design((76, 39), 0.5, 0, points=24).sample(rng), rng)

    ends = [time.perf_counter()]
    for workers in (1, 2):
        sup_test(*rough, rng=rng, workers=workers)
        ends.append(time.perf_counter())
    one, two = np.diff(ends)
    print(f"sup_test on the noise, workers=2 against 1: {one / two:.2f}", flush=True)


def _simulations(rng: np.random.Generator) -> None:
    cells = [cell for table in PAPER_TABLES for cell in cells_of(resolve({}), table)]
    ours, theirs = 0.0, np.zeros(2)
    for cell in cells:
        samples = cell.design.sample(rng)
        # A baseline's time is proportional to its resamples, so a fifth of the 500 are timed.
        theirs += [5 * seconds(baseline, samples, 100, rng) for baseline in BASELINES]
        ours += seconds(rejection_rates, cell.design, REPLICATIONS, rng=rng) / REPLICATIONS
    _report("rejection_rates, a replication, 135 cells", ours / len(cells), theirs / len(cells))


def _against_baselines(work: str, test: Any, samples: Any, rng: np.random.Generator) -> None:
    timed = 1111 if samples[0].shape[1] < 500 else 101
    theirs = np.array([seconds(baseline, samples, timed, rng) for baseline in BASELINES])
    test(*samples, n_resamples=1)  # Loads its kernels.
    _report(work, seconds(test, *samples, rng=rng), theirs * 9999 / timed)


def _against_own_loops(samples: Any, rng: np.random.Generator) -> None:
    band = seconds(spread_ratio, *samples, rng=rng)
    _report("spread_ratio, two groups", band, [seconds(spread_maxima, samples, 9999, rng)])
    spread = seconds(covariance_test, *samples, statistic=statistics.dispersion, rng=rng)
    _report("dispersion, two groups", spread, [seconds(dispersion_null, samples, 9999, rng)])
    whole = seconds(lambda: str(compare(*samples, rng=rng)))
    print(f"compare with its band, against sup_test: {whole / seconds(sup_test, *samples):.1f}")
