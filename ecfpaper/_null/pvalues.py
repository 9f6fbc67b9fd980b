"""The rule that turns resampled statistics into a p-value or a decision."""

import math

import numpy as np

# Wide enough for data that lost ten digits to a large common offset.
TIE_TOLERANCE = 1e-8


def tie_floor(observed: float | np.ndarray, noise: float = 0.0) -> np.ndarray:
    """The least that counts as "at least as large". `noise` is an absolute rounding error."""
    return np.asarray(observed) * (1 - TIE_TOLERANCE * np.sign(observed)) - noise


def resampled_pvalues(
    observed: float | np.ndarray, null: np.ndarray, noise: float = 0.0
) -> np.ndarray:
    """(1 + count) / (1 + resamples) for each observed value."""
    count = len(null) - np.searchsorted(np.sort(null), tie_floor(observed, noise))
    return (1 + count) / (1 + len(null))


def exceedance_limit(alpha: float, n_resamples: int) -> int:
    """The smallest count whose p-value is above alpha: 25 for 500 resamples at 5%."""
    limit = math.floor(alpha * (n_resamples + 1)) + 1
    while limit / (n_resamples + 1) > alpha:
        limit -= 1
    return limit


def monte_carlo_error(pvalue: float, n_resamples: int) -> float:
    return math.sqrt(pvalue * (1 - pvalue) / n_resamples)
