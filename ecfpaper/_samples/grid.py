"""Grid points: recognising them in labels, comparing them, and printing them."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

_NUMBER = r"\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?"
_PLAIN = re.compile(rf"[-+]?(?:{_NUMBER}|\.\d+|\d+\.)")
_NUMBERED = re.compile(rf"(\D*?)((?<![^\W_])-)?({_NUMBER})(\D*)")
# With days in front as pandas and Python write them, or as in 1.08:00:00.
_CLOCK = re.compile(
    r"(-?\d+ days?,? \+?|\d+\.(?=\d\d:\d\d:)|-)?"
    r"(\d+:[0-5]\d)(:[0-5]\d(?:[.,]\d+)?)? ?([ap]\.?m\.?)?"
)
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    spelling: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_MONTH = "(?:" + "|".join(_MONTH_NUMBERS) + r")\.?"
# Not "Jan-24", which spreadsheets also write for January 2024.
_DAY_OF_YEAR = re.compile(rf"{_MONTH} ?\d\d?|\d\d?[- ]?{_MONTH}")
_TIME_PART = r"(?:[ t,]+\d{1,2}:\d\d.*)?"
_YEAR_FIRST = re.compile(
    rf"x?((?:1[6-9]|2[01])\d\d)(?:[-/.](\d\d?)[-/.](\d\d?)|-(\d\d))({_TIME_PART})"
)
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}|\d\d)({_TIME_PART})")
_WORDED = re.compile(
    rf"(?:[a-z]+,? )?(?:\d\d?(?:st|nd|rd|th|\.)?[- ]?{_MONTH}[-, ]*(?:\d{{4}}|\d\d)"
    rf"|{_MONTH} ?\d\d?(?:st|nd|rd|th)?,? \d{{4}}|{_MONTH}[- ]\d{{4}}){_TIME_PART}"
)


def _tidy(label: str) -> str:
    return " ".join(label.replace("−", "-").lower().split())


def pattern_of(label: str) -> str | None:
    """The family of grid points that a label would belong to, or None for a mere name."""
    label = _tidy(label)
    if _PLAIN.fullmatch(label):
        return "number"
    if _CLOCK.fullmatch(label):
        return "clock"
    if any(form.fullmatch(label) for form in (_YEAR_FIRST, _YEAR_LAST, _WORDED)):
        return "date"
    if _DAY_OF_YEAR.fullmatch(label):
        return "day of year"
    if label in _MONTH_NUMBERS:
        return "month"
    if (match := _NUMBERED.fullmatch(label)) and not label.startswith(("unnamed", "...")):
        prefix = "x" if match[1] == "x." else match[1].strip(" _")  # R writes -200 as X.200.
        return f"{prefix}#{match[4].strip()}"
    return None


def axis_name(label: str) -> str:
    """What a grid point's label says of its axis: "age" for age_1, and "nm" for 400 nm."""
    pattern = pattern_of(label) or ""
    if "#" in pattern and (match := _NUMBERED.fullmatch(label)):
        name = f"{match[1].strip(' _.')} {match[4].strip(' _.')}".strip()
        return "" if name in ("X", "V") else name  # R's own prefixes
    return {"number": "", "clock": "hour"}.get(pattern, pattern)


def parse_points(labels: Sequence[str], dayfirst: bool | None = None) -> np.ndarray:
    """The grid that labels of one pattern stand for."""
    labels = [_tidy(label) for label in labels]
    pattern = pattern_of(labels[0])
    if pattern == "date":
        return _dates(labels, dayfirst)
    if pattern == "clock":
        hours = _hours(labels)
        short = np.array([label.count(":") == 1 and "m" not in label for label in labels])
        if not short.all() and hours[short].max(initial=0) > hours[~short].max() + 1:
            raise ValueError(
                f"{labels[int(np.argmax(hours))]!r} could be in hours or in minutes, beside "
                f"{labels[int(short.argmin())]!r}: write every time with hours, minutes and seconds"
            )
        return hours
    if pattern == "day of year":
        return _days_of_year(labels)
    if pattern == "month":
        return np.array([float(_MONTH_NUMBERS[label]) for label in labels])
    if pattern != "number":
        matches = list(filter(None, map(_NUMBERED.fullmatch, labels)))
        signed = len({match[1] == "x." for match in matches}) > 1
        labels = [
            f"-{one[3]}" if one[2] or (signed and one[1] == "x.") else one[3] for one in matches
        ]
    return np.array([float(label.replace(",", ".")) for label in labels])


