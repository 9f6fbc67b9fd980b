"""The recipe that the run does not follow, at a smaller scale."""

import pandas as pd

from ... import Settings
from ...run import Run
from ...settings import study_replications
from ...settings.recipes import RECIPES
from ...settings.tables import PAPER_TABLES, cells_of
from ...store.cell import tasks_of
from ...store.tasks import Job, pack
from .. import simulations
from ..real_data.frames import paper_columns
from ..verdict import claims
from ..verdict.frames import judge

Frames = dict[str, pd.DataFrame]


def _other(settings: Settings) -> Settings:
    return settings | {
        "recipe": next(name for name in RECIPES if name != settings["recipe"]),
        "replications": study_replications(settings),
        "tables": {name: one for name, one in settings["tables"].items() if name in PAPER_TABLES},
    }


def jobs(settings: Settings) -> list[Job]:
    other = _other(settings)
    tasks = tasks_of(cell for table in other["tables"] for cell in cells_of(other, table))
    return pack(f"the recipe {other['recipe']}", tasks, settings["job_size"] * 3 // 5)


def collect(run: Run) -> Frames:
    run.results(jobs(run.settings), "study_replications")
    other = Run(_other(run.settings))
    observed = paper_columns(other, run.frame("data_tests").assign(sizes_used=""))
    rows = judge(other.settings, simulations.collect(other)["simulations"], observed)
    frames = {"other_reproduction": rows, "other_claims": claims.check(rows)}
    return {name: one.assign(recipe=other.settings["recipe"]) for name, one in frames.items()}


def both(run: Run, name: str) -> Frames:
    """The frame `reproduction` or `claims` under each recipe."""
    return {
        recipe: run.frame(name if recipe == run.settings["recipe"] else f"other_{name}")
        for recipe in RECIPES
    }


def table3_powers(reproduction: pd.DataFrame, column: str = "computed") -> pd.DataFrame:
    """A row for each of Table 3's alternatives that was run, and a column for each test."""
    rows = reproduction.query("where == 'Table 3' and omega > 0").dropna(subset="computed")
    powers = rows.pivot(index=["rho", "sizes", "omega"], columns="test", values=column)
    return powers.reindex(columns=["l2_permutation", "t_max"]).reset_index()
