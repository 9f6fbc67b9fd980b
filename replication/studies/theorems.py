"""The theorems' jobs, and their gaps from the limits."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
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
_GAP = ["measure", "gap", "error", "floor"]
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
    test = {"resamples": study_resamples(settings), "alpha": settings["alpha"]}
    test["with_l2"] = signal == MIDDLE_SIGNAL
    return _task(settings, "power", size=size, signal=signal, **test)


def _identities(settings: Settings, size: int) -> Task:
    return _task(settings, "identities", size=size, signal=MIDDLE_SIGNAL)


def _unequal(settings: Settings, size: int, signal: int) -> Task:
    return _task(settings, "statistic", size=size, signal=signal, shares=UNEQUAL)


def _unequal_limit(settings: Settings) -> Task:
    return _task(settings, "limit", MORE_LIMITS, signal=MIDDLE_SIGNAL, shares=UNEQUAL)


def jobs(settings: Settings) -> list[Job]:
    limits = [*(_limit(settings, signal) for signal in SIGNALS), _unequal_limit(settings)]
    cases = product(settings["theorem_sizes"], (0, MIDDLE_SIGNAL))
    unequal = [_unequal(settings, size, signal) for size, signal in cases]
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
    parts = defaultdict(list)
    for size in settings["theorem_sizes"]:
        for name, frame in _frames(settings, results, size):
            frame.insert(0, "size", size)
            parts[name].append(frame)
    return {name: pd.concat(frames) for name, frames in parts.items()}


def _frames(settings: Settings, results: Results, size: int) -> Iterator[tuple[str, pd.DataFrame]]:
    alpha, draws = settings["alpha"], study_replications(settings)
    limits = {signal: np.sort(results(_limit(settings, signal))) for signal in SIGNALS}
    critical = np.quantile(limits[0], 1 - alpha)

    statistic, bootstrap = (np.sort(results(task)) for task in _null(settings, size))
    laws = {"limit": limits[0], "statistic": statistic, "bootstrap": bootstrap}
    quantiles = {name: np.quantile(law, _LEVELS) for name, law in laws.items()}
    yield "null_laws", pd.DataFrame({"level": _LEVELS, **quantiles})
    yield "null_gaps", pd.DataFrame(_null_gaps(alpha=alpha, **laws), columns=_GAP)

    found = {signal: results(_power(settings, size, signal)) for signal in SIGNALS}
    power = pd.DataFrame({"signal": SIGNALS})
    power["limit"] = [np.mean(law > critical) for law in limits.values()]
    power["statistic"] = [np.mean(np.array(one["maxima"]) > critical) for one in found.values()]
    power["bootstrap"] = [one["t_max"] / draws for one in found.values()]
    for name, count in [("limit", len(limits[0])), ("statistic", draws), ("bootstrap", draws)]:
        power[f"{name}_error"] = share_error(power[name], count)
    yield "local_power", power

    checked = results(_identities(settings, size))
    shares = {name: found[MIDDLE_SIGNAL][name] / draws for name in ("t_max", "t_n")}
    row = {"identity_gap": max(checked["gaps"]), "largest_ratio": max(checked["ratios"])}
    row |= {f"{name}_passes": share for name, share in shares.items()}
    row |= {f"{name}_error": share_error(share, draws) for name, share in shares.items()}
    yield "identities", pd.DataFrame([{"draws": draws, **row}])
    yield "ratios", pd.DataFrame({"ratio": checked["ratios"], "gap": checked["gaps"]})

    null, shifted = (np.sort(results(_unequal(settings, size, s))) for s in (0, MIDDLE_SIGNAL))
    limit = np.sort(results(_unequal_limit(settings)))
    ours, theirs = np.mean(shifted > critical), np.mean(limit > critical)
    error = np.hypot(share_error(ours, len(shifted)), share_error(theirs, len(limit)))
    gaps = [("null_law", *_law_gap(null, limits[0])), ("local_law", *_law_gap(shifted, limit))]
    yield "unequal_gaps", pd.DataFrame([*gaps, ("power", ours - theirs, error, 0)], columns=_GAP)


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


def power_gaps(power: pd.DataFrame, rule: str) -> pd.DataFrame:
    """Simulated power less the limit's, with the limit's critical value or the bootstrap's."""
    error = np.hypot(power[f"{rule}_error"], power["limit_error"])
    return power.assign(gap=power[rule] - power["limit"], error=error)
