"""The paper's data sets, and the rain at its stations. data/README.md has their credits."""

import numpy as np

from ecfpaper import Curves

from .. import ROOT
from . import nox

EXAMPLE = "data/example.csv"
# The paper's regions follow the stations' order, and are not the source's four climate zones.
REGIONS = {"eastern": (1, 15), "western": (16, 30), "northern": (31, 35)}
# Days of the year, first and last.
SEASONS = {
    "whole": [(1, 365)],
    "spring": [(60, 151)],
    "summer": [(152, 243)],
    "autumn": [(244, 334)],
    "winter": [(1, 59), (335, 365)],
}
TITLES = {"temperature": "Temperature", "nox": "NOx", "growth": "Growth"}
# The paper's seven tests of real data.
EXAMPLES = [*(("temperature", season) for season in SEASONS), ("nox", "whole"), ("growth", "whole")]
_WEATHER = {"temperature": "canadian_weather.csv", "rain": "canadian_weather_precip.csv"}


def load(data: str, interval: str = "whole") -> Curves:
    if data == "nox":
        values, day_off = nox.load()
        return Curves(values, np.arange(24), np.where(day_off, "non-working days", "working days"))
    if data == "growth":
        return _from_columns("growth.csv", {"boys": 39, "girls": 54})
    sizes = {name: last - first + 1 for name, (first, last) in REGIONS.items()}
    year = _from_columns(_WEATHER[data], sizes)
    days = np.concatenate([np.arange(first - 1, last) for first, last in SEASONS[interval]])
    return Curves(year.values[:, days], year.grid[days], year.groups)


def population(data: str, points: int) -> np.ndarray:
    """Real curves of one kind, at so many evenly spread points."""
    curves = load(data)
    kind = {"nox": "working days", "growth": "girls"}.get(data)
    values = curves.values[curves.groups == kind] if kind else curves.values
    return values[:, np.linspace(0, values.shape[1] - 1, points).round().astype(int)]


def title(data: str, interval: str) -> str:
    return f"{TITLES[data]}, {interval}" if data == "temperature" else TITLES[data]


def _from_columns(name: str, sizes: dict[str, int]) -> Curves:
    table = np.loadtxt(ROOT / "data" / name, delimiter=",", skiprows=1)
    return Curves(table[:, 1:].T, table[:, 0], np.repeat(list(sizes), list(sizes.values())))
