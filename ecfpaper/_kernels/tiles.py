"""The supremum of SSB for dealt curves, tile by tile, in float64.

A tile is an 8 x 8 square of the surface. SSB at the mean of a tile's products is a lower
bound on its maximum and, with the tile's radius, an upper bound. See docs/engine.md.
"""

import numpy as np

from .jit import kernel, step
from .lanes import DOUBLES, larger, largest, load, spread, store, total

SIDE = DOUBLES
AREA = SIDE * SIDE


@step
def _fill_products(curves: np.ndarray, s: int, t: int, products: np.ndarray) -> None:
    for curve in range(len(curves)):
        across = load(curves, (curve, t))
        for row in range(SIDE):
            store(products, (curve, row * SIDE), spread(curves[curve, s + row]) * across)


@step
def _fill_ssb(
    products: np.ndarray, deal: np.ndarray, edges: np.ndarray, helmert: np.ndarray, ssb: np.ndarray
) -> float:
    """Write SSB for each column of products to `ssb[0]`, and return the largest."""
    zero = peak = spread(0.0)
    for column in range(0, AREA, 4 * DOUBLES):
        for group in range(len(edges) - 1):
            # Four sums at once keep the adder busy.
            a = b = c = d = zero
            for place in range(edges[group], edges[group + 1]):
                curve = deal[np.uint64(place)]
                a += load(products, (curve, column))
                b += load(products, (curve, column + DOUBLES))
                c += load(products, (curve, column + 2 * DOUBLES))
                d += load(products, (curve, column + 3 * DOUBLES))
            own, others = spread(helmert[group, 0]), spread(helmert[group, 1])
            at = column
            for sums in (a, b, c, d):
                earlier = load(ssb, (1, at)) if group else zero
                so_far = load(ssb, (0, at)) if group else zero
                contrast = own * sums - others * earlier
                so_far += contrast * contrast
                store(ssb, (0, at), so_far)
                store(ssb, (1, at), earlier + sums)
                peak = larger(peak, so_far)
                at += DOUBLES
    return largest(peak)


@kernel
def raise_maxima(
    curves: np.ndarray,
    corners: np.ndarray,
    centres: np.ndarray,
    radii: np.ndarray,
    deals: np.ndarray,
    stretch: np.ndarray,
    edges: np.ndarray,
    helmert: np.ndarray,
    products: np.ndarray,
    ssb: np.ndarray,
    ceilings: np.ndarray,
    maxima: np.ndarray,
) -> None:
    """Raise each deal's running maximum by up to AREA tiles.

    `products`, `ssb` and `ceilings` are scratch space.
    """
    for deal in range(len(deals)):
        maxima[deal] = max(maxima[deal], _fill_ssb(centres, deals[deal], edges, helmert, ssb))
        for tile in range(len(corners)):
            ceilings[tile, deal] = (np.sqrt(ssb[0, tile]) + stretch[deal] * radii[tile]) ** 2
    for tile in range(len(corners)):
        _fill_products(curves, corners[tile, 0], corners[tile, 1], products)
        for deal in range(len(deals)):
            if ceilings[tile, deal] > maxima[deal]:
                peak = _fill_ssb(products, deals[deal], edges, helmert, ssb)
                maxima[deal] = max(maxima[deal], peak)


@kernel
def fill_centres(
    curves: np.ndarray,
    corners: np.ndarray,
    products: np.ndarray,
    squares: np.ndarray,
    centres: np.ndarray,
    radii: np.ndarray,
) -> None:
    """Each tile's mean product for each curve, and how far its products stray from that."""
    for tile in range(len(corners)):
        _fill_products(curves, corners[tile, 0], corners[tile, 1], products)
        for at in range(0, AREA, DOUBLES):
            store(squares, (0, at), spread(0.0))
        peak = spread(0.0)
        for curve in range(len(curves)):
            sums = spread(0.0)
            for at in range(0, AREA, DOUBLES):
                sums += load(products, (curve, at))
            centres[curve, tile] = centre = total(sums) / AREA
            for at in range(0, AREA, DOUBLES):
                stray = load(products, (curve, at)) - spread(centre)
                so_far = load(squares, (0, at)) + stray * stray
                store(squares, (0, at), so_far)
                peak = larger(peak, so_far)
        radii[tile] = np.sqrt(largest(peak))
