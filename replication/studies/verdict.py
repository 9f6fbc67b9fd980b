"""Each published number beside ours, with its verdict."""

import numpy as np
import pandas as pd

from ... import TESTS, Settings, published
from ...run import Run
from ...settings.recipes import BUMP, CALIBRATION, RECENTRING, SIZES
from ..simulations.frames import comparable
from . import claims

FIXED_TOLERANCE = 0.0001
_PRINTED_IN = {"temperature": "Table 4", "nox": "Section 4.2", "growth": "Section 4.3"}
_COLUMNS = [
    *("where", "rho", "sizes", "omega", "data", "interval", "test", "unit"),
    *("published", "computed", "mc_error", "z", "verdict", "departures", "sizes_used", "draws"),
]


def collect(run: Run) -> dict[str, pd.DataFrame]:
    rows = judge(run.settings, run.frame("simulations"), run.frame("real_data"))
    return {"reproduction": rows, "claims": claims.check(rows)}


def judge(settings: Settings, simulated: pd.DataFrame, observed: pd.DataFrame) -> pd.DataFrame:
    kinds = {"rho": float, "omega": float, "table": str, "sizes": str}
    ours = comparable(settings, simulated).astype(kinds)
    cells = _side_by_side(published.simulations(), ours, published.CELL, "replications")
    cells = cells.assign(where="Table " + cells["table"], unit="per cent")
    pvalues = _side_by_side(published.real_data(), observed, ["data", "interval"], "resamples")
    pvalues = pvalues.assign(where=pvalues["data"].map(_PRINTED_IN), unit="p-value")
    rows = pd.concat([cells, pvalues], ignore_index=True)

    run = rows["computed"].notna()
    fixed = (rows["unit"] == "p-value") & rows["test"].isin(["l2_naive", "l2_bias_reduced"])
    unit = np.where(rows["unit"] == "per cent", 100, 1)
    ours, theirs = rows["computed"], rows["published"]
    gap = ours - theirs
    error = unit * published.gap_error(ours / unit, rows["draws"], theirs / unit)
    rows["mc_error"] = error.mask(fixed & run, 0)
    rows["z"] = (gap / error).mask(fixed)
    agrees = np.where(fixed, gap.abs() <= FIXED_TOLERANCE, rows["z"].abs() <= published.Z_LIMIT)
    rows["verdict"] = np.select([~run, agrees], ["not run", "agrees"], "differs")
    rows["departures"] = _departures(rows).where(run & (settings["recipe"] == "as_run"), "none")
    rows["draws"] = rows["draws"].mask(fixed).astype("Int64")
    return rows[_COLUMNS]


def _side_by_side(
    theirs: pd.DataFrame, ours: pd.DataFrame, keys: list[str], draws: str
) -> pd.DataFrame:
    theirs = theirs.melt(keys, list(TESTS), "test", "published", ignore_index=False)
    ours = ours.rename(columns={draws: "draws"})
    ours = ours.melt([*keys, "sizes_used", "draws"], list(TESTS), "test", "computed")
    both = theirs.sort_index(kind="stable").merge(ours, how="left", on=[*keys, "test"])
    return both.astype({"computed": float, "draws": float})


def _departures(rows: pd.DataFrame) -> pd.Series:
    simulated = rows["unit"] == "per cent"
    rests_on = pd.DataFrame(
        {
            CALIBRATION: rows["test"] == "t_max",
            BUMP: (rows["where"] == "Table 3") & (rows["omega"] != 0),
            SIZES: simulated & (rows["sizes"] != rows["sizes_used"]),
            RECENTRING: ~simulated & (rows["test"] == "l2_permutation"),
        }
    )
    return rests_on.apply(lambda row: "; ".join(row.index[row]) or "none", axis=1)
