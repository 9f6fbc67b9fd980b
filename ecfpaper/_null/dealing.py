"""Permutations and bootstrap draws of the pooled curves, in batches of bounded size."""

import numpy as np


def deals_per_batch(curves: int) -> int:
    return max(32, min(4096, 1_000_000 // curves))


def draw_deals(count: int, curves: int, rng: np.random.Generator, *, bootstrap: bool) -> np.ndarray:
    """Each row lists the curves of the first group, then those of the second, and so on."""
    if bootstrap:
        return rng.integers(curves, size=(count, curves)).astype(np.uint32)
    return rng.permuted(np.tile(np.arange(curves), (count, 1)), axis=1).astype(np.uint32)
