"""The theorems, by simulation: a table for each, and whether the gaps in them close."""

import pandas as pd

from ...settings import study_replications, study_resamples
from .. import Run, Task, result
from .gaps import course, power_gaps
from .tables import SIGNALS, tabulate


def _table(run: Run, name: str) -> pd.DataFrame:
    settings, sizes = run.settings, run.settings["theorem_sizes"]
    scale = {"draws": study_replications(settings), "resamples": study_resamples(settings)}
    scale |= {"points": settings["study_points"]} | {
        key: settings[key] for key in ("alpha", "seed")
    }
    found = run.compute(
        Task(tabulate, scale | {"size": size}, (1e-3 + 1.5e-5 * size) * scale["draws"])
        for size in sizes
    )
    parts = {size: pd.DataFrame(tables[name]) for size, tables in zip(sizes, found, strict=True)}
    return pd.concat(parts, names=["size"]).reset_index("size")


@result
def null_laws(run: Run) -> pd.DataFrame:
    return _table(run, "null_laws")


@result
def null_gaps(run: Run) -> pd.DataFrame:
    return _table(run, "null_gaps")


@result
def local_power(run: Run) -> pd.DataFrame:
    return _table(run, "local_power")


@result
def unequal_gaps(run: Run) -> pd.DataFrame:
    return _table(run, "unequal_gaps")


@result
def heavy_gaps(run: Run) -> pd.DataFrame:
    return _table(run, "heavy_gaps")


# These two hold rounding errors, which differ from one processor to another.
@result(committed=False)
def identities(run: Run) -> pd.DataFrame:
    return _table(run, "identities")


@result(committed=False)
def ratios(run: Run) -> pd.DataFrame:
    return _table(run, "ratios")


@result
def convergence(run: Run) -> pd.DataFrame:
    """Each gap that a theorem says will close, at the smallest and the largest groups."""
    tables = [run.frame(name) for name in ("null_gaps", "unequal_gaps", "heavy_gaps")]
    equal, unequal, heavy = (dict(tuple(table.groupby("measure"))) for table in tables)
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
