"""SSB for one deal of the curves, a tile at a time.

A *strip* is WIDTH points of the grid, and a *tile* is ROWS points of one strip by all of another.
Products are formed on the fly: stored, those of many curves would outgrow the cache.
"""

from typing import Any, NamedTuple

import numpy as np

from . import weights
from .jit import ZERO, inlined_step, kernel, step
from .lanes import (
    DOUBLES,
    ROWS,
    SINGLES,
    largest,
    load,
    load_block,
    spread,
    spread_entries,
    spread_entry,
    store,
    zero_block,
)
from .layout import RUN

WIDTH = SINGLES
_helmert_pair = step(weights.helmert_pair)


class Strips(NamedTuple):
    exact: np.ndarray  # strips x curves x WIDTH
    rounded: np.ndarray  # the same in float32
    totals: np.ndarray  # for each two strips, the products of all curves; none for the bootstrap


class Deal(NamedTuple):
    curves: np.ndarray  # those of the first group, then those of the second, and so on
    edges: np.ndarray  # where each group starts, and where the last ends
    order: np.ndarray  # of the groups: the largest, whose products need not be summed, is last
    helmert: np.ndarray  # for that order


@inlined_step
def fill_helmert(deal: Deal) -> int:
    """Return the smallest group's size."""
    before, smallest = 0, len(deal.curves)
    for place, group in enumerate(deal.order):
        size = deal.edges[group + 1] - deal.edges[group]
        deal.helmert[place, 0], deal.helmert[place, 1] = _helmert_pair(size - 1, before)
        before, smallest = before + size - 1, min(smallest, size)
    return smallest


@inlined_step
def _outer(values: np.ndarray, curve: int, s: int, row: int, t: int, column: int) -> Any:
    return spread_entries(values, (s, curve, row)) * load(values, (t, curve, column))


@inlined_step
def _run(values: np.ndarray, curves: np.ndarray, start: int, stop: int, tile: Any) -> Any:
    (s, row, t), sums = tile, zero_block(values)
    for at in range(start, min(start + RUN, stop)):
        sums += _outer(values, curves[np.uint64(at)], s, row, t, ZERO)
    return sums


@inlined_step
def _products(values: np.ndarray, curves: np.ndarray, start: int, stop: int, tile: Any) -> Any:
    """Their sum over `curves[start:stop]`, in runs, so that its rounding error stays small."""
    sums = _run(values, curves, start, stop, tile)
    for later in range(start + RUN, stop, RUN):
        sums += _run(values, curves, later, stop, tile)
    return sums


@inlined_step
def screened_ssb(strips: Strips, deal: Deal, means: np.ndarray, s: int, row: int, t: int) -> Any:
    """In float32, with the rounded `means` of recentred.py."""
    ssb = earlier = zero_block(strips.rounded)
    for place, group in enumerate(deal.order):
        if place < len(deal.order) - 1 or len(strips.totals) == 0:
            first, stop, edges = group, group + 1, deal.edges
            own = _products(strips.rounded, deal.curves, edges[first], edges[stop], (s, row, t))
        else:
            own = load_block(strips.totals, (t * (t + 1) // 2 + s, row, 0)) - earlier
            first, stop = 0, len(deal.order)
        for one in range(first, min(stop, means.shape[1])):
            own -= _outer(means, one, s, row, t, ZERO)
        if place:
            weight, others = np.float32(deal.helmert[place, 0]), np.float32(deal.helmert[place, 1])
            contrast = spread(weight) * own - spread(others) * earlier
            ssb += contrast * contrast
        earlier += own
    return ssb


@step
def exact_ssb(curves: np.ndarray, deal: Deal, means: np.ndarray, s: int, row: int, t: int) -> Any:
    """In float64, with the exact ones, for the two halves of one row of a tile."""
    ssb = earlier = zeros = spread(0.0), spread(0.0)
    for place, group in enumerate(deal.order):
        (left, right), (left_mean, right_mean), mean = zeros, zeros, zeros[0]
        if means.size:
            left_mean, right_mean = load(means, (t, group, 0)), load(means, (t, group, DOUBLES))
            mean = spread_entry(means, (s, group, row))
        for curve in deal.curves[deal.edges[group] : deal.edges[group + 1]]:
            down = spread_entry(curves, (s, curve, row)) - mean
            left += down * (load(curves, (t, curve, 0)) - left_mean)
            right += down * (load(curves, (t, curve, DOUBLES)) - right_mean)
        weight, others = spread(deal.helmert[place, 0]), spread(deal.helmert[place, 1])
        one, other = weight * left - others * earlier[0], weight * right - others * earlier[1]
        ssb = ssb[0] + one * one, ssb[1] + other * other
        earlier = earlier[0] + left, earlier[1] + right
    return ssb


@kernel
def fill_totals(strips: Strips, curves: np.ndarray, start: int, stop: int) -> None:
    """Of all the `curves`, for the tiles that lie across these strips."""
    for t in range(start, stop):
        for first in range(0, (t + 1) * WIDTH, ROWS):
            s, row = divmod(first, WIDTH)
            sums = _products(strips.rounded, curves, ZERO, len(curves), (s, row, t))
            store(strips.totals, (t * (t + 1) // 2 + s, row, 0), sums)


@kernel
def fill_radii(
    curves: np.ndarray, smooth: np.ndarray, radii: np.ndarray, start: int, stop: int
) -> None:
    """For the same tiles, the furthest that the curves' products lie from the smooth curves'."""
    for t in range(start, stop):
        for first in range(0, (t + 1) * WIDTH, ROWS):
            (s, row), peak = divmod(first, WIDTH), 0.0
            for column in range(0, WIDTH, DOUBLES):
                squares = zero_block(curves)
                for curve in range(curves.shape[1]):
                    stray = _outer(curves, curve, s, row, t, column)
                    stray -= _outer(smooth, curve, s, row, t, column)
                    squares += stray * stray
                peak = max(peak, largest(squares))
            radii[t, first // ROWS] = np.sqrt(peak)
