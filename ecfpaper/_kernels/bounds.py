"""Compare one resample, given by its contrasts, with the observed statistics."""

import numpy as np

from .jit import ZERO, inlined_step, step
from .lanes import SINGLES, load, spread, spread_entry, store, total
from .layout import ABOVE, BELOW, PROBABLY_ABOVE, PROBABLY_BELOW, Features, Levels, Scratch
from .triangle import triangle_peak

# A level whose slack is a larger share of the observed root seldom settles anything.
HOPELESS_SLACK = 0.35


@inlined_step
def _weighted_squares(weights: np.ndarray, row: int, blocks: int, scratch: Scratch) -> float:
    sums = spread(np.float32(0))
    for at in range(0, blocks * SINGLES, SINGLES):
        sums += load(weights, (row, at)) * load(scratch.squares, (0, at))
    return total(sums)


@step
def root_maximum(
    numbers: np.ndarray,
    basis: np.ndarray,
    used: int,
    knots: int,
    contrasts: np.ndarray,
    halfway: np.ndarray,
) -> float:
    """The root of the largest SSB over the upper triangle of a level's knots."""
    zero = spread(np.float32(0))
    for row in range(len(contrasts)):
        for t in range(0, knots, SINGLES):
            for first in range(0, used, 4):
                a = b = c = d = zero
                for second in range(used):
                    values, places = load(basis, (second, t)), numbers[np.uint64(second)]
                    a += spread_entry(contrasts, (row, places[np.uint64(first)])) * values
                    b += spread_entry(contrasts, (row, places[np.uint64(first + 1)])) * values
                    c += spread_entry(contrasts, (row, places[np.uint64(first + 2)])) * values
                    d += spread_entry(contrasts, (row, places[np.uint64(first + 3)])) * values
                store(halfway, (row, first, t), a)
                store(halfway, (row, first + 1, t), b)
                store(halfway, (row, first + 2, t), c)
                store(halfway, (row, first + 3, t), d)
    return np.sqrt(triangle_peak(basis, halfway, used, knots))


@inlined_step
def level_estimate(features: Features, levels: Levels, level: int, scratch: Scratch) -> float:
    return root_maximum(
        features.numbers,
        levels.values[level],
        levels.coordinates[level],
        levels.knots[level],
        scratch.contrasts,
        scratch.halfway,
    )


@inlined_step
def level_slack(levels: Levels, level: int, blocks: int, scratch: Scratch) -> float:
    """The most by which a level's estimate can be off."""
    return np.sqrt(_weighted_squares(levels.errors, level, blocks, scratch))


@inlined_step
def compare_sup(
    features: Features,
    levels: Levels,
    start: int,
    stop: int,
    blocks: int,
    unknown: float,
    observed: float,
    scratch: Scratch,
) -> int:
    """Try the levels from `start` to `stop`. `unknown` bounds the tail and the rounding."""
    if np.sqrt(_weighted_squares(features.weights, ZERO, blocks, scratch)) + unknown < observed:
        return BELOW
    estimate = 0.0
    for level in range(start, stop):
        slack = level_slack(levels, level, blocks, scratch) + unknown
        if level < stop - 1 and slack > HOPELESS_SLACK * observed:
            continue
        estimate = level_estimate(features, levels, level, scratch)
        if estimate + slack < observed:
            return BELOW
        if estimate - slack > observed:
            return ABOVE
    return PROBABLY_ABOVE if estimate > observed else PROBABLY_BELOW


@inlined_step
def compare_l2(
    features: Features, blocks: int, tail: float, rounding: float, observed: float, scratch: Scratch
) -> int:
    leading = _weighted_squares(features.copies, ZERO, blocks, scratch)
    if leading > (observed + rounding) ** 2:
        return ABOVE
    if observed > rounding and leading + tail * tail < (observed - rounding) ** 2:
        return BELOW
    return PROBABLY_BELOW
