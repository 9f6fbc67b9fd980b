"""The largest SSB of one deal on one tile, which is 8 x 16 points of the surface.

It is screened in float32, and settled in float64 only where it may be the deal's maximum.
Products are formed on the fly: stored, those of many curves would outgrow the cache.
"""

from typing import Any, NamedTuple

import numpy as np

from .jit import ZERO, inlined_step, step
from .lanes import (
    DOUBLES,
    HOLDS_EIGHT,
    SINGLES,
    aligned_zeros,
    larger,
    largest,
    load,
    spread,
    spread_entry,
    store,
)

HEIGHT, WIDTH = DOUBLES, SINGLES


class Dealing(NamedTuple):
    """The edges and the weights have a row for each deal, or one for all."""

    deals: np.ndarray  # the curves of the first group, then those of the second, and so on
    edges: np.ndarray  # where each group starts in a deal, and where the last ends
    helmert: np.ndarray
    order: np.ndarray  # of the groups in the screen: the largest, which need not be summed, is last
    screen_helmert: np.ndarray  # for that order
    bootstrap: bool
    margins: np.ndarray  # the most that each deal's screen can be off, in the root of SSB


class Tile(NamedTuple):
    down: np.ndarray  # curves x HEIGHT: the curves along one side
    across: np.ndarray  # curves x WIDTH: and along the other
    sums: np.ndarray  # 3 x HEIGHT x lanes: SSB and the products of the groups so far, and of all


