"""By how much two groups' standard deviations differ."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._null.resampling import Resampling
from .._samples.gather import Samples
from .._spread import run_spread_ratio
from .._surface import in_groups


@dataclass(frozen=True, eq=False)
class Band:
    """The first group is the wider where the ratio is furthest from 1."""

    groups: tuple[Any, ...]
    ratio: np.ndarray
    low: np.ndarray  # Both ends are NaN throughout if there is a `failure`.
    high: np.ndarray
    failure: str = ""

    @property
    def peak(self) -> int:
        return int(np.argmax(np.nan_to_num(self.ratio)))

    @property
    def excludes_one(self) -> np.ndarray:
        return (self.low > 1) | (self.high < 1)


def band_of(pair: Samples, level: float, resampling: Resampling) -> Band:
    try:
        found = run_spread_ratio(pair, level, resampling)
        ratio, low, high, failure = found.ratio, found.low, found.high, ""
    except ValueError as error:
        ratio, failure = ratio_of(pair), str(error)
        low = high = np.full(len(ratio), np.nan)
    if np.nan_to_num(1 / ratio).max() > np.nan_to_num(ratio).max():
        return Band(pair.names[::-1], 1 / ratio, 1 / high, 1 / low, failure)
    return Band(pair.names, ratio, low, high, failure)


def ratio_of(pair: Samples) -> np.ndarray:
    """NaN where a group does not vary."""
    groups = in_groups(pair.residuals[0], pair.sizes)
    first, second = (group.std(axis=0, ddof=1) for group in groups)
    return np.divide(first, second, out=np.full(len(first), np.nan), where=first * second > 0)
