"""Compare ready-made contrasts, such as parametric draws, with the observed T_max."""

import numpy as np

from .bounds import compare_sup
from .contrasts import adopt_contrasts
from .jit import ZERO, kernel
from .lanes import SINGLES
from .layout import Features, Levels, Scratch


@kernel
def mark_draws(
    draws: np.ndarray,
    observed: float,
    rounding: np.ndarray,
    features: Features,
    levels: Levels,
    work: Scratch,
    marks: np.ndarray,
) -> None:
    """`observed` is the root of T_max, and `rounding` bounds each draw's error in float32."""
    blocks, depth = draws.shape[2] // SINGLES, len(levels.knots)
    for number in range(len(draws)):
        adopt_contrasts(draws[number], work)
        unknown = rounding[number]
        marks[number] = compare_sup(features, levels, ZERO, depth, blocks, unknown, observed, work)
