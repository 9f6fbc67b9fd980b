"""The published numbers, and the z by which ours are compared with them.

Nothing computed depends on this module: only comparisons read it.
"""

from typing import Any

import numpy as np
import pandas as pd

from . import ROOT

DRAWS = 10_000  # Both the replications of Tables 1-3 and the resamples of section 4.
Z_LIMIT = 4  # Within this, a random number agrees with print.
CELL = ["table", "rho", "sizes", "omega"]


def simulations() -> pd.DataFrame:
    return pd.read_csv(ROOT / "data/published/published_simulations.csv", dtype={"table": str})


def real_data() -> pd.DataFrame:
    return pd.read_csv(ROOT / "data/published/published_real_data.csv")


def beside(ours: pd.DataFrame, theirs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Our rows with the published columns, ending in _print, which are empty where none is."""
    return ours.merge(theirs, how="left", on=keys, suffixes=("", "_print"))


def gap_error(ours: Any, draws: Any, theirs: Any) -> Any:
    """The Monte Carlo standard error of the gap between our share and a published one."""
    pooled = (ours * draws + theirs * DRAWS) / (draws + DRAWS)
    return np.sqrt(np.maximum(pooled * (1 - pooled), 1e-4) * (1 / draws + 1 / DRAWS))


def z_score(ours: Any, draws: Any, theirs: Any) -> Any:
    return (ours - theirs) / gap_error(ours, draws, theirs)
