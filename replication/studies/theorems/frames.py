"""The theorems' jobs, and their gaps from the limits."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ... import Settings
from ...montecarlo import root_mean_square, share_error
from ...run import Run
from ...settings import study_replications, study_resamples
from ...store.tasks import Job, Results, Task
from .draws import UNEQUAL

SIGNALS = (0, 4, 12, 24, 48, 96)
# The signal at which Theorem 3 is tabulated and the inequalities are checked.
MIDDLE_SIGNAL = 12
DATA_SETS = 20
# Draws that need no resampling are cheap, so there are this many times as many.
MORE_STATISTICS, MORE_LIMITS = 5, 25
_GAP = ["size", "measure", "gap", "error", "floor"]
_LEVELS = np.arange(1, 100) / 100


def _task(settings: Settings, draw: str, times: int = 1, **arguments: Any) -> Task:
    draws = times * study_replications(settings)
    common = {"draw": draw, "draws": draws, "seed": settings["seed"]}
    each = 2e-5 + 4e-7 * arguments.get("size", 0) * {"bootstrap": 12, "power": 4}.get(draw, 1)
    arguments |= common | {"points": settings["study_points"]}
    return Task("studies.theorems.draws", arguments, each * draws)


def _limit(settings: Settings, signal: int) -> Task:
    return _task(settings, "limit", MORE_LIMITS, signal=signal)


def _null(settings: Settings, size: int) -> list[Task]:
    return [
        _task(settings, "statistic", MORE_STATISTICS, size=size),
        _task(settings, "bootstrap", size=size, data_sets=DATA_SETS),
    ]


def _power(settings: Settings, size: int, signal: int) -> Task:
    level = {"resamples": study_resamples(settings), "alpha": settings["alpha"]}
    return _task(
        settings, "power", size=size, signal=signal, with_l2=signal == MIDDLE_SIGNAL, **level
    )


def _identities(settings: Settings, size: int) -> Task:
    return _task(settings, "identities", size=size, signal=MIDDLE_SIGNAL)


def _unequal(settings: Settings, size: int | None) -> list[Task]:
    """The null law and that under the middle signal; with no size, their limits."""
    if size is None:
        return [
            _limit(settings, 0),
            _task(settings, "limit", MORE_LIMITS, signal=MIDDLE_SIGNAL, shares=UNEQUAL),
        ]
    return [
        _task(settings, "statistic", size=size, signal=signal, shares=UNEQUAL)
        for signal in (0, MIDDLE_SIGNAL)
    ]


def jobs(settings: Settings) -> list[Job]:
    limits = [*(_limit(settings, signal) for signal in SIGNALS), _unequal(settings, None)[1]]
    unequal = [task for size in settings["theorem_sizes"] for task in _unequal(settings, size)]
    planned = [Job("theorems, the limits and unequal groups", limits + unequal)]
    for size in settings["theorem_sizes"]:
        tasks = [*_null(settings, size), _identities(settings, size)]
        tasks += [_power(settings, size, signal) for signal in SIGNALS]
        step = 3 if size * study_replications(settings) > 1_000_000 else len(tasks)
        label = f"theorems, groups of {size}"
        planned += [Job(label, tasks[start : start + step]) for start in range(0, len(tasks), step)]
    return planned


def collect(run: Run) -> dict[str, pd.DataFrame]:
    settings, results = run.settings, run.results(jobs(run.settings), "study_replications")
    limits = {signal: np.sort(results(_limit(settings, signal))) for signal in SIGNALS}
    critical = float(np.quantile(limits[0], 1 - settings["alpha"]))
    laws, gaps, identities, ratios = [], [], [], []
    for size in settings["theorem_sizes"]:
        statistic, bootstrap = (np.sort(results(task)) for task in _null(settings, size))
        quantiles = {"limit": limits[0], "statistic": statistic, "bootstrap": bootstrap}
        columns = {name: np.quantile(draws, _LEVELS) for name, draws in quantiles.items()}
        laws.append(pd.DataFrame({"size": size, "level": _LEVELS, **columns}))
        gaps += [
            (size, *gap) for gap in _null_gaps(limits[0], statistic, bootstrap, settings["alpha"])
        ]

        checked, draws = results(_identities(settings, size)), study_replications(settings)
        passing = results(_power(settings, size, MIDDLE_SIGNAL))
        identities.append(
            {
                "size": size,
                "draws": draws,
                "identity_gap": max(checked["gaps"]),
                "largest_ratio": max(checked["ratios"]),
                **{f"{name}_passes": passing[name] / draws for name in ("t_max", "t_n")},
                **{
                    f"{name}_error": share_error(passing[name] / draws, draws)
                    for name in ("t_max", "t_n")
                },
            }
        )
        ratios.append(
            pd.DataFrame({"size": size, "ratio": checked["ratios"], "gap": checked["gaps"]})
        )
    return {
        "null_laws": pd.concat(laws),
        "null_gaps": pd.DataFrame(gaps, columns=_GAP),
        "local_power": pd.DataFrame(_powers(settings, results, limits, critical)),
        "identities": pd.DataFrame(identities),
        "ratios": pd.concat(ratios),
        "unequal_gaps": pd.DataFrame(_unequal_gaps(settings, results, critical), columns=_GAP),
    }


def _unequal_gaps(settings: Settings, results: Results, critical: float) -> Iterator[tuple]:
    null_limit, limit = (np.sort(results(task)) for task in _unequal(settings, None))
    for size in settings["theorem_sizes"]:
        null, shifted = (np.sort(results(task)) for task in _unequal(settings, size))
        yield size, "null_law", *_law_gap(null, null_limit)
        yield size, "local_law", *_law_gap(shifted, limit)
        powers = [(np.mean(draws > critical), len(draws)) for draws in (shifted, limit)]
        error = np.hypot(*(share_error(*power) for power in powers))
        yield size, "power", powers[0][0] - powers[1][0], error, 0


def _law_gap(draws: np.ndarray, limit: np.ndarray) -> tuple[float, float, float]:
    # Between samples of one law, the distance has a mean of 0.87 and a deviation of 0.26 of this.
    noise = np.sqrt(1 / len(draws) + 1 / len(limit))
    return distance(draws, limit), 0.26 * noise, 0.87 * noise


def distance(draws: np.ndarray, limit: np.ndarray) -> float:
    """The Kolmogorov distance between two sorted samples."""
    below, steps = np.searchsorted(limit, draws) / len(limit), np.arange(len(draws)) / len(draws)
    return float(max(np.max(below - steps), np.max(steps + 1 / len(draws) - below)))


def _null_gaps(
    limit: np.ndarray, statistic: np.ndarray, bootstrap: np.ndarray, alpha: float
) -> Iterator[tuple[str, float, float, float]]:
    """Each measure, its Monte Carlo error, and what it would be by chance if there were no gap."""
    critical = np.quantile(limit, 1 - alpha)
    yield "law", *_law_gap(statistic, limit)
    ratio = np.quantile(statistic, 1 - alpha) / critical
    errors = [_quantile_error(limit, alpha, len(draws)) for draws in (statistic, limit)]
    yield "critical", ratio - 1, float(np.linalg.norm(errors) / critical), 0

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


def _powers(
    settings: Settings, results: Results, limits: dict[int, np.ndarray], critical: float
) -> Iterator[dict[str, float]]:
    draws = study_replications(settings)
    for size in settings["theorem_sizes"]:
        for signal in SIGNALS:
            found = results(_power(settings, size, signal))
            shares = {
                "limit": (np.mean(limits[signal] > critical), len(limits[signal])),
                "statistic": (np.mean(np.array(found["maxima"]) > critical), draws),
                "bootstrap": (found["t_max"] / draws, draws),
            }
            yield (
                {"size": size, "signal": signal}
                | {name: share for name, (share, _) in shares.items()}
                | {f"{name}_error": share_error(*share) for name, share in shares.items()}
            )


def power_gaps(power: pd.DataFrame, rule: str) -> pd.DataFrame:
    """Simulated power less the limit's, with the limit's critical value or the bootstrap's."""
    error = np.hypot(power[f"{rule}_error"], power["limit_error"])
    return power.assign(gap=power[rule] - power["limit"], error=error)
