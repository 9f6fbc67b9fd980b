"""The published numbers, and the z by which ours are compared with them.

Nothing computed depends on this module: only comparisons read it.
"""

from typing import Any

import numpy as np
import pandas as pd

from . import ROOT, Settings
from .settings import paper_settings
from .settings.tables import PAPER_TABLES

DRAWS = 10_000  # Both the replications of Tables 1-3 and the resamples of section 4.
Z_LIMIT = 4  # Within this, a random number agrees with the published one.
# The report has sections of these numbers too, on other matters.
EXAMPLES = {"Section 4.2": "the NOx example", "Section 4.3": "the growth example"}
CELL = ["table", "rho", "sizes", "omega"]


def simulations() -> pd.DataFrame:
    return pd.read_csv(ROOT / "data/published/published_simulations.csv", dtype={"table": str})


def real_data() -> pd.DataFrame:
    return pd.read_csv(ROOT / "data/published/published_real_data.csv")


def beside(ours: pd.DataFrame, theirs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Our rows with the published columns, ending in _published, which may be empty."""
    return ours.merge(theirs, how="left", on=keys, suffixes=("", "_published"))


def comparable(settings: Settings, simulated: pd.DataFrame) -> pd.DataFrame:
    """The simulated rows whose model and level are the paper's."""
    paper, shared = paper_settings(), PAPER_TABLES.keys() & settings["tables"]
    same = [PAPER_TABLES[one] for one in shared if _model(settings, one) == _model(paper, one)]
    return simulated[simulated["table"].isin(same)]


def _model(settings: Settings, table: str) -> list[object]:
    both = settings | settings["tables"][table]
    return [both[key] for key in ("q", "points", "alpha", "scheme", "scores")]


def beside_simulated(settings: Settings, rows: pd.DataFrame) -> pd.DataFrame:
    theirs = simulations()
    return beside(rows, theirs[theirs["table"].isin(comparable(settings, rows)["table"])], CELL)


def gap_error(ours: Any, draws: Any, theirs: Any) -> Any:
    """The Monte Carlo standard error of the gap between our share and a published one."""
    pooled = (ours * draws + theirs * DRAWS) / (draws + DRAWS)
    return np.sqrt(np.maximum(pooled * (1 - pooled), 1e-4) * (1 / draws + 1 / DRAWS))


def z_score(ours: Any, draws: Any, theirs: Any) -> Any:
    return (ours - theirs) / gap_error(ours, draws, theirs)
