"""Permutations and bootstrap draws of the pooled curves, in batches of bounded size."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .resampling import Resampling


def deals_per_batch(curves: int) -> int:
    return max(32, min(4096, 1_000_000 // curves))


def draw_deals(count: int, curves: int, rng: np.random.Generator, *, bootstrap: bool) -> np.ndarray:
    """Each row lists the curves of the first group, then those of the second, and so on."""
    if bootstrap:
        return rng.integers(curves, size=(count, curves))
    return shuffled(np.arange(curves), count, rng)


def shuffled(values: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """In a random order in each of `count` rows."""
    from .._kernels.draws import shuffle_rows  # Late, since it loads numba.

    rows = np.repeat(values[None], count, axis=0)
    with rng.bit_generator.lock:
        shuffle_rows(rng, rows)
    return rows


def dealt_null(
    curves: int,
    statistics: Callable[[np.ndarray], np.ndarray],
    resampling: Resampling,
    *,
    bootstrap: bool,
    divisible: bool = False,
) -> np.ndarray:
    """`statistics` takes a batch of deals, as `draw_deals` gives them."""
    draw = partial(draw_deals, curves=curves, bootstrap=bootstrap)
    return resampling.null(draw, statistics, deals_per_batch(curves), divisible)


def labels_of(deals: np.ndarray, sizes: Sequence[int]) -> np.ndarray:
    """The same permutations, as the group of each curve."""
    labels = np.empty_like(deals)
    places = deals + deals.shape[1] * np.arange(len(deals))[:, None]
    labels.ravel()[places] = np.repeat(np.arange(len(sizes)), sizes)
    return labels


def sizes_in(labels: np.ndarray, groups: int, weights: np.ndarray | None = None) -> np.ndarray:
    """Deals x groups: the number of curves, or the sum of their weights."""
    cells = (labels + groups * np.arange(len(labels))[:, None]).ravel()
    flat = None if weights is None else weights.ravel()
    return np.bincount(cells, flat, groups * len(labels)).reshape(-1, groups)
