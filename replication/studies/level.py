"""The cases of the study, and each calibration's rate of rejection in them."""

from typing import Any

import pandas as pd

from ... import Settings
from ...montecarlo import as_rate, resamples_for
from ...run import Run
from ...settings import study_replications
from ...store.cell import label_of
from ...store.tasks import Job, Task, pack

# The curves, their group sizes, and what draws.py needs to draw them.
Case = tuple[str, list[int], dict[str, Any]]
_SIZE: list[Case] = [
    *(("rain", sizes, {"data": "rain"}) for sizes in ([5, 5, 5], [15, 15], [5, 25])),
    *(("temperature", sizes, {"data": "temperature"}) for sizes in ([5, 5, 5], [15, 15])),
    *(("NOx", sizes, {"data": "nox"}) for sizes in ([10, 10], [30, 30])),
    ("growth", [15, 15], {"data": "growth"}),
    ("Gaussian scores", [5, 5, 5], {"draw": "model", "rho": 0.5, "omega": 0}),
    ("t₄ scores", [20, 30, 30], {"draw": "model", "rho": 0.5, "omega": 0, "scores": "t4"}),
    ("exponential scores", [10, 10], {"draw": "skewed", "rho": 0.1}),
    ("5 curves a subject", [50, 50], {"draw": "repeated", "each": 5}),
    ("paired subjects", [20, 20], {"draw": "repeated", "each": 1}),
]
_SHIFT: dict[str, Any] = {"draw": "model", "rho": 0.3}
_BUMP: dict[str, Any] = {"draw": "model", "rho": 0.1, "scheme": "bump"}
_POWER: list[Case] = [
    ("Table 1, ρ = 0.3, ω = 1.2", [20, 30, 30], _SHIFT | {"omega": 1.2}),
    ("Table 2, ρ = 0.3, ω = 2", [20, 30, 30], _SHIFT | {"omega": 2, "scores": "t4"}),
    ("Table 3, ρ = 0.1, ω = 0.15", [20, 30, 30], _BUMP | {"omega": 0.15}),
    ("paired, spread × 1.5", [20, 20], {"draw": "repeated", "each": 1, "spread": 1.5}),
    ("NOx, quiet hours × 2", [30, 30], {"data": "nox", "quiet": 2}),
]


def resamples(settings: Settings) -> int:
    return resamples_for(10, settings["alpha"])


def replications(settings: Settings, measure: str) -> int:
    return study_replications(settings, 2 if measure == "size" else 4)


def _tasks(settings: Settings) -> list[tuple[str, str, Task]]:
    common = {"draw": "split", "resamples": resamples(settings)}
    common |= {key: settings[key] for key in ("alpha", "seed")}
    tasks = []
    for measure, cases in [("size", _SIZE), ("power", _POWER)]:
        count = replications(settings, measure)
        for curves, sizes, case in cases:
            if settings["nox"] or case.get("data") != "nox":
                arguments = common | case | {"sizes": sizes, "replications": count}
                tasks.append((measure, curves, Task("studies.level.draws", arguments, count / 150)))
    return tasks


def jobs(settings: Settings) -> list[Job]:
    # A job is known by its tasks, so those that may have to do without their data stay apart.
    tasks = [task for *_, task in _tasks(settings)]
    nox = [task for task in tasks if task.arguments.get("data") == "nox"]
    size = settings["job_size"] // 10
    others = pack("level", [task for task in tasks if task not in nox], size)
    return others + pack("level, NOx", nox, size)


def collect(run: Run) -> dict[str, pd.DataFrame]:
    results = run.results(jobs(run.settings), "study_replications")
    frame = pd.DataFrame(
        {"measure": measure, "curves": curves, "sizes": label_of(task.arguments["sizes"])}
        | {"method": method, **as_rate(count, task.arguments["replications"])}
        for measure, curves, task in _tasks(run.settings)
        for method, count in results(task).items()
    )
    return {"level": frame}
