"""By how much two groups' standard deviations differ."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._null.resampling import Resampling
from .._samples.gather import Samples
from .._spread import run_spread_ratio, scaled_curves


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
        (varies, _, log_ratio), failure = scaled_curves(pair), str(error)
        ratio, low, high = np.full((3, len(varies)), np.nan)
        ratio[varies] = np.exp(log_ratio)
    if np.nan_to_num(1 / ratio).max() > np.nan_to_num(ratio).max():
        return Band(pair.names[::-1], 1 / ratio, 1 / high, 1 / low, failure)
    return Band(pair.names, ratio, low, high, failure)
