"""The theorems, by simulation: a table for each, and whether the gaps in them close."""

import pandas as pd

from ...settings import study_replications, study_resamples
from .. import Run, Task, result
from .gaps import course, power_gaps
from .tables import SIGNALS, tabulate


def _declare(name: str, committed: bool = True) -> None:
    """One of the tables of `tabulate`, at all the sizes, as a result of that name."""

    def table(run: Run) -> pd.DataFrame:
        settings, sizes = run.settings, run.settings["theorem_sizes"]
        scale = {"draws": study_replications(settings), "resamples": study_resamples(settings)}
        scale |= {"points": settings["study_points"]}
        scale |= {key: settings[key] for key in ("alpha", "seed")}
        found = run.compute(
            Task(tabulate, scale | {"size": size}, (1e-3 + 1.5e-5 * size) * scale["draws"])
            for size in sizes
        )
        parts = [pd.DataFrame(tables[name]) for tables in found]
        return pd.concat(parts, keys=sizes, names=["size"]).reset_index("size")

    table.__name__ = name
    result(table, committed=committed)


for _name in ("null_laws", "null_gaps", "local_power", "unequal_gaps", "heavy_gaps"):
    _declare(_name)
# These two hold rounding errors, which differ from one processor to another.
for _name in ("identities", "ratios"):
    _declare(_name, committed=False)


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
