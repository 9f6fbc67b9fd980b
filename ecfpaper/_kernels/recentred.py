"""What re-centring and rescaling do to a deal, for the kernels of dealt.py."""

from typing import NamedTuple

import numpy as np

from .jit import inlined_step, kernel, step
from .lanes import DOUBLES, larger, largest, load, root, spread, store, total, where_below
from .tiles import WIDTH, Dealing, Tile


class Shifts(NamedTuple):
    """Strips x deals x (groups + 1): each dealt group's mean, and last the residuals' factor."""

    exact: np.ndarray  # at each of the strip's WIDTH points
    rounded: np.ndarray  # the same in float32
    # Strips x deals, from the largest size of each in the strip:
    reaches: np.ndarray  # (Σ n_i m_i⁴)^¼ for the means m_i
    gains: np.ndarray  # the factor
    dealt: Tile  # room for one deal's re-centred curves


class Scaling(NamedTuple):
    target: float  # for the sum of squares: each point's own, or else that of all together
    each_point: bool
    counts: np.ndarray  # 1 for a grid point, and 0 for the padding
    least: np.ndarray  # a smaller sum of squares is the rounding error of a mean


@inlined_step
def _fill_means(
    curves: np.ndarray, deal: np.ndarray, edges: np.ndarray, first: int, out: np.ndarray
) -> None:
    """Write one strip's means and, in place of the factors, its sums of squared residuals."""
    groups, second = len(edges) - 1, first + DOUBLES
    left_squares = right_squares = zero = spread(0.0)
    for group in range(groups):
        left = right = zero
        for place in range(edges[group], edges[group + 1]):
            left += load(curves, (deal[np.uint64(place)], first))
            right += load(curves, (deal[np.uint64(place)], second))
        share = spread(1 / (edges[group + 1] - edges[group]))
        left, right = left * share, right * share
        store(out, (group, 0), left)
        store(out, (group, DOUBLES), right)
        for place in range(edges[group], edges[group + 1]):
            one = load(curves, (deal[np.uint64(place)], first)) - left
            other = load(curves, (deal[np.uint64(place)], second)) - right
            left_squares, right_squares = left_squares + one * one, right_squares + other * other
    store(out, (groups, 0), left_squares)
    store(out, (groups, DOUBLES), right_squares)


@kernel
def fill_shifts(curves: np.ndarray, dealing: Dealing, scaling: Scaling, shifts: Shifts) -> None:
    exact, groups, zero = shifts.exact, len(dealing.order), spread(0.0)
    for at in range(len(dealing.deals)):
        of_all = zero
        for strip in range(len(exact)):
            first = strip * WIDTH
            _fill_means(curves, dealing.deals[at], dealing.edges[at], first, exact[strip, at])
            for column in range(0, WIDTH, DOUBLES):
                counts = load(scaling.counts, (first + column,))
                of_all += counts * load(exact, (strip, at, groups, column))
        target = spread(scaling.target)
        common = root(target / spread(total(of_all)))
        for strip in range(len(exact)):
            for column in range(0, WIDTH, DOUBLES):
                squares = load(exact, (strip, at, groups, column))
                factors = root(target / squares) if scaling.each_point else common
                least = load(scaling.least, (strip * WIDTH + column,))
                factors = where_below(least, squares, factors, zero)
                store(exact, (strip, at, groups, column), factors)
            fourths, edges = 0.0, dealing.edges[at]
            for row in range(groups + 1):
                left, right = (
                    load(exact, (strip, at, row, 0)),
                    load(exact, (strip, at, row, DOUBLES)),
                )
                high = larger(larger(left, right), larger(zero - left, zero - right))
                if row < groups:
                    fourths += (edges[row + 1] - edges[row]) * largest(high) ** 4
                else:
                    shifts.reaches[strip, at] = np.sqrt(np.sqrt(fourths))
                    shifts.gains[strip, at] = largest(high)
                for column in range(WIDTH):
                    shifts.rounded[strip, at, row, column] = exact[strip, at, row, column]


@step
def recentre(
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
