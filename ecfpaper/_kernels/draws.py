"""Compare ready-made contrasts, such as parametric draws, with the observed T_max."""

import numpy as np

from .bounds import compare_sup, weighted_lengths
from .contrasts import adopt_contrasts
from .jit import ZERO, kernel
from .lanes import SINGLES
from .layout import Features, Levels, Scratch


@kernel
def mark_draws(
    draws: np.ndarray,
    observed: float,
    rounding: float,
    features: Features,
    levels: Levels,
    work: Scratch,
    marks: np.ndarray,
) -> None:
    """`observed` is the root of T_max, and `rounding` the relative error of float32."""
    blocks, depth = draws.shape[2] // SINGLES, len(levels.knots)
    for number in range(len(draws)):
        adopt_contrasts(draws[number], work)
        unknown = rounding * weighted_lengths(features.reach, 0, blocks, work)
        marks[number] = compare_sup(features, levels, ZERO, depth, blocks, unknown, observed, work)
