"""Which draws the theorems need, and how many."""

from itertools import product
from typing import Any

from ... import Settings
from ...settings import study_replications, study_resamples
from ...store.tasks import Job, Task
from .draws import UNEQUAL, simulate

SIGNALS = (0, 4, 12, 24, 48, 96)
# The signal at which Theorem 3 is tabulated and the inequalities are checked.
MIDDLE_SIGNAL = 12
DATA_SETS = 20
# Draws that need no resampling are cheap, so there are this many times as many.
MORE_STATISTICS, MORE_LIMITS = 5, 25


def _task(settings: Settings, draw: str, times: int = 1, **arguments: Any) -> Task:
    draws = times * study_replications(settings)
    common = {"draw": draw, "draws": draws, "seed": settings["seed"]}
    each = 2e-5 + 4e-7 * arguments.get("size", 0) * {"bootstrap": 12, "power": 4}.get(draw, 1)
    arguments |= common | {"points": settings["study_points"]}
    return Task(simulate, arguments, each * draws)


def limit(settings: Settings, signal: int) -> Task:
    return _task(settings, "limit", MORE_LIMITS, signal=signal)


def null(settings: Settings, size: int) -> list[Task]:
    return [
        _task(settings, "statistic", MORE_STATISTICS, size=size),
        _task(settings, "bootstrap", size=size, data_sets=DATA_SETS),
    ]


def power(settings: Settings, size: int, signal: int) -> Task:
    test = {"resamples": study_resamples(settings), "alpha": settings["alpha"]}
    test["with_l2"] = signal == MIDDLE_SIGNAL
    return _task(settings, "power", size=size, signal=signal, **test)


def identities(settings: Settings, size: int) -> Task:
    return _task(settings, "identities", size=size, signal=MIDDLE_SIGNAL)


def unequal(settings: Settings, size: int, signal: int) -> Task:
    return _task(settings, "statistic", size=size, signal=signal, shares=UNEQUAL)


def unequal_limit(settings: Settings) -> Task:
    return _task(settings, "limit", MORE_LIMITS, signal=MIDDLE_SIGNAL, shares=UNEQUAL)


def heavy(settings: Settings, size: int) -> Task:
    return _task(settings, "statistic", size=size, scores="t4")


def _limits_job(settings: Settings) -> Job:
    limits = [*(limit(settings, signal) for signal in SIGNALS), unequal_limit(settings)]
    cases = product(settings["theorem_sizes"], (0, MIDDLE_SIGNAL))
    groups = [unequal(settings, size, signal) for size, signal in cases]
    return Job("theorems, the limits and unequal groups", limits + groups)


def heavy_jobs(settings: Settings) -> list[Job]:
    draws = [heavy(settings, size) for size in settings["theorem_sizes"]]
    return [_limits_job(settings), Job("theorems, heavy tails", draws)]


def jobs(settings: Settings) -> list[Job]:
    planned = [_limits_job(settings)]
    for size in settings["theorem_sizes"]:
        tasks = [*null(settings, size), identities(settings, size)]
        tasks += [power(settings, size, signal) for signal in SIGNALS]
        planned.append(Job(f"theorems, groups of {size}", tasks))
    return planned
