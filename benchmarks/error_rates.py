"""Error rates of the map, the pairwise tests and the rotation test, at the 5% level.

./run python -m benchmarks.error_rates
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ecfpaper import Design, l2_test, pairwise_tests, sup_test

REPLICATIONS = 4000
ALPHA = 0.05


def false_alarms(
    replications: int, n_resamples: int = 499, points: int = 60, q: int = 21
) -> tuple[float, float]:
    """How often the map, and the pairs, flag anything in three equal groups of 50."""
    design, rng = Design((50, 50, 50), 0.5, 0, q=q, points=points), np.random.default_rng(1)
    on_map = in_pairs = 0
    for _ in range(replications):
        samples = design.sample(rng)
        on_map += sup_test(*samples, n_resamples=n_resamples, rng=rng).pvalue_map().min() <= ALPHA
        pairs = pairwise_tests(*samples, n_resamples=n_resamples, rng=rng)
        in_pairs += pairs["pvalue_holm"].min() <= ALPHA
    return on_map / replications, in_pairs / replications


def rotation_size(test: Callable[..., Any], replications: int, n_resamples: int = 199) -> float:
    """The size with three Gaussian groups of five."""
    design, rng = Design((5, 5, 5), 0.5, 0, q=7, points=14), np.random.default_rng(2)
    results = (
        test(*design.sample(rng), method="rotation", n_resamples=n_resamples, rng=rng)
        for _ in range(replications)
    )
    return sum(result.pvalue <= ALPHA for result in results) / replications


def share_near_the_bump(replications: int, n_resamples: int = 499, points: int = 60) -> float:
    """The share of flagged points with s or t below 0.3, in a cell of Table 3."""
    design, rng = Design((30, 40, 50), 0.3, 0.18, "bump", points=points), np.random.default_rng(3)
    flags = np.zeros((points, points))
    for _ in range(replications):
        flags += (
            sup_test(*design.sample(rng), n_resamples=n_resamples, rng=rng).pvalue_map() <= ALPHA
        )
    return float(flags[np.minimum.outer(design.grid, design.grid) < 0.3].sum() / flags.sum())


def main() -> None:
    on_map, in_pairs = false_alarms(REPLICATIONS)
    print(f"equal covariances: the map flags {on_map:.1%}, the pairs {in_pairs:.1%}")
    for test in (sup_test, l2_test):
        print(f"rotation, groups of five, {test.__name__}: {rotation_size(test, REPLICATIONS):.1%}")
    print(f"flagged points near the bump: {share_near_the_bump(REPLICATIONS):.1%}")


if __name__ == "__main__":
    main()
