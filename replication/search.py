"""The difference, or the number of curves, at which a simulated power reaches a target."""

import math
from collections.abc import Callable

import numpy as np

from .montecarlo import share_error

_STEP = 1.12  # The last two trials lie this factor below and above the rough answer.


def reaching(
    power: Callable[[float, int], float],
    target: float,
    between: tuple[float, float],
    replications: int,
) -> tuple[float, float]:
    """The x at which `power(x, replications)` is `target`, and its standard error.

    The power must grow with x about as it does with a difference, or with the root of a sample
    size. Bisection on few data sets finds x roughly, and the probits of two full trials beside it
    are interpolated. Both are NaN if x lies outside `between`, or the data sets are too few.
    """
    from scipy.special import ndtri  # Late, since every step imports this module.

    low, high = between
    while high / low > _STEP:
        middle = math.sqrt(low * high)
        is_short = power(middle, max(replications // 8, min(replications, 50))) < target
        low, high = (middle, high) if is_short else (low, middle)
    trials = math.sqrt(low * high) * np.array([1 / _STEP, _STEP])
    shares = np.array([power(float(x), replications) for x in trials])
    probits = ndtri(shares.clip(0.5 / replications, 1 - 0.5 / replications))
    errors = share_error(shares, replications) * math.sqrt(2 * math.pi) * np.exp(probits**2 / 2)
    rise = probits[1] - probits[0]
    if rise <= 0:
        return math.nan, math.nan
    along = (ndtri(target) - probits[0]) / rise
    found, width = trials[0] + along * np.ptp(trials), np.ptp(trials)
    if not (-1 <= along <= 2 and between[0] <= found <= between[1]):
        return math.nan, math.nan
    return float(found), float(width / rise * np.hypot((1 - along) * errors[0], along * errors[1]))
