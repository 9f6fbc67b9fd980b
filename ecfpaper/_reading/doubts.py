"""Notes on what was read as it stands, but may be a mistake."""

import re
from collections.abc import Iterable

import numpy as np

from .._samples.curves import Curves
from .._samples.grid import describe_point, positions_of
from .listing import Readings
from .notes import CHECK, some

# By this measure real curves stay under 6, and codes such as -999 pass 1,000.
FAR_OUT = 20


def far_out(readings: Readings, curves: Curves, names: list[str]) -> list[str]:
    """Values much further from the pointwise median than a typical curve ever is."""
    grid, places = np.split(positions_of(np.r_[curves.grid, readings.times]), [len(curves.grid)])
    # Halves, since the distance between two finite numbers may overflow.
    median = np.interp(places, grid, np.median(curves.values / 2, axis=0))
    distances = np.abs(readings.values / 2 - median)
    furthest = np.zeros(len(names))
    np.maximum.at(furthest, readings.curves, distances)
    typical = float(np.quantile(furthest, 0.5, method="lower"))
    if typical == 0 or not len(far := np.flatnonzero(distances / FAR_OUT > typical)):
        return []
    far = far[np.argsort(-distances[far], kind="stable")]
    values = [
        f"{readings.values[at]:.10g} in {names[readings.curves[at]]} at grid point "
        f"{describe_point(readings.times[at])}"
        for at in far
    ]
    return [
        f"{CHECK}a value far out can decide a covariance test. Over {FAR_OUT} times as far from "
        f"the median as a typical curve ever gets: {some(values)}. Such a value was kept as data. "
        "To treat it as missing, write NA in its place, and see exclude= and reconstruct=."
    ]


def about_order(readings: Readings) -> list[str]:
    order = np.argsort(readings.curves, kind="stable")
    is_within = np.diff(readings.curves[order]) == 0
    steps = np.diff(positions_of(readings.times)[order])[is_within]
    if not np.any(steps < 0):
        return []
    if not np.any(steps > 0):
        return ["The grid runs downwards, and was reversed."]
    at = np.flatnonzero(is_within)[np.argmax(steps < 0)]
    before, after = map(describe_point, readings.times[order[at : at + 2]])
    return [
        f"{CHECK}the grid points were out of order ({after} comes after {before}), and were "
        "sorted. That is wrong if the grid starts again there, as hours and months do."
    ]


def clock_times(labels: Iterable[str]) -> list[str]:
    """A note for times that could as well be minutes and seconds."""
    if not (labels := sorted(set(labels))) or not all(map(_has_two_parts, labels)):
        return []
    return [
        f"Times such as {labels[-1]!r} were taken for hours and minutes. If they are minutes and "
        "seconds, the grid is in minutes and not in hours; no p-value depends on that."
    ]


def _has_two_parts(label: str) -> bool:
    return bool(re.fullmatch(r"\d+:\d\d", label))
