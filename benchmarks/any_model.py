"""`rejection_rates` on a model that has no engine, against a direct loop and with two workers."""

import time
from functools import partial

import numpy as np

from ecfpaper import rejection_rates

from .speed import BASELINES, seconds

REPLICATIONS = 4000
_GRID = np.linspace(0, 1, 50)
_FACTOR = np.linalg.cholesky(np.exp(-np.abs(_GRID[:, None] - _GRID) / 0.3)).T


def ornstein_uhlenbeck(rng: np.random.Generator, scale: float) -> list[np.ndarray]:
    return [rng.standard_normal((30, len(_GRID))) @ _FACTOR * one for one in (1, 1, scale)]


def main() -> None:
    print("\nrejection_rates on Ornstein-Uhlenbeck curves, in three groups of 30 on 50 points")
    rng = np.random.default_rng(0)
    # The more often the tests reject, the less is saved by stopping early.
    for scale in (1, 1.3, 2):
        draw, ours, theirs = partial(ornstein_uhlenbeck, scale=scale), 0.0, np.zeros(2)
        for _ in range(20):
            theirs += [seconds(baseline, draw(rng), 500, rng) for baseline in BASELINES]
            ours += seconds(rejection_rates, draw, 25, rng=rng) / 25
        textbook, tuned = theirs / ours
        print(
            f"scale {scale}: {1000 * ours / 20:.2f} ms a replication, {textbook:.1f} times the "
            f"textbook loop and {tuned:.1f} times the tuned one",
            flush=True,
        )
    ends = [time.perf_counter()]
    for workers in (1, 2):
        rejection_rates(
            partial(ornstein_uhlenbeck, scale=1.3), REPLICATIONS, rng=0, workers=workers
        )
        ends.append(time.perf_counter())
    one, two = np.diff(ends)
    print(f"workers=2 against 1, their start included: {one / two:.2f}")
