"""Bounds on each tile's root of SSB, from smooth copies of the curves. See docs/engine.md.

In each strip a smooth curve is a weighted mean of its values at KNOTS knots. So its SSB on a tile
is at most that at the tile's knots, which are a sixteenth as many as the points.
"""

from typing import NamedTuple

import numpy as np

from .jit import inlined_step, step
from .lanes import DOUBLES, ROWS, larger, largest, load, root, spread, spread_entry, store
from .recentred import Means
from .tiles import WIDTH, Deal, Strips, screened_ssb

KNOTS = 4


class Outline(NamedTuple):
    splines: np.ndarray  # KNOTS x WIDTH: the weights of those means
    knots: Strips  # with no strips if the grid is too short to gain from them
    radii: np.ndarray  # strips x tiles: the furthest that the products lie from the smooth ones


class Sketch(NamedTuple):
    """Room for one deal's work."""

    means: Means  # at the knots
    reaches: np.ndarray  # 2 x strips: the largest (Σ n_i m_i⁴)^¼, of the means and of their strays
    ssb: np.ndarray  # one tile of knots
    peaks: np.ndarray  # halves of one strip x other strips x their knots


@step
def fill_reaches(deal: Deal, means: np.ndarray, outline: Outline, sketch: Sketch) -> None:
    for strip in range(len(means)):
        coarse, first = divmod(strip * KNOTS, WIDTH)
        highest = highest_stray = zero = spread(0.0)
        for column in range(0, WIDTH, DOUBLES):
            fourths = strays = zero
            for group in deal.order:
                stray = mean = load(means, (strip, group, column))
                for knot in range(KNOTS):
                    at_knot = spread_entry(sketch.means.exact, (coarse, group, first + knot))
                    stray -= at_knot * load(outline.splines, (knot, column))
                size = spread(float(deal.edges[group + 1] - deal.edges[group]))
                fourths += size * (mean * mean) * (mean * mean)
                strays += size * (stray * stray) * (stray * stray)
            highest, highest_stray = larger(highest, fourths), larger(highest_stray, strays)
        sketch.reaches[0, strip] = np.sqrt(np.sqrt(largest(highest)))
        sketch.reaches[1, strip] = np.sqrt(np.sqrt(largest(highest_stray)))


@inlined_step
def _fill_peaks(ssb: np.ndarray, row: int, peaks: np.ndarray) -> None:
    """Each half of a strip is a mean of three of its knots. Write the roots' peaks over those."""
    inner = larger(load(ssb, (row + 1, 0)), load(ssb, (row + 2, 0)))
    store(peaks, (0, 0, 0), root(larger(inner, load(ssb, (row, 0)))))
    store(peaks, (1, 0, 0), root(larger(inner, load(ssb, (row + 3, 0)))))


@step
def fill_ceilings(
    deal: Deal,
    outline: Outline,
    sketch: Sketch,
    gains: np.ndarray,
    stretch: float,
    margin: float,
    ceilings: np.ndarray,
) -> None:
    """`stretch` is the c √μ of docs/engine.md, and `gains` has each strip's largest factor."""
    reaches, strays, per_strip = sketch.reaches[0], sketch.reaches[1], WIDTH // ROWS
    for start in range(0, len(ceilings), WIDTH // KNOTS):
        stop, across = min(start + WIDTH // KNOTS, len(ceilings)), start * KNOTS // WIDTH
        for s in range(stop):
            down, row = divmod(s * KNOTS, WIDTH)
            if row % ROWS == 0:
                ssb = screened_ssb(outline.knots, deal, sketch.means.rounded, down, row, across)
                store(sketch.ssb, (0, 0), ssb)
            _fill_peaks(sketch.ssb, row % ROWS, sketch.peaks)
            for t in range(max(start, s), stop):
                of_means = strays[s] * reaches[t] + (reaches[s] + strays[s]) * strays[t]
                for part in range(per_strip):
                    peaks, at = sketch.peaks[2 * part // per_strip], np.uint64(t - start)
                    smooth = max(peaks[at, 0], peaks[at, 1], peaks[at, 2], peaks[at, 3])
                    tile = np.uint64(s * per_strip + part)
                    slack = margin + stretch * (outline.radii[t, tile] + of_means)
                    ceilings[t, tile] = (smooth + slack) * gains[s] * gains[t]
