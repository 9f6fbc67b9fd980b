"""The supremum of SSB for dealt curves, as they are or re-centred. See docs/engine.md.

Each tile has a ceiling on its root of SSB. One that may hold the maximum is screened in float32,
and those of its rows that still may are settled in float64.
"""

from typing import NamedTuple

import numpy as np

from . import weights
from .ceilings import Outline, Sketch, fill_ceilings, fill_reaches
from .jit import inlined_step, kernel, step
from .lanes import DOUBLES, ROWS, larger, largest, load, spread_entries, store
from .recentred import Factors, Means, Scaling, fill_factors, fill_means
from .tiles import WIDTH, Deal, Strips, exact_ssb, fill_helmert, screened_ssb

_largest_weight = step(weights.largest_weight)


class Surface(NamedTuple):
    strips: Strips
    outline: Outline
    scaling: Scaling
    rounding: float  # a screen's error in the root of SSB, times √(n_min - 1) / μ
    floor: float  # a smaller maximum is given as this


class Work(NamedTuple):
    """Room for one deal."""

    deal: Deal
    counts: np.ndarray
    means: Means
    factors: Factors
    sketch: Sketch
    ceilings: np.ndarray  # strips x tiles, ∞ if there is no outline, and -∞ for a repeat


@inlined_step
def _adopt(drawn: np.ndarray, are_labels: bool, deal: Deal, counts: np.ndarray) -> int:
    """From each curve's group, or from a list of the curves. Return the most copies of one."""
    for at in range(len(counts)):
        counts[at] = 0
    for one in drawn:
        counts[np.uint64(one)] += 1
    if not are_labels:
        copies = 1
        for place, curve in enumerate(drawn):
            deal.curves[place], copies = curve, max(copies, counts[place])
        return copies
    for group in range(len(deal.order)):
        deal.edges[group + 1], counts[group] = deal.edges[group] + counts[group], deal.edges[group]
    for curve, group in enumerate(drawn):
        deal.curves[np.uint64(counts[np.uint64(group)])] = curve
        counts[np.uint64(group)] += 1
    return 1


@inlined_step
def _raise(surface: Surface, work: Work, t: int, tile: int, margin: float, least: float) -> float:
    """The root of the tile's largest SSB, if that is above `least`."""
    (s, first), factors = divmod(tile * ROWS, WIDTH), work.factors
    ssb = screened_ssb(surface.strips, work.deal, work.means.rounded, s, first, t)
    if surface.scaling.each_point:
        ssb = ssb * spread_entries(factors.rounded, (s, first)) * load(factors.rounded, (t, 0))
    screened = np.sqrt(largest(ssb))
    if screened + margin <= least:
        return least
    store(work.sketch.ssb, (0, 0), ssb)
    for row in range(first, first + ROWS):
        ceiling = np.sqrt(largest(load(work.sketch.ssb, (row - first, 0)))) + margin
        if ceiling > max(least, screened - margin):
            left, right = exact_ssb(surface.strips.exact, work.deal, work.means.exact, s, row, t)
            left = left * load(factors.exact, (t, 0))
            right = right * load(factors.exact, (t, DOUBLES))
            least = max(least, np.sqrt(factors.exact[s, row] * largest(larger(left, right))))
    return least


@inlined_step
def _root_maximum(surface: Surface, work: Work, margin: float, least: float) -> float:
    # The most promising tile goes first, since it rules out most of the others.
    highest, best = 0.0, (0, 0)
    for t in range(len(work.ceilings)):
        for tile in range((t + 1) * (WIDTH // ROWS)):
            if work.ceilings[t, tile] > highest:
                highest, best = work.ceilings[t, tile], (t, tile)
    if highest > least:
        least = _raise(surface, work, best[0], best[1], margin, least)
    for t in range(len(work.ceilings)):
        for tile in range((t + 1) * (WIDTH // ROWS)):
            if work.ceilings[t, tile] > least and (t, tile) != best:
                least = _raise(surface, work, t, tile, margin, least)
    return least


@kernel
def fill_maxima(surface: Surface, draws: np.ndarray, work: Work, maxima: np.ndarray) -> None:
    """Draws that are to be re-centred give each curve's group. Others list the curves."""
    deal, curves, outline, sketch = work.deal, surface.strips.exact, surface.outline, work.sketch
    is_recentred = work.means.exact.size > 0
    for at in range(len(draws)):
        copies = _adopt(draws[at], is_recentred, deal, work.counts)
        smallest, gain = fill_helmert(deal), 1.0
        margin = surface.rounding * copies / np.sqrt(smallest - 1)
        if is_recentred:
            fill_means(curves, deal, work.means)
            gain = fill_factors(curves, deal, work.means, surface.scaling, work.factors)
        if len(outline.knots.exact):
            if is_recentred:
                fill_means(outline.knots.exact, deal, sketch.means)
                fill_reaches(deal, work.means.exact, outline, sketch)
            stretch, gains = _largest_weight(smallest) * np.sqrt(copies), work.factors.roots
            fill_ceilings(deal, outline, sketch, gains, stretch, margin, work.ceilings)
        least = np.sqrt(surface.floor) / gain
        maxima[at] = (gain * _root_maximum(surface, work, margin, least)) ** 2 if gain else 0
