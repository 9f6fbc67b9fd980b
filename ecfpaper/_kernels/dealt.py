"""The supremum of SSB for dealt curves, as they are or re-centred.

SSB at the mean of a tile's products is a lower bound on its maximum and, with the tile's radius,
an upper bound. See docs/engine.md.
"""

import numpy as np

from .jit import ZERO, kernel, step
from .lanes import DOUBLES, larger, largest, load, root, spread, spread_entry, store, total
from .recentred import Shifts, recentre
from .tiles import (
    HEIGHT,
    WIDTH,
    Dealing,
    Tile,
    add_group,
    could_exceed,
    exact_peak,
    fill_screen,
    fill_tile,
    screened_peak,
)

TILES_AT_ONCE = 4 * DOUBLES


@step
def _fill_centre(tile: Tile, centres: np.ndarray, number: int) -> float:
    """Write the tile's mean product for each curve, and return its radius."""
    peak = zero = spread(0.0)
    for curve in range(len(centres)):
        across = total(load(tile.across, (curve, 0)) + load(tile.across, (curve, DOUBLES)))
        centre = total(load(tile.down, (curve, 0))) * across / (HEIGHT * WIDTH)
        centres[curve, number] = centre
        for half in range(2):
            lanes = load(tile.across, (curve, half * DOUBLES))
            for row in range(HEIGHT):
                stray = spread_entry(tile.down, (curve, row)) * lanes - spread(centre)
                so_far = (load(tile.sums, (half, row, 0)) if curve else zero) + stray * stray
                store(tile.sums, (half, row, 0), so_far)
                peak = larger(peak, so_far)
    return np.sqrt(largest(peak))


@step
def _peak_of_centres(centres: np.ndarray, dealing: Dealing, at: int, sums: np.ndarray) -> float:
    row = min(at, len(dealing.edges) - 1)
    deal, edges, helmert = dealing.deals[at], dealing.edges[row], dealing.helmert[row]
    peak = zero = spread(0.0)
    for group in range(len(helmert)):
        a = b = c = d = zero
        for place in range(edges[group], edges[group + 1]):
            curve = deal[np.uint64(place)]
            a += load(centres, (curve, 0))
            b += load(centres, (curve, DOUBLES))
            c += load(centres, (curve, 2 * DOUBLES))
            d += load(centres, (curve, 3 * DOUBLES))
        peak = add_group((a, b, c, d), group, helmert, sums, zero)
    return largest(peak)


@kernel
def raise_maxima(
    curves: np.ndarray,
    corners: np.ndarray,
    dealing: Dealing,
    stretch: np.ndarray,
    shifts: Shifts | None,
    work: tuple[Tile, Tile, np.ndarray, np.ndarray, np.ndarray],
    maxima: np.ndarray,
) -> None:
    """Raise each deal's running maximum by up to TILES_AT_ONCE tiles."""
    tile, screen, centres, radii, ceilings = work
    for number in range(len(corners)):
        fill_tile(curves, corners[number, 0], corners[number, 1], tile)
        radii[number] = _fill_centre(tile, centres, number)
    for at in range(len(maxima)):
        lowest = _peak_of_centres(centres, dealing, at, tile.sums)
        if shifts is None:
            maxima[at] = max(maxima[at], lowest)
        for first in range(0, TILES_AT_ONCE, DOUBLES):
            ceiling = root(load(tile.sums, (0, first // DOUBLES, 0)))
            ceiling += spread(stretch[at]) * load(radii, (first,))
            store(ceilings, (first // DOUBLES, at, 0), ceiling)
    for number in range(len(corners)):
        fill_tile(curves, corners[number, 0], corners[number, 1], tile)
        fill_screen(tile, screen)
        (s, row), t = divmod(corners[number, 0], WIDTH), corners[number, 1] // WIDTH
        for at in range(len(maxima)):
            ceiling = ceilings[number // DOUBLES, at, number % DOUBLES]
            if shifts is not None:
                ceiling += stretch[at] * shifts.reaches[s, at] * shifts.reaches[t, at]
                ceiling *= shifts.gains[s, at] * shifts.gains[t, at]
            if ceiling * ceiling <= maxima[at]:
                continue
            if shifts is None:
                peak = screened_peak(screen, dealing, at, None)
            else:
                own = shifts.rounded[s, at], shifts.rounded[t, at], row
                peak = screened_peak(screen, dealing, at, own)
            if not could_exceed(peak, maxima[at], dealing.margins[at]):
                continue
            settled = tile
            if shifts is not None:
                settled, deal, edges = shifts.dealt, dealing.deals[at], dealing.edges[at]
                recentre(tile.down, deal, edges, shifts.exact[s, at], row, settled.down)
                recentre(tile.across, deal, edges, shifts.exact[t, at], ZERO, settled.across)
            maxima[at] = max(maxima[at], exact_peak(settled, dealing, at))
