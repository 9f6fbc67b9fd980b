"""The supremum of SSB for deals that are re-centred and rescaled.

Each deal changes every curve, so the bounds of dealt.py do not apply: every tile is screened.
The *shifts* are strips x deals x (groups + 1) x WIDTH: each dealt group's mean, and last the
factor by which the residuals are scaled.
"""

import numpy as np

from .jit import kernel, step
from .lanes import DOUBLES, load, spread, store
from .tiles import (
    WIDTH,
    Dealing,
    Tile,
    could_exceed,
    exact_peak,
    fill_screen,
    fill_tile,
    screened_peak,
)


@kernel
def fill_means(
    aligned: np.ndarray, deals: np.ndarray, edges: np.ndarray, shifts: np.ndarray
) -> None:
    """Write the means and, in place of the factors, each point's sum of squared residuals."""
    groups = edges.shape[1] - 1
    for point in range(0, aligned.shape[1], DOUBLES):
        strip, column = divmod(point, WIDTH)
        for at in range(len(deals)):
            squares = spread(0.0)
            for group in range(groups):
                start, stop, mean = edges[at, group], edges[at, group + 1], spread(0.0)
                for place in range(start, stop):
                    mean += load(aligned, (deals[at, np.uint64(place)], point))
                mean = mean * spread(1 / (stop - start))
                store(shifts, (strip, at, group, column), mean)
                for place in range(start, stop):
                    residual = load(aligned, (deals[at, np.uint64(place)], point)) - mean
                    squares += residual * residual
            store(shifts, (strip, at, groups, column), squares)


@step
def _recentre(
    curves: np.ndarray,
    deal: np.ndarray,
    edges: np.ndarray,
    shifts: np.ndarray,
    first: int,
    out: np.ndarray,
) -> None:
    for column in range(0, curves.shape[1], DOUBLES):
        factors = load(shifts, (len(edges) - 1, first + column))
        for group in range(len(edges) - 1):
            mean = load(shifts, (group, first + column))
            for place in range(edges[group], edges[group + 1]):
                curve = deal[np.uint64(place)]
                store(out, (curve, column), (load(curves, (curve, column)) - mean) * factors)


@kernel
def raise_recentred_maxima(
    aligned: np.ndarray,
    corners: np.ndarray,
    dealing: Dealing,
    both_shifts: tuple[np.ndarray, np.ndarray],
    work: tuple[Tile, Tile, Tile],
    maxima: np.ndarray,
) -> None:
    """Raise each deal's running maximum by the tiles at these corners."""
    (tile, screen, dealt), (shifts, rounded) = work, both_shifts
    for number in range(len(corners)):
        fill_tile(aligned, corners[number, 0], corners[number, 1], tile)
        fill_screen(tile, screen)
        (s, first), (t, column) = (
            divmod(corners[number, 0], WIDTH),
            divmod(corners[number, 1], WIDTH),
        )
        for at in range(len(maxima)):
            peak = screened_peak(screen, dealing, at, (rounded[s, at], rounded[t, at], first))
            if could_exceed(peak, maxima[at], dealing.margins[at]):
                deal, edges = dealing.deals[at], dealing.edges[at]
                _recentre(tile.down, deal, edges, shifts[s, at], first, dealt.down)
                _recentre(tile.across, deal, edges, shifts[t, at], column, dealt.across)
                maxima[at] = max(maxima[at], exact_peak(dealt, dealing, at))
