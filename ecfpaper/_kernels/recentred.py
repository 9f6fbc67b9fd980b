"""What re-centring and rescaling do to one deal. All arrays are in strips."""

from typing import Any, NamedTuple

import numpy as np

from .jit import inlined_step, step
from .lanes import DOUBLES, larger, largest, load, spread, store, total, where_below
from .tiles import WIDTH, Deal


class Means(NamedTuple):
    """Strips x groups x WIDTH. With no groups, nothing is re-centred."""

    exact: np.ndarray
    rounded: np.ndarray  # in float32, and times √n_i


class Scaling(NamedTuple):
    target: float  # for the sum of squares: each point's own, or else that of all together
    each_point: bool
    counts: np.ndarray  # 1 for a grid point, and 0 for the padding
    squares: np.ndarray  # the curves' sum of squares at each point


class Factors(NamedTuple):
    """On the variance at each point, as shares of the deal's largest."""

    exact: np.ndarray
    rounded: np.ndarray  # in float32
    roots: np.ndarray  # of the largest in each strip


@step
def fill_means(curves: np.ndarray, deal: Deal, means: Means) -> None:
    """The curves sum to 0, so the largest group's sum follows from the others'."""
    for strip in range(len(curves)):
        all_left = all_right = zero = spread(0.0)
        for group in deal.order:
            start, stop = deal.edges[group], deal.edges[group + 1]
            left, right = zero - all_left, zero - all_right
            if group != deal.order[-1]:
                left = right = zero
                for place in range(start, stop):
                    left += load(curves, (strip, deal.curves[np.uint64(place)], 0))
                    right += load(curves, (strip, deal.curves[np.uint64(place)], DOUBLES))
            all_left, all_right = all_left + left, all_right + right
            share, weight = spread(1 / (stop - start)), np.sqrt(stop - start)
            store(means.exact, (strip, group, 0), share * left)
            store(means.exact, (strip, group, DOUBLES), share * right)
            for column in range(WIDTH):
                means.rounded[strip, group, column] = weight * means.exact[strip, group, column]


@inlined_step
def _squares_left(
    curves: np.ndarray, strip: int, column: int, deal: Deal, means: Means, before: Any
) -> Any:
    """The residuals' sum of squares, from that `before` re-centring unless too little is left."""
    left = before
    for group in deal.order:
        mean = load(means.exact, (strip, group, column))
        left -= spread(float(deal.edges[group + 1] - deal.edges[group])) * mean * mean
    if largest(spread(0.01) * before - left) <= 0:
        return left
    left = spread(0.0)
    for group in deal.order:
        mean = load(means.exact, (strip, group, column))
        for place in range(deal.edges[group], deal.edges[group + 1]):
            residual = load(curves, (strip, deal.curves[place], column)) - mean
            left += residual * residual
    # Less than this is the rounding error of a mean.
    return where_below(spread(1e-24) * before, left, left, spread(0.0))


@step
def fill_factors(
    curves: np.ndarray, deal: Deal, means: Means, scaling: Scaling, factors: Factors
) -> float:
    """Return the largest factor. A point with no variance has the factor 0."""
    of_all = zero = spread(0.0)
    for strip in range(len(curves)):
        for column in range(0, WIDTH, DOUBLES):
            before = load(scaling.squares, (strip, column))
            left = _squares_left(curves, strip, column, deal, means, before)
            of_all += load(scaling.counts, (strip, column)) * left
            if scaling.each_point:
                own = where_below(zero, left, spread(scaling.target) / left, zero)
                store(factors.exact, (strip, column), own)
    if not scaling.each_point:
        return scaling.target / total(of_all) if total(of_all) else 0.0
    gain = 0.0
    for strip in range(len(curves)):
        left, right = load(factors.exact, (strip, 0)), load(factors.exact, (strip, DOUBLES))
        factors.roots[strip] = np.sqrt(largest(larger(left, right)))
        gain = max(gain, factors.roots[strip])
    for strip in range(len(curves)):
        factors.roots[strip] /= gain
        for column in range(WIDTH):
            factors.exact[strip, column] *= 1 / gain**2
            factors.rounded[strip, column] = factors.exact[strip, column]
    return gain**2
