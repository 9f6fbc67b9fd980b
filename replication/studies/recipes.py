"""The recipe that the run does not follow, and Table 3 under each bump and calibration."""

from dataclasses import replace

import pandas as pd

from .. import Settings
from ..cell import Cell, rates_of
from ..settings import paper_settings, study_replications
from ..settings.recipes import RECIPES
from ..settings.tables import PAPER_TABLES, cells_of
from . import Run, real_data, result, simulations, verdict

BUMPS = {"narrow": "bump", "wide": "printed_bump"}


def _other(settings: Settings) -> Settings:
    return settings | {
        "recipe": next(name for name in RECIPES if name != settings["recipe"]),
        "replications": study_replications(settings),
        "tables": {name: one for name, one in settings["tables"].items() if name in PAPER_TABLES},
    }


@result
def other_reproduction(run: Run) -> pd.DataFrame:
    other, tests = _other(run.settings), run.frame("data_tests")
    simulated = simulations.rates_in(run, other, other["tables"])
    observed = real_data.paper_columns(RECIPES[other["recipe"]], tests.assign(sizes_used=""))
    rows = verdict.judge(other, simulated, observed)
    return rows.assign(recipe=other["recipe"])


@result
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


@result
def bumps(run: Run) -> pd.DataFrame:
    cells = _bump_cells(run.settings)
    found = rates_of(run, [cell for _, cell in cells])
    return pd.DataFrame(
        {"bump": bump, "method": cell.sup_method, "rho": cell.design.rho, "sizes": cell.sizes}
        | {"omega": cell.design.omega}
        | {test: rates[test] for test in ("l2_permutation", "t_max")}
        | {"replications": cell.replications}
        for (bump, cell), rates in zip(cells, found, strict=True)
    )
