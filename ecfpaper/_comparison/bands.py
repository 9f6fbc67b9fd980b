"""By how much the groups' spreads differ, for each pair of them."""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from ecfpaper import Curves, SpreadRatio, spread_ratio

from ...engine import describe_point
from ...montecarlo import generator

_MOST_DRAWN = 6


class Bands(NamedTuple):
    found: list[SpreadRatio]  # the largest ratio first, and each with the wider group on top
    failures: list[str]  # why a pair has none
    alpha: float  # which all the pairs share

    @property
    def pairs(self) -> int:
        return len(self.found) + len(self.failures)


class _Peak(NamedTuple):
    """A band where its ratio is furthest from 1."""

    point: str
    wider: str
    narrower: str
    ratio: float
    low: float
    high: float


def bands_of(curves: Curves, alpha: float, resamples: int, seed: int) -> Bands:
    pairs = list(combinations(dict.fromkeys(np.asarray(curves.groups).tolist()), 2))
    found, failures = [], []
    level = 1 - alpha / len(pairs)
    for pair in pairs:
        both, rng = curves.select(*pair), generator(seed, "band")
        try:
            band = spread_ratio(both, confidence_level=level, n_resamples=resamples, rng=rng)
            found.append(_wider_on_top(band))
        except ValueError as error:
            failures.append(str(error).replace("n_resamples", "real_resamples"))
    return Bands(sorted(found, key=lambda band: -_peak(band).ratio), failures, alpha)


def _wider_on_top(band: SpreadRatio) -> SpreadRatio:
    """Turned, if need be, so that the ratio is above 1 where it is furthest from 1."""
    if np.nanmax(band.ratio) >= 1 / np.nanmin(band.ratio):
        return band
    return replace(
        band, groups=band.groups[::-1], ratio=1 / band.ratio, low=1 / band.high, high=1 / band.low
    )


def _peak(band: SpreadRatio) -> _Peak:
    at, (wider, narrower) = int(np.nanargmax(band.ratio)), band.groups
    point = describe_point(band.grid[at])
    return _Peak(point, wider, narrower, band.ratio[at], band.low[at], band.high[at])


def _excludes_one(band: SpreadRatio) -> np.ndarray:
    return (band.low > 1) | (band.high < 1)


def _factor(ratio: float) -> str:
    if ratio >= 10:
        return f"{ratio:,.0f}"
    return f"{ratio:.2f}" if 1 <= ratio < 1.5 else f"{ratio:#.2g}".rstrip(".")


def largest_ratio(curves: Curves, bands: Bands, test_rejects: bool = False) -> str:
    if not bands.found:
        return f"There is no band for the ratio of spreads: {bands.failures[0]}."
    peak, band = _peak(bands.found[0]), f"{100 * (1 - bands.alpha):g}% band"
    if bands.pairs > 1:
        band += f" for all {bands.pairs} pairs at once"
    doubt = ""
    if test_rejects and peak.low <= 1:
        doubt = ", but that band holds 1, so by itself it does not show a difference there"
    return (
        f"The ratio of spreads is largest at {curves.axis_names[0] or 'grid point'} {peak.point}, "
        f"where “{peak.wider}” varies {_factor(peak.ratio)} times as much as “{peak.narrower}” "
        f"({band}: {_factor(peak.low)} to {_factor(peak.high)}){doubt}."
    )


def still_allowed(bands: Bands) -> str:
    """What a test that found nothing leaves open."""
    if not bands.found:
        return "That does not show that they vary alike."
    reaches = np.concatenate([np.maximum(one.high, 1 / one.low) for one in bands.found])
    return (
        "That does not show that they vary alike: the data still allow one group to vary "
        f"{_factor(np.nanmedian(reaches))} times as much as another at a typical point, and "
        f"{_factor(np.nanmax(reaches))} times at some."
    )


def against_the_test(bands: Bands, test_rejects: bool) -> str:
    """Why the band and the test disagree, if they do."""
    spreads_differ = any(_excludes_one(band).any() for band in bands.found)
    if not bands.found or spreads_differ == test_rejects:
        return ""
    if test_rejects:
        return (
            "The band holds 1 everywhere, although the test finds a difference: the test also sees "
            "how the points move together, and spends its power where the curves vary most."
        )
    return (
        "The band excludes 1 somewhere, although the test finds nothing: the band looks at "
        "spreads alone and weighs all points alike, while the test also searches the "
        "correlations. Having looked at both, take this as a hint."
    )


def about(bands: Bands) -> list[str]:
    """How the level is shared, and what is not drawn."""
    sentences = []
    if bands.pairs > 1:
        sentences.append(
            f"For all {bands.pairs} bands to hold at once with {100 * (1 - bands.alpha):g}% "
            "confidence, the pairs share the chance of a miss equally (Bonferroni's rule). Taken "
            f"alone, each band is at {100 * (1 - bands.alpha / bands.pairs):.4g}%."
        )
    if len(bands.found) > _MOST_DRAWN:
        sentences.append(f"The {_MOST_DRAWN} pairs with the largest ratios are drawn.")
    if bands.failures:
        sentences.append(f"Pairs with no band: {len(bands.failures)}, as {bands.failures[0]}.")
    if any(np.isnan(band.ratio).any() for band in bands.found):
        sentences.append("A band has a gap where a group does not vary, or pairs are equal.")
    return sentences


def most_telling(bands: Bands) -> list[SpreadRatio]:
    return bands.found[:_MOST_DRAWN]


def as_table(bands: Bands) -> pd.DataFrame:
    rows = []
    for band in bands.found:
        peak = _peak(band)
        rows.append(
            {"Varies more": peak.wider, "Than": peak.narrower, "Most at": peak.point}
            | {"Ratio": _factor(peak.ratio), "From": _factor(peak.low), "To": _factor(peak.high)}
            | {"Points that differ": f"{_excludes_one(band).sum()} of {len(band.grid)}"}
        )
    return pd.DataFrame(rows)


def as_frame(bands: Bands) -> pd.DataFrame:
    """Every band at every grid point: the standard deviation of `group` over that of `over`."""
    columns = ["group", "over", "point", "ratio", "low", "high", "confidence_level"]
    return pd.DataFrame(
        [
            (*band.groups, *values, band.confidence_level)
            for band in bands.found
            for values in zip(band.grid, band.ratio, band.low, band.high, strict=True)
        ],
        columns=columns,
    )
