"""The recipe that the run does not follow, and Table 3 under each bump and calibration."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING

import pandas as pd

from .. import Settings
from ..settings import paper_settings, study_replications
from ..settings.recipes import RECIPES
from ..settings.tables import PAPER_TABLES, cells_of
from ..store.cell import Cell, tasks_of
from ..store.tasks import Job
from . import Result, real_data, simulations, verdict

if TYPE_CHECKING:
    from ..run import Run

BUMPS = {"narrow": "bump", "wide": "printed_bump"}


def _other(settings: Settings) -> Settings:
    return settings | {
        "recipe": next(name for name in RECIPES if name != settings["recipe"]),
        "replications": study_replications(settings),
        "tables": {name: one for name, one in settings["tables"].items() if name in PAPER_TABLES},
    }


def _other_jobs(settings: Settings) -> list[Job]:
    other = _other(settings)
    return [
        Job(f"{table} by the recipe {other['recipe']}", tasks_of(cells_of(other, table)))
        for table in other["tables"]
    ]


def other_reproduction(run: Run) -> pd.DataFrame:
    other = _other(run.settings)
    results = run.results(_other_jobs(run.settings), "study_replications")
    tests = run.frame("data_tests").assign(sizes_used="")
    observed = real_data.paper_columns(RECIPES[other["recipe"]], tests)
    rows = verdict.judge(other, simulations.as_frame(other, results), observed)
    return rows.assign(recipe=other["recipe"])


def other_claims(run: Run) -> pd.DataFrame:
    checked = verdict.check_claims(run.frame("other_reproduction"))
    return checked.assign(recipe=_other(run.settings)["recipe"])


def by_recipe(run: Run, own: pd.DataFrame, other: pd.DataFrame) -> list[pd.DataFrame]:
    """A result and its `other_` twin, as the reconstructed recipe's and then the literal one's."""
    return [own, other] if run.settings["recipe"] == "as_run" else [other, own]


def _bump_cells(settings: Settings) -> list[tuple[str, Cell]]:
    """The paper's Table 3 four times. Two of them are the recipes', whose cells are reused."""
    paper = settings | {"tables": paper_settings()["tables"]}
    own, found = RECIPES[settings["recipe"]], []
    for bump, scheme in BUMPS.items():
        for method in ("permutation", "bootstrap"):
            is_own = (scheme, method) == (own.bump, own.sup_method)
            count = settings["replications"] if is_own else study_replications(settings)
            for cell in cells_of(paper, "table3"):
                design = replace(cell.design, scheme=scheme)
                changed = replace(cell, design=design, sup_method=method, replications=count)
                found.append((bump, changed))
    return found


def _bump_jobs(settings: Settings) -> list[Job]:
    ways = groupby(_bump_cells(settings), lambda pair: (pair[0], pair[1].sup_method))
    return [
        Job(f"table3 with the {bump} bump, by {method}", tasks_of(cell for _, cell in cells))
        for (bump, method), cells in ways
    ]


def bumps(run: Run) -> pd.DataFrame:
    cells = _bump_cells(run.settings)
    results = run.results(_bump_jobs(run.settings), "replications")
    return pd.DataFrame(
        {"bump": bump, "method": cell.sup_method, "rho": cell.design.rho, "sizes": cell.sizes}
        | {"omega": cell.design.omega}
        | {test: cell.percentages(results)[test] for test in ("l2_permutation", "t_max")}
        | {"replications": cell.replications}
        for bump, cell in cells
    )


RESULTS = (
    Result("other_reproduction", other_reproduction, _other_jobs, reads=("data_tests",)),
    Result("other_claims", other_claims, reads=("other_reproduction",)),
    Result("bumps", bumps, _bump_jobs),
)
