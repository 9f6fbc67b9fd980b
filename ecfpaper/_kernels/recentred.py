"""The supremum of SSB for deals that are re-centred and rescaled, in float64.

Each deal changes every curve, so the bounds of tiles.py do not apply: every tile is evaluated.
"""

import numpy as np

from .jit import kernel, step
from .lanes import larger, largest, load, spread, spread_entry, store
from .tiles import SIDE, add_group


@step
def _recentre(
    aligned: np.ndarray, deal: np.ndarray, edges: np.ndarray, dealt: np.ndarray, sums: np.ndarray
) -> None:
    """Write the dealt groups' residuals strip by strip, and each point's sum of squares."""
    for strip in range(len(dealt)):
        at, squares = strip * SIDE, spread(0.0)
        for group in range(len(edges) - 1):
            mean = spread(0.0)
            for place in range(edges[group], edges[group + 1]):
                mean += load(aligned, (deal[place], at))
            mean = mean * spread(1 / (edges[group + 1] - edges[group]))
            for place in range(edges[group], edges[group + 1]):
                residual = load(aligned, (deal[place], at)) - mean
                store(dealt, (strip, place, 0), residual)
                squares += residual * residual
        store(sums, (at,), squares)


@step
def _rescale(dealt: np.ndarray, sums: np.ndarray, scaling: tuple[bool, float, np.ndarray]) -> None:
    """Bring the sum of squares to `target`: each point's own, or else the total."""
    each_point, target, floors = scaling
    total = 0.0
    for point in range(len(sums)):
        total += sums[point]
    for point in range(len(sums)):
        varies = sums[point] > floors[point]
        sums[point] = np.sqrt(target / (sums[point] if each_point else total)) if varies else 0.0
    for strip in range(len(dealt)):
        factors = load(sums, (strip * SIDE,))
        for place in range(dealt.shape[1]):
            store(dealt, (strip, place, 0), load(dealt, (strip, place, 0)) * factors)


@step
def _peak_of_strip(
    dealt: np.ndarray, s: int, edges: np.ndarray, helmert: np.ndarray, running: np.ndarray
) -> float:
    highest = peak = spread(0.0)
    for t in range(s, len(dealt)):
        for group in range(len(edges) - 1):
            a = b = c = d = e = f = g = h = spread(0.0)
            for place in range(edges[group], edges[group + 1]):
                across = load(dealt, (t, place, 0))
                a += spread_entry(dealt, (s, place, 0)) * across
                b += spread_entry(dealt, (s, place, 1)) * across
                c += spread_entry(dealt, (s, place, 2)) * across
                d += spread_entry(dealt, (s, place, 3)) * across
                e += spread_entry(dealt, (s, place, 4)) * across
                f += spread_entry(dealt, (s, place, 5)) * across
                g += spread_entry(dealt, (s, place, 6)) * across
                h += spread_entry(dealt, (s, place, 7)) * across
            peak = add_group((a, b, c, d, e, f, g, h), group, helmert, running)
        highest = larger(highest, peak)
    return largest(highest)


@kernel
def raise_recentred_maxima(
    aligned: np.ndarray,
    dealing: tuple[np.ndarray, np.ndarray, np.ndarray],
    scaling: tuple[bool, float, np.ndarray],
    span: tuple[int, int],
    work: tuple[np.ndarray, np.ndarray, np.ndarray],
    maxima: np.ndarray,
) -> None:
    """Raise each deal's running maximum by a `span` of strips of the surface."""
    (deals, edges, helmert), (dealt, sums, running) = dealing, work
    for at in range(len(deals)):
        _recentre(aligned, deals[at], edges[at], dealt, sums)
        _rescale(dealt, sums, scaling)
        for strip in range(span[0], span[1]):
            peak = _peak_of_strip(dealt, strip, edges[at], helmert[at], running)
            maxima[at] = max(maxima[at], peak)
