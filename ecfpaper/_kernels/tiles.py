"""The supremum of SSB for dealt curves, tile by tile, in float64.

A tile is an 8 x 8 square of the surface. SSB at the mean of a tile's products is a lower
bound on its maximum and, with the tile's radius, an upper bound. See docs/engine.md.
"""

from typing import Any, NamedTuple

import numpy as np

from .jit import inlined_step, kernel, step
from .lanes import DOUBLES, larger, largest, load, spread, spread_entry, store, total

SIDE = DOUBLES
AREA = SIDE * SIDE
TILES_AT_ONCE = 4 * DOUBLES


class Workspace(NamedTuple):
    sides: np.ndarray  # curves x 2 SIDE: the curves along the two sides of one tile
    centres: np.ndarray  # curves x tiles: each tile's mean product
    radii: np.ndarray  # how far each tile's products stray from their mean
    running: np.ndarray  # 2 x AREA: SSB, and the sum of products, over the groups so far
    ceilings: np.ndarray  # tiles x deals


@step
def _copy_sides(curves: np.ndarray, s: int, t: int, sides: np.ndarray) -> None:
    for curve in range(len(curves)):
        store(sides, (curve, 0), load(curves, (curve, s)))
        store(sides, (curve, SIDE), load(curves, (curve, t)))


@step
def _fill_centre(sides: np.ndarray, centres: np.ndarray, tile: int, squares: np.ndarray) -> float:
    """Write the tile's mean product for each curve, and return its radius."""
    peak = zero = spread(0.0)
    for curve in range(len(sides)):
        across = load(sides, (curve, SIDE))
        centres[curve, tile] = centre = total(load(sides, (curve, 0))) * total(across) / AREA
        for row in range(SIDE):
            stray = spread_entry(sides, (curve, row)) * across - spread(centre)
            so_far = (load(squares, (0, row * SIDE)) if curve else zero) + stray * stray
            store(squares, (0, row * SIDE), so_far)
            peak = larger(peak, so_far)
    return np.sqrt(largest(peak))


@inlined_step
def add_group(sums: Any, group: int, helmert: np.ndarray, running: np.ndarray) -> Any:
    """Add a group's contrast to the running SSB, and return the peak of each lane."""
    own, others = spread(helmert[group, 0]), spread(helmert[group, 1])
    peak = zero = spread(0.0)
    for row in range(len(sums)):
        so_far = load(running, (0, row * SIDE)) if group else zero
        earlier = load(running, (1, row * SIDE)) if group else zero
        contrast = own * sums[row] - others * earlier
        so_far += contrast * contrast
        store(running, (0, row * SIDE), so_far)
        store(running, (1, row * SIDE), earlier + sums[row])
        peak = larger(peak, so_far)
    return peak


@step
def _peak_of_centres(
    centres: np.ndarray,
    deal: np.ndarray,
    edges: np.ndarray,
    helmert: np.ndarray,
    running: np.ndarray,
) -> float:
    peak = spread(0.0)
    for group in range(len(edges) - 1):
        a = b = c = d = spread(0.0)
        for place in range(edges[group], edges[group + 1]):
            curve = deal[np.uint64(place)]
            a += load(centres, (curve, 0))
            b += load(centres, (curve, DOUBLES))
            c += load(centres, (curve, 2 * DOUBLES))
            d += load(centres, (curve, 3 * DOUBLES))
        peak = add_group((a, b, c, d), group, helmert, running)
    return largest(peak)


@step
def _peak_of_tile(
    sides: np.ndarray, deal: np.ndarray, edges: np.ndarray, helmert: np.ndarray, running: np.ndarray
) -> float:
    """Products are formed on the fly: stored, those of many curves would outgrow the cache."""
    peak = spread(0.0)
    for group in range(len(edges) - 1):
        a = b = c = d = e = f = g = h = spread(0.0)
        for place in range(edges[group], edges[group + 1]):
            curve = deal[np.uint64(place)]
            across = load(sides, (curve, SIDE))
            a += spread_entry(sides, (curve, 0)) * across
            b += spread_entry(sides, (curve, 1)) * across
            c += spread_entry(sides, (curve, 2)) * across
            d += spread_entry(sides, (curve, 3)) * across
            e += spread_entry(sides, (curve, 4)) * across
            f += spread_entry(sides, (curve, 5)) * across
            g += spread_entry(sides, (curve, 6)) * across
            h += spread_entry(sides, (curve, 7)) * across
        peak = add_group((a, b, c, d, e, f, g, h), group, helmert, running)
    return largest(peak)


@kernel
def raise_maxima(
    curves: np.ndarray,
    corners: np.ndarray,
    deals: np.ndarray,
    stretch: np.ndarray,
    edges: np.ndarray,
    helmert: np.ndarray,
    work: Workspace,
    maxima: np.ndarray,
) -> None:
    """Raise each deal's running maximum by up to TILES_AT_ONCE tiles."""
    sides, centres, radii, running, ceilings = work
    for tile in range(len(corners)):
        _copy_sides(curves, corners[tile, 0], corners[tile, 1], sides)
        radii[tile] = _fill_centre(sides, centres, tile, running)
    for deal in range(len(deals)):
        peak = _peak_of_centres(centres, deals[deal], edges, helmert, running)
        maxima[deal] = max(maxima[deal], peak)
        for tile in range(len(corners)):
            ceilings[tile, deal] = (np.sqrt(running[0, tile]) + stretch[deal] * radii[tile]) ** 2
    for tile in range(len(corners)):
        _copy_sides(curves, corners[tile, 0], corners[tile, 1], sides)
        for deal in range(len(deals)):
            if ceilings[tile, deal] > maxima[deal]:
                peak = _peak_of_tile(sides, deals[deal], edges, helmert, running)
                maxima[deal] = max(maxima[deal], peak)
