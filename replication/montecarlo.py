"""Random numbers, and Monte Carlo errors."""

import math
from typing import Any

import numpy as np

from .files import digest

# Bradley's (1978) liberal criterion: a size of 0.5 to 1.5 times the level is tolerable.
TOLERABLE = 1.5


def share_error(share: Any, draws: Any) -> Any:
    """The standard error of a share, kept from vanishing at 0 and 1 by two imaginary draws."""
    share = (share * draws + 1) / (draws + 2)
    return np.sqrt(share * (1 - share) / draws)


def as_rate(count: int, draws: int) -> dict[str, float]:
    """A share of the draws in per cent, with its error."""
    error = 100 * share_error(count / draws, draws)
    return {"rate": 100 * count / draws, "error": error, "replications": draws}


def resamples_for(rank: int, alpha: float) -> int:
    """So many that the critical value is the rank-th largest: 199 for the tenth at the 5% level."""
    return math.ceil(rank / alpha) - 1


def root_mean_square(values: Any) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def generator(seed: int, *identity: Any) -> np.random.Generator:
    """Random numbers that depend on the seed and on what is being drawn, and on nothing else."""
    return np.random.Generator(np.random.SFC64([seed, int(digest(identity), 16)]))
