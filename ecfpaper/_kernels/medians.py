"""Pointwise medians of many resamples, and what is built on them, with no sorting for each.

Each grid point's values are sorted once. A resample's group is then a count for each curve, and one
pass in that order finds its median. The lanes are eight resamples.
"""

from typing import Any, NamedTuple

import numpy as np

from .jit import inlined_step, kernel
from .lanes import DOUBLES, aligned_zeros, largest, load, spread, spread_entry, store, where_below

_STEPS_AT_ONCE = 8


class Sorted(NamedTuple):
    """Both are grid points x curves."""

    values: np.ndarray
    order: np.ndarray


def sort_points(curves: np.ndarray, owners: np.ndarray | None = None) -> Sorted:
    """With `owners`, each curve takes the count of the block that owns it."""
    order = np.argsort(curves.T, axis=1)
    values = np.ascontiguousarray(np.take_along_axis(curves.T, order, axis=1))
    return Sorted(values, (order if owners is None else owners[order]).astype(np.uint32, order="C"))


def in_lanes(counts: np.ndarray) -> np.ndarray:
    """Resamples x curves, as bundles x curves x lanes. The last resample fills the last bundle."""
    rows = np.minimum(np.arange(len(counts) + -len(counts) % DOUBLES), len(counts) - 1)
    bundles = aligned_zeros((len(rows) // DOUBLES, counts.shape[1], DOUBLES), np.float64)
    bundles[:] = counts[rows].reshape(-1, DOUBLES, counts.shape[1]).swapaxes(1, 2)
    return bundles


@inlined_step
def _median(points: Sorted, point: int, counts: np.ndarray, size: Any) -> Any:
    low = high = spread_entry(points.values, (point, 0))
    left, zero, last = spread(0.5) * size, spread(0.0), points.values.shape[1] - 1
    for start in range(0, last, _STEPS_AT_ONCE):
        for place in range(start, min(start + _STEPS_AT_ONCE, last)):
            left = left - load(counts, (points.order[point, np.uint64(place)], 0))
            following = spread_entry(points.values, (point, place + 1))
            low = where_below(zero, left, following, low)
            high = where_below(left, zero, high, following)
        if largest(left) < 0:
            break
    return spread(0.5) * (low + high)


@kernel
def fill_medians(points: Sorted, counts: np.ndarray, medians: np.ndarray) -> None:
    """`counts` are one group's, in lanes, and `medians` is grid points x resamples."""
    for bundle in range(len(counts)):
        size = spread(0.0)
        for curve in range(counts.shape[1]):
            size += load(counts, (bundle, curve, 0))
        for point in range(len(medians)):
            store(medians, (point, bundle * DOUBLES), _median(points, point, counts[bundle], size))


@inlined_step
def _variance_and_shares(
    points: Sorted, point: int, sums: np.ndarray, counts: np.ndarray, shares: np.ndarray
) -> Any:
    """A group's variance. Also write each block's share in the error of the logarithm of that."""
    size = first = second = spread(0.0)
    for block in range(len(counts)):
        count = load(counts, (block, 0))
        size += count * spread_entry(sums, (block, 0))
        first += count * spread_entry(sums, (block, 1))
        second += count * spread_entry(sums, (block, 2))
    squares, one = second - first * first / size, spread(1.0)
    # Less than this is the rounding error of equal values.
    variance = where_below(spread(1e-12) * second, squares, squares, spread(0.0)) / (size - one)
    median, factor = _median(points, point, counts, size), one / (size * variance)
    of_length, of_sum = factor * median * median - one / size, spread(-2.0) * factor * median
    for block in range(len(counts)):
        share = of_length * spread_entry(sums, (block, 0)) + of_sum * spread_entry(sums, (block, 1))
        store(shares, (block, 0), share + factor * spread_entry(sums, (block, 2)))
    return variance


@kernel
def fill_ratios(
    points: Sorted,
    sums: np.ndarray,
    pairs: np.ndarray,
    counts: tuple[np.ndarray, np.ndarray],
    shares: np.ndarray,
    found: np.ndarray,
) -> None:
    """The ratio of two groups' variances, and the squared error of its logarithm.

    `sums` is grid points x blocks x the powers 0, 1 and 2, and `pairs` lists each block that has
    another of the same subject, with that one. `found` is 2 x grid points x resamples.
    """
    for bundle in range(len(counts[0])):
        in_first, in_second = counts[0][bundle], counts[1][bundle]
        for point in range(len(sums)):
            above = _variance_and_shares(points, point, sums[point], in_first, shares[0])
            below = _variance_and_shares(points, point, sums[point], in_second, shares[1])
            of_first = of_second = shared = spread(0.0)
            for block in range(len(in_first)):
                first, second = load(shares, (0, block, 0)), load(shares, (1, block, 0))
                of_first += load(in_first, (block, 0)) * first * first
                of_second += load(in_second, (block, 0)) * second * second
            for pair in range(len(pairs)):
                both = load(shares, (0, pairs[pair, 0], 0)) * load(shares, (1, pairs[pair, 1], 0))
                shared += load(in_first, (pairs[pair, 0], 0)) * both
            store(found, (0, point, bundle * DOUBLES), above / below)
            store(found, (1, point, bundle * DOUBLES), of_first + of_second - shared - shared)
