"""Each statistic's rate of rejection in each case, and its p-values on the examples."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from ecfpaper import covariance_test

from ... import Settings, datasets
from ...montecarlo import as_rate, resamples_for
from ...run import Run
from ...settings import study_replications
from ...store.tasks import Job, Task
from .draws import CASES, count_rejections


def scale(settings: Settings) -> dict[str, Any]:
    """A plain statistic is slow, so there are few data sets, and 59 resamples at the 5% level."""
    draws, resamples = study_replications(settings, 10), resamples_for(3, settings["alpha"])
    common = {key: settings[key] for key in ("alpha", "seed")}
    return common | {"replications": draws, "resamples": resamples}


def real_resamples(settings: Settings) -> int:
    return max(settings["real_resamples"] // 10, scale(settings)["resamples"])


def _cases(settings: Settings) -> dict[str, Task]:
    common = scale(settings)
    seconds = 3e-4 * common["replications"] * common["resamples"]
    return {case: Task("studies.rivals.draws", common | {"case": case}, seconds) for case in CASES}


def _examples(settings: Settings) -> dict[str, Task]:
    common = {"resamples": real_resamples(settings), "seed": settings["seed"]}
    return {
        data: Task("studies.rivals.draws", common | {"data": data}, 3e-3 * common["resamples"])
        for data in datasets.TITLES
        if settings["nox"] or data != "nox"
    }


def jobs(settings: Settings) -> list[Job]:
    # A job is known by its tasks, so the one that may have to do without its data stays apart.
    examples = _examples(settings)
    nox = [Job("rival statistics, NOx", [examples.pop("nox")])] if settings["nox"] else []
    return [Job("rival statistics", [*_cases(settings).values(), *examples.values()]), *nox]


def _rates(counts: dict[tuple[str, str], int], draws: int) -> pd.DataFrame:
    return pd.DataFrame(
        {"case": case, "statistic": name, **as_rate(count, draws)}
        for (case, name), count in counts.items()
    )


def collect(run: Run) -> dict[str, pd.DataFrame]:
    settings, results = run.settings, run.results(jobs(run.settings), "study_replications")
    tasks = _cases(settings).items()
    counts = {(case, name): count for case, task in tasks for name, count in results(task).items()}
    on_data = pd.DataFrame(
        {"data": data, "statistic": name, "pvalue": pvalue, "resamples": real_resamples(settings)}
        for data, task in _examples(settings).items()
        for name, pvalue in results(task).items()
    )
    return {"rivals": _rates(counts, scale(settings)["replications"]), "rivals_on_data": on_data}


def rates_of(statistic: Callable[..., float], settings: Settings) -> pd.DataFrame:
    """Another statistic's rates, on the same data sets and resamples. Nothing is stored."""
    test, common = partial(covariance_test, statistic=statistic), scale(settings)
    name = getattr(statistic, "__name__", "yours")
    counts = {(case, name): count_rejections(test, case, **common) for case in CASES}
    return _rates(counts, common["replications"])