def new_tile(curves: int, dtype: type) -> Tile:
    shapes = [(curves, HEIGHT), (curves, WIDTH), (3, HEIGHT, 64 // np.dtype(dtype).itemsize)]
    return Tile(*(aligned_zeros(shape, dtype) for shape in shapes))


@inlined_step
def add_outer(x: Any, rows: np.ndarray, row: int, first: int, lanes: Any) -> Any:
    """Add the outer product of `rows[row, first : first + 8]` and `lanes` to 8 rows of sums."""
    return (
        x[0] + spread_entry(rows, (row, first)) * lanes,
        x[1] + spread_entry(rows, (row, first + 1)) * lanes,
        x[2] + spread_entry(rows, (row, first + 2)) * lanes,
        x[3] + spread_entry(rows, (row, first + 3)) * lanes,
        x[4] + spread_entry(rows, (row, first + 4)) * lanes,
        x[5] + spread_entry(rows, (row, first + 5)) * lanes,
        x[6] + spread_entry(rows, (row, first + 6)) * lanes,
        x[7] + spread_entry(rows, (row, first + 7)) * lanes,
    )


@inlined_step
def _eight_sums(tile: Tile, column: int, deal: np.ndarray, start: int, stop: int, o: Any) -> Any:
    sums = (o, o, o, o, o, o, o, o)
    for place in range(start, stop):
        curve = deal[np.uint64(place)]
        sums = add_outer(sums, tile.down, curve, ZERO, load(tile.across, (curve, column)))
    return sums


@inlined_step
def _sum_products(tile: Tile, column: int, deal: np.ndarray, start: int, stop: int, o: Any) -> Any:
    sums = _eight_sums(tile, column, deal, start, stop, o)
    return sums if HOLDS_EIGHT else sums[:4] + _eight_sums(tile, column, deal, start, stop, o)[4:]


@inlined_step
def _the_rest(sums: np.ndarray) -> Any:
    """The products of all curves, less those of the groups so far."""
    return (
        load(sums, (2, 0, 0)) - load(sums, (1, 0, 0)),
        load(sums, (2, 1, 0)) - load(sums, (1, 1, 0)),
        load(sums, (2, 2, 0)) - load(sums, (1, 2, 0)),
        load(sums, (2, 3, 0)) - load(sums, (1, 3, 0)),
        load(sums, (2, 4, 0)) - load(sums, (1, 4, 0)),
        load(sums, (2, 5, 0)) - load(sums, (1, 5, 0)),
        load(sums, (2, 6, 0)) - load(sums, (1, 6, 0)),
        load(sums, (2, 7, 0)) - load(sums, (1, 7, 0)),
    )


@inlined_step
def add_group(own: Any, place: int, helmert: np.ndarray, sums: np.ndarray, zero: Any) -> Any:
    """Add a group's contrast to the running SSB, and return the peak of each lane."""
    weight, others, peak = spread(helmert[place, 0]), spread(helmert[place, 1]), zero
    for row in range(len(own)):
        so_far = load(sums, (0, row, 0)) if place else zero
        earlier = load(sums, (1, row, 0)) if place else zero
        contrast = weight * own[row] - others * earlier
        so_far += contrast * contrast
        store(sums, (0, row, 0), so_far)
        store(sums, (1, row, 0), earlier + own[row])
        peak = larger(peak, so_far)
    return peak


@step
def fill_tile(curves: np.ndarray, s: int, t: int, tile: Tile) -> None:
    for curve in range(len(curves)):
        store(tile.down, (curve, 0), load(curves, (curve, s)))
        for column in range(0, WIDTH, DOUBLES):
            store(tile.across, (curve, column), load(curves, (curve, t + column)))


@step
def fill_screen(tile: Tile, screen: Tile) -> None:
    """Round a tile to float32, and sum the products of all its curves."""
    o = spread(np.float32(0))
    sums = (o, o, o, o, o, o, o, o)
    for curve in range(len(tile.down)):
        for row in range(HEIGHT):
            screen.down[curve, row] = tile.down[curve, row]
        for column in range(WIDTH):
            screen.across[curve, column] = tile.across[curve, column]
        sums = add_outer(sums, screen.down, curve, ZERO, load(screen.across, (curve, 0)))
    for row in range(HEIGHT):
        store(screen.sums, (2, row, 0), sums[row])


@inlined_step
def screened_peak(screen: Tile, dealing: Dealing, at: int, shifts: Any) -> float:
    """`shifts` is None, or the tile's part of those in recentred.py, and its first row in them."""
    row, last = min(at, len(dealing.edges) - 1), len(dealing.order) - 1
    edges, helmert = dealing.edges[row], dealing.screen_helmert[row]
    peak = zero = spread(np.float32(0))
    for place in range(last + 1):
        group = dealing.order[place]
        if place < last or dealing.bootstrap:
            own = _sum_products(
                screen, ZERO, dealing.deals[at], edges[group], edges[group + 1], zero
            )
        else:
            own = _the_rest(screen.sums)
        if shifts is not None:
            for one in range(group, group + 1) if place < last else range(last + 1):
                lanes = spread(np.float32(edges[one] - edges[one + 1])) * load(shifts[1], (one, 0))
                own = add_outer(own, shifts[0], one, shifts[2], lanes)
        peak = add_group(own, place, helmert, screen.sums, zero)
    if shifts is not None:
        peak = zero
        for line in range(HEIGHT):
            factor = spread_entry(shifts[0], (last + 1, shifts[2] + line))
            peak = larger(peak, factor * factor * load(screen.sums, (0, line, 0)))
        factors = load(shifts[1], (last + 1, 0))
        peak = factors * factors * peak
    return largest(peak)


@inlined_step
def could_exceed(screened: float, maximum: float, margin: float) -> bool:
    least = np.sqrt(maximum) - margin
    return least <= 0 or screened > least * least


@step
def exact_peak(tile: Tile, dealing: Dealing, at: int) -> float:
    row = min(at, len(dealing.edges) - 1)
    edges, helmert = dealing.edges[row], dealing.helmert[row]
    highest = peak = zero = spread(0.0)
    for column in range(0, WIDTH, DOUBLES):
        for group in range(len(helmert)):
            own = _sum_products(
                tile, column, dealing.deals[at], edges[group], edges[group + 1], zero
            )
            peak = add_group(own, group, helmert, tile.sums, zero)
        highest = larger(highest, peak)
    return largest(highest)