def _hours(labels: Sequence[str]) -> np.ndarray:
    import pandas as pd

    parts = pd.Series(labels, dtype=object).str.extract(_CLOCK).astype(object)
    days, minutes, seconds, half = (parts[at].where(parts[at].notna(), "") for at in range(4))
    seconds = seconds.where(seconds != "", ":00").str.replace(",", ".")
    durations = pd.to_timedelta(days.str.replace(".", " days ") + minutes + seconds)
    hours = (durations / pd.Timedelta(hours=1)).to_numpy(float)
    return np.where(half == "", hours, hours % 12 + 12 * half.str.startswith("p").to_numpy(int))


def _days_of_year(labels: Sequence[str]) -> np.ndarray:
    days = [
        (_MONTH_NUMBERS[re.sub("[^a-z]", "", label)], int(re.sub(r"\D", "", label)))
        for label in labels
    ]
    year = 2000 if (2, 29) in days else 2001
    return np.array([float(datetime.date(year, *day).timetuple().tm_yday) for day in days])


def _dates(labels: Sequence[str], dayfirst: bool | None) -> np.ndarray:
    import pandas as pd

    numeric = list(filter(None, map(_YEAR_LAST.fullmatch, labels)))
    if numeric and dayfirst is None:
        dayfirst = _day_comes_first(numeric)
    # pandas would swap the day and the month where it must, and also after a year.
    texts = pd.Series(labels, dtype=object).str.removeprefix("x")
    for found in (one for one in numeric if int(one[2 if dayfirst else 1]) > 12):
        raise ValueError(f"{found[0]!r} is no date with dayfirst={dayfirst}")
    if dayfirst:
        texts = texts.str.replace(f"^{_YEAR_LAST.pattern}$", r"\2/\1/\3\4", regex=True)
    moments = pd.to_datetime(texts.str.upper(), format="mixed", errors="coerce", utc=True)
    if moments.isna().any():
        raise ValueError(f"{labels[moments.isna().argmax()]!r} looks like a date but is not one")
    # By the clock of the earliest, which a change to summer time does not then disturb.
    zone = pd.Timestamp(texts[moments.argmin()].upper()).tz or "UTC"
    return moments.dt.tz_convert(zone).dt.tz_localize(None).to_numpy("datetime64[us]")


def _day_comes_first(dates: Sequence[re.Match[str]]) -> bool:
    if any(int(date[1]) > 12 for date in dates):
        return True
    if any(int(date[2]) > 12 for date in dates):
        return False
    unclear = [date[0] for date in dates if int(date[1]) != int(date[2])]
    # Dates with dots are written day first everywhere.
    if unclear and "." not in unclear[0][:3]:
        raise ValueError(f"the date {unclear[0]!r} could start with the day or with the month")
    return True


def same_grid(one: np.ndarray, other: np.ndarray) -> bool:
    if one.shape != other.shape:
        return False
    if one.dtype.kind in "iuf" and other.dtype.kind in "iuf":
        # Enough for a grid that was saved with six digits, and far below any spacing.
        step = np.min(np.diff(np.sort(one))) if len(one) > 1 else 1e-6
        tolerance = min(1e-3 * step, 1e-5 * np.abs(one).max())
        return bool(np.all(np.abs(one.astype(float) - other) <= tolerance))
    return one.dtype.kind == other.dtype.kind and bool(np.all(one == other))


def positions_of(grid: np.ndarray) -> np.ndarray:
    """A grid as numbers: days from the first for dates, and places for mere names."""
    if grid.dtype.kind == "M":
        return (grid - grid[0]) / np.timedelta64(1, "D")
    return grid.astype(float) if grid.dtype.kind in "iuf" else np.arange(len(grid), dtype=float)


def plain_point(point: Any) -> Any:
    """A grid point as a Python value."""
    if isinstance(point, np.datetime64):
        return point.astype("datetime64[us]").item()
    return point.item() if isinstance(point, np.generic) else point


def describe_point(point: Any, grid: np.ndarray | None = None) -> str:
    """Midnight is its date alone, unless the `grid` has other times of day."""
    point = plain_point(point)
    if isinstance(point, datetime.datetime):
        if grid is not None and (grid != grid.astype("datetime64[D]")).any():
            return point.isoformat(sep=" ")
        return point.isoformat(sep=" ").removesuffix(" 00:00:00")
    if isinstance(point, float):
        return f"{point:.6g}" if abs(point) < 1000 else f"{point:.12g}"
    return str(point)
