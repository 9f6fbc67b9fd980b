"""How far a simulated law is from its limit, and whether that gap closes as the groups grow."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from ...montecarlo import root_mean_square

# The rule for a gap that closes. It is wider than the usual two errors, since nine gaps are judged.
ERRORS, MOST_LEFT = 3, 0.05
_RESAMPLES = 200


def law_gap(draws: np.ndarray, limit: np.ndarray) -> tuple[float, float, float]:
    """The distance, its Monte Carlo error, and its mean if both samples had one distribution."""
    return *_with_error(distance, draws, limit), _chance_distance(len(draws), len(limit))


def _chance_distance(draws: int, limit_draws: int) -> float:
    return 0.87 * float(np.sqrt(1 / draws + 1 / limit_draws))  # Kolmogorov's law has this mean.


def distance(draws: np.ndarray, limit: np.ndarray) -> float:
    """The Kolmogorov distance between two sorted samples."""
    below, steps = np.searchsorted(limit, draws) / len(limit), np.arange(len(draws)) / len(draws)
    return float(max(np.max(below - steps), np.max(steps + 1 / len(draws) - below)))


def statistic_gaps(
    limit: np.ndarray, statistic: np.ndarray, alpha: float
) -> Iterator[tuple[str, float, float, float]]:
    """Each measure, its Monte Carlo error, and what it would be by chance if there were no gap."""

    def relative_error(draws: np.ndarray, limit: np.ndarray) -> float:
        return float(np.quantile(draws, 1 - alpha) / np.quantile(limit, 1 - alpha) - 1)

    yield "law", *law_gap(statistic, limit)
    yield "critical", *_with_error(relative_error, statistic, limit), 0


def bootstrap_gaps(
    limit: np.ndarray, bootstrap: np.ndarray, alpha: float
) -> Iterator[tuple[str, float, float, float]]:
    """The same for the bootstrap, which has a row of resamples for each data set."""

    def mean_distance(data_sets: np.ndarray, limit: np.ndarray) -> float:
        return float(np.mean([distance(draws, limit) for draws in data_sets]))

    def relative_error(data_sets: np.ndarray, limit: np.ndarray) -> float:
        critical = np.quantile(data_sets, 1 - alpha, axis=1)
        return root_mean_square(critical / np.quantile(limit, 1 - alpha) - 1)

    counts = bootstrap.shape[1], len(limit)
    yield "bootstrap_law", *_with_error(mean_distance, bootstrap, limit), _chance_distance(*counts)
    by_chance = np.linalg.norm([_quantile_error(limit, alpha, count) for count in counts])
    floor = float(by_chance / np.quantile(limit, 1 - alpha))
    yield "bootstrap_critical", *_with_error(relative_error, bootstrap, limit), floor


def _with_error(measure: Callable[..., float], *samples: np.ndarray) -> tuple[float, float]:
    """A measure of sorted samples, and its standard error from resampling each of them.

    An error that was taken from the limit would be far too small for draws that are far from it.
    """
    rng = np.random.default_rng(0)

    def resampled(sample: np.ndarray) -> np.ndarray:
        return sample[np.sort(rng.integers(len(sample), size=len(sample)))]

    values = [measure(*map(resampled, samples)) for _ in range(_RESAMPLES)]
    return measure(*samples), float(np.std(values, ddof=1))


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
