"""How far a simulated law is from its limit, and whether that gap closes as the groups grow."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...montecarlo import root_mean_square

# The rule for a gap that closes. It is wider than the usual two errors, since nine gaps are judged.
ERRORS, MOST_LEFT = 3, 0.05


def law_gap(draws: np.ndarray, limit: np.ndarray) -> tuple[float, float, float]:
    # Between samples of one law, the distance has a mean of 0.87 and a deviation of 0.26 of this.
    noise = np.sqrt(1 / len(draws) + 1 / len(limit))
    return distance(draws, limit), 0.26 * noise, 0.87 * noise


def distance(draws: np.ndarray, limit: np.ndarray) -> float:
    """The Kolmogorov distance between two sorted samples."""
    below, steps = np.searchsorted(limit, draws) / len(limit), np.arange(len(draws)) / len(draws)
    return float(max(np.max(below - steps), np.max(steps + 1 / len(draws) - below)))


def statistic_gaps(
    limit: np.ndarray, statistic: np.ndarray, alpha: float
) -> Iterator[tuple[str, float, float, float]]:
    """Each measure, its Monte Carlo error, and what it would be by chance if there were no gap."""
    critical = np.quantile(limit, 1 - alpha)
    yield "law", *law_gap(statistic, limit)
    ratio = np.quantile(statistic, 1 - alpha) / critical
    errors = [_quantile_error(limit, alpha, len(draws)) for draws in (statistic, limit)]
    yield "critical", ratio - 1, float(np.linalg.norm(errors) / critical), 0


def bootstrap_gaps(
    limit: np.ndarray, bootstrap: np.ndarray, alpha: float
) -> Iterator[tuple[str, float, float, float]]:
    critical = np.quantile(limit, 1 - alpha)
    distances = [distance(draws, limit) for draws in bootstrap]
    noise = np.sqrt(1 / bootstrap.shape[1] + 1 / len(limit))
    yield "bootstrap_law", float(np.mean(distances)), _mean_error(distances), 0.87 * noise
    misses = np.quantile(bootstrap, 1 - alpha, axis=1) / critical - 1
    miss = root_mean_square(misses)
    floor = _quantile_error(limit, alpha, bootstrap.shape[1]) / critical
    yield "bootstrap_critical", miss, _mean_error(misses**2) / (2 * miss), float(floor)


def _mean_error(values: Any) -> float:
    return float(np.std(values, ddof=1) / np.sqrt(len(values)))


def _quantile_error(law: np.ndarray, alpha: float, draws: int) -> float:
    """The standard error of an upper quantile from so many draws of a law."""
    step = np.sqrt(alpha * (1 - alpha) / draws)
    return float(np.ptp(np.quantile(law, np.clip([1 - alpha - step, 1 - alpha + step], 0, 1))) / 2)


def power_gaps(power: pd.DataFrame, rule: str) -> pd.DataFrame:
    """Simulated power less the limit's, with the limit's critical value or the bootstrap's."""
    error = np.hypot(power[f"{rule}_error"], power["limit_error"])
    return power.assign(gap=power[rule] - power["limit"], error=error)


def course(gaps: pd.DataFrame) -> str:
    """Whether a gap closes between the smallest groups and the largest."""
    first, last = gaps.iloc[0], gaps.iloc[-1]
    start, end = (abs(row["gap"]) - row["floor"] for row in (first, last))
    if end - ERRORS * last["error"] > MOST_LEFT:
        return "stays open"
    if ERRORS * last["error"] > MOST_LEFT:
        return "undecided"
    if end <= ERRORS * last["error"]:
        return "closed"
    # At the usual rate, a gap shrinks with the root of n. It may take twice as long.
    is_fast = end <= 2 * start * np.sqrt(first["size"] / last["size"])
    has_fallen = start - end > ERRORS * np.hypot(first["error"], last["error"])
    return "closing" if is_fast and has_fallen and end <= MOST_LEFT else "stays open"
