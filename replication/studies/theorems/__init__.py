"""The theorems, by simulation: a table for each, and whether the gaps in them close."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ... import Settings, store
from ...montecarlo import share_error
from ...settings import study_replications, study_resamples
from ...store.tasks import Job, Results, Task
from .. import Result
from . import tasks
from .gaps import bootstrap_gaps, course, law_gap, power_gaps, statistic_gaps
from .tasks import MIDDLE_SIGNAL, SIGNALS

if TYPE_CHECKING:
    from ...run import Run

_GAP = ["measure", "gap", "error", "floor"]
_LEVELS = np.arange(1, 100) / 100


def _null_draws(settings: Settings, results: Results, size: int) -> dict[str, np.ndarray]:
    needed = [tasks.limit(settings, 0), *tasks.null(settings, size)]
    names = ("limit", "statistic", "bootstrap")
    return {name: np.sort(results(task)) for name, task in zip(names, needed, strict=True)}


def null_laws(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    laws = _null_draws(settings, results, size).items()
    return pd.DataFrame(
        {"level": _LEVELS} | {name: np.quantile(law, _LEVELS) for name, law in laws}
    )


def null_gaps(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    limit, statistic, bootstrap = _null_draws(settings, results, size).values()
    alpha = settings["alpha"]
    gaps = [*statistic_gaps(limit, statistic, alpha), *bootstrap_gaps(limit, bootstrap, alpha)]
    return pd.DataFrame(gaps, columns=_GAP)


def _critical_value(settings: Settings, results: Results) -> float:
    return float(np.quantile(results(tasks.limit(settings, 0)), 1 - settings["alpha"]))


def local_power(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    critical, draws = _critical_value(settings, results), study_replications(settings)
    limits = [np.array(results(tasks.limit(settings, signal))) for signal in SIGNALS]
    found = [results(tasks.power(settings, size, signal)) for signal in SIGNALS]
    frame = pd.DataFrame({"signal": SIGNALS})
    frame["limit"] = [np.mean(law > critical) for law in limits]
    frame["statistic"] = [np.mean(np.array(one["maxima"]) > critical) for one in found]
    frame["bootstrap"] = [one["t_max"] / draws for one in found]
    for name, count in [("limit", len(limits[0])), ("statistic", draws), ("bootstrap", draws)]:
        frame[f"{name}_error"] = share_error(frame[name], count)
    return frame


def inequalities(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    checked, draws = results(tasks.identities(settings, size)), study_replications(settings)
    passes = results(tasks.power(settings, size, MIDDLE_SIGNAL))
    shares = {name: passes[name] / draws for name in ("t_max", "t_n")}
    row = {"identity_gap": max(checked["gaps"]), "largest_ratio": max(checked["ratios"])}
    row |= {f"{name}_passes": share for name, share in shares.items()}
    row |= {f"{name}_error": share_error(share, draws) for name, share in shares.items()}
    return pd.DataFrame([{"draws": draws, **row}])


def ratios(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    checked = results(tasks.identities(settings, size))
    return pd.DataFrame({"ratio": checked["ratios"], "gap": checked["gaps"]})


def unequal_gaps(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    null, shifted = (np.sort(results(tasks.unequal(settings, size, s))) for s in (0, MIDDLE_SIGNAL))
    null_limit, limit = (
        np.sort(results(t)) for t in (tasks.limit(settings, 0), tasks.unequal_limit(settings))
    )
    critical = _critical_value(settings, results)
    ours, theirs = np.mean(shifted > critical), np.mean(limit > critical)
    error = np.hypot(share_error(ours, len(shifted)), share_error(theirs, len(limit)))
    gaps = [("null_law", *law_gap(null, null_limit)), ("local_law", *law_gap(shifted, limit))]
    return pd.DataFrame([*gaps, ("power", ours - theirs, error, 0)], columns=_GAP)


def heavy_gaps(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    """The same gaps with t₄ scores, whose fourth moment is infinite, so that no theorem applies."""
    limit, draws = (
        np.sort(results(t)) for t in (tasks.limit(settings, 0), tasks.heavy(settings, size))
    )
    return pd.DataFrame(statistic_gaps(limit, draws, settings["alpha"]), columns=_GAP)


def convergence(run: Run) -> pd.DataFrame:
    """Each gap that a theorem says will close, at the smallest and the largest groups."""
    equal, unequal, heavy = (
        dict(tuple(run.frame(name).groupby("measure")))
        for name in ("null_gaps", "unequal_gaps", "heavy_gaps")
    )
    powers = run.frame("local_power").assign(floor=0)
    widest = power_gaps(powers, "statistic")
    widest = widest.loc[widest["gap"].abs().groupby(widest["size"]).idxmax()]
    strongest = powers[powers["signal"] == max(SIGNALS)]
    short_of_one = strongest.assign(
        gap=1 - strongest["bootstrap"], error=strongest["bootstrap_error"]
    )
    judged = [
        ("Theorem 1", "law of T_max", equal["law"]),
        ("Theorem 1", "its critical value", equal["critical"]),
        ("Theorem 1", "law, unequal groups", unequal["null_law"]),
        ("Theorem 2", "bootstrap law", equal["bootstrap_law"]),
        ("Theorem 2", "its critical value", equal["bootstrap_critical"]),
        ("Theorem 3", "power, at the worst signal", widest),
        ("Theorem 3", "power, unequal groups", unequal["power"]),
        ("Theorem 3", "law, unequal groups", unequal["local_law"]),
        ("Theorem 4", "power short of 1", short_of_one),
        ("Control", "law of T_max, t₄ scores", heavy["law"]),
        ("Control", "its critical value", heavy["critical"]),
    ]
    return pd.DataFrame(
        {"theorem": theorem, "measure": measure}
        | {f"first_{name}": gaps.iloc[0][name] for name in ("size", "gap")}
        | {f"last_{name}": gaps.iloc[-1][name] for name in ("size", "gap", "error", "floor")}
        | {"course": course(gaps)}
        for theorem, measure, gaps in judged
    )


_TABLES = {
    "null_laws": null_laws,
    "null_gaps": null_gaps,
    "local_power": local_power,
    "unequal_gaps": unequal_gaps,
    "identities": inequalities,
    "ratios": ratios,
    "heavy_gaps": heavy_gaps,
}


def _jobs_for(table: str, settings: Settings) -> list[Job]:
    return tasks.heavy_jobs(settings) if table == "heavy_gaps" else tasks.jobs(settings)


def tabulate(table: str, settings: Settings) -> dict[str, list[Any]]:
    """A table's columns, with rows for each size."""
    needed = (task for job in _jobs_for(table, settings) for task in job.tasks)
    results = store.fetch(needed, "study_replications")
    parts = {size: _TABLES[table](settings, results, size) for size in settings["theorem_sizes"]}
    return pd.concat(parts, names=["size"]).reset_index("size").to_dict("list")


def _table(table: str, run: Run) -> pd.DataFrame:
    """The draws are too many to commit, so their tables are, under the settings that they use."""
    used = {key: run.settings[key] for key in ("seed", "alpha", "study_points", "theorem_sizes")}
    used |= dict.fromkeys(["replications", "study_replications"], study_replications(run.settings))
    used["resamples"] = study_resamples(run.settings)
    return pd.DataFrame(run.summary(Task(tabulate, {"table": table, "settings": used})))


def _result(table: str) -> Result:
    # Rounding errors differ from one processor to another.
    has_rounding_errors = table in ("identities", "ratios")
    make, needed = partial(_table, table), partial(_jobs_for, table)
    return Result(table, make, needed, committed=not has_rounding_errors)


RESULTS = (
    *map(_result, _TABLES),
    Result(
        "convergence", convergence, reads=("null_gaps", "unequal_gaps", "heavy_gaps", "local_power")
    ),
)
