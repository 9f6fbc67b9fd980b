"""A verdict on each published number, and on each of the paper's conclusions."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from .. import TESTS, Settings, published
from ..montecarlo import TOLERABLE, share_error
from ..settings import paper_settings
from ..settings.recipes import BUMP, CALIBRATION, RECENTRING, SIZES
from . import Run, result

FIXED_TOLERANCE = 0.0001
_PRINTED_IN = {"temperature": "Table 4", "nox": "Section 4.2", "growth": "Section 4.3"}
_COLUMNS = [
    *("where", "rho", "sizes", "omega", "data", "interval", "test", "unit"),
    *("published", "computed", "mc_error", "z", "verdict", "departures", "sizes_used", "draws"),
]
# A margin within this many standard errors counts neither for a claim nor against it.
ERRORS = 2
MUCH = 0.05  # the least lead in power that counts as "much higher"
_L2 = [test for test in TESTS if test != "t_max"]
_GAUSSIAN, _RESAMPLED = _L2[:2], ["l2_permutation", "t_max"]
_SMALLEST, _LARGEST = "20 30 30", "80 70 100"
STANDING = ("holds", "holds weakly", "mostly holds")

# From rows of shares to one margin for each cell (positive favours the claim) and its error.
Margins = Callable[[pd.DataFrame], pd.DataFrame]


def judge(settings: Settings, simulated: pd.DataFrame, observed: pd.DataFrame) -> pd.DataFrame:
    kinds = {"rho": float, "omega": float, "table": str, "sizes": str}
    ours = published.comparable(settings, simulated).astype(kinds)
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


def rests_on_fitted_sizes(numbers: pd.DataFrame) -> pd.Series:
    return numbers["departures"].str.contains(SIZES)


def check_claims(numbers: pd.DataFrame) -> pd.DataFrame:
    """The paper makes its claims at its own level, whatever the run's may be."""
    unit = np.where(numbers["unit"] == "per cent", 100, 1)
    ours = numbers.assign(share=numbers["computed"] / unit)
    ours["error"] = share_error(ours["share"], ours["draws"].astype(float)).fillna(0)
    ours["fitted"] = rests_on_fitted_sizes(ours)
    theirs = ours.assign(share=numbers["published"] / unit)
    rows = []
    for key, claim, where, margins in _claims(paper_settings()["alpha"]):
        found = margins(ours.query(where).dropna(subset="share"))
        printed = margins(theirs.query(where))
        favouring = int((found["margin"] > ERRORS * found["error"]).sum())
        opposing = int((found["margin"] < -ERRORS * found["error"]).sum())
        weigh = _exact if where.startswith("data") else _tendency
        rows.append(
            {
                "claim": claim,
                "cells": len(found),
                "fitted": int(found["fitted"].sum()),
                "for": favouring,
                "against": opposing,
                "within_error": len(found) - favouring - opposing,
                "in_print": f"{(printed['margin'] > 0).sum()} of {len(printed)}",
                "finding": weigh(favouring, opposing, len(found)) if len(found) else "not run",
                "key": key,
            }
        )
    return pd.DataFrame(rows)


def _exact(favouring: int, opposing: int, cells: int) -> str:
    """A claim about which tests reject needs every one of its p-values."""
    if opposing:
        return "does not hold"
    return "holds" if favouring == cells else "undecided"


def _tendency(favouring: int, opposing: int, cells: int) -> str:
    if opposing and opposing >= favouring:
        return "does not hold"
    if opposing:
        return "mostly holds" if favouring >= 2 * opposing else "mixed"
    if not favouring:
        return "undecided"
    return "holds" if 2 * favouring >= cells else "holds weakly"


def _claims(alpha: float) -> Iterator[tuple[str, str, str, Margins]]:
    """Each claim's key, our words for it, the cells that it is made for, and their margins."""
    liberal = partial(_between, alpha, TOLERABLE * alpha)
    conservative = partial(_between, (2 - TOLERABLE) * alpha, alpha)
    for table, tests, said, margins in [
        (1, _RESAMPLED, "L² permutation and T_max are slightly liberal", liberal),
        (1, _GAUSSIAN, "the two χ² tests are slightly conservative", conservative),
        (2, _RESAMPLED, "L² permutation and T_max are slightly liberal", liberal),
        (2, _GAUSSIAN, "the two χ² tests reject far too often", partial(_between, 2 * alpha, 2)),
    ]:
        key = f"table{table}_{'resampled' if tests is _RESAMPLED else 'chi_squared'}_size"
        where = f"where == 'Table {table}' and omega == 0 and test in {tests}"
        yield key, f"Table {table}: {said}", where, margins

    beats, trails, far = partial(_lead, 1, 0), partial(_lead, -1, 0), partial(_lead, 1, MUCH)
    high, moderate = (
        {table: f"omega > 0 and where == 'Table {table}' and {rho}" for table in (1, 2, 3)}
        for rho in ("rho < 0.5", "rho == 0.5")
    )
    large, small = (f"omega > 0 and sizes == '{sizes}'" for sizes in (_LARGEST, _SMALLEST))
    yield "table1_ahead", "Table 1, ρ ≤ 0.3: T_max generally beats the L² tests", high[1], beats
    yield "table1_behind", "Table 1, ρ = 0.5: T_max trails the L² tests", moderate[1], trails
    yield "table1_gain", "Table 1, ρ = 0.5: larger samples may help T_max", moderate[1], _gain
    said = "Table 2, ρ ≤ 0.3: T_max generally beats L² permutation, except at the smallest sizes"
    yield "table2_ahead", said, f"{high[2]} and sizes != '{_SMALLEST}'", beats
    yield "table2_behind", "Table 2, ρ = 0.5: T_max trails L² permutation", moderate[2], trails
    yield "table3_ahead", "Table 3, ρ ≤ 0.3: T_max has much higher power", high[3], far
    yield "table3_moderate", "Table 3, ρ = 0.5: T_max has much higher power", moderate[3], far
    yield "large_samples", "Overall: T_max generally wins in large samples", large, beats
    yield "small_samples", "Overall: T_max loses in samples that are too small", small, trails

    year, only_sup = ["whole", "summer", "winter"], "only T_max detects a difference"
    for name, said, intervals, rejecting in [
        ("Temperature", "all tests reject for the year, summer and winter", year, list(TESTS)),
        ("Temperature", "no test rejects in autumn", ["autumn"], []),
        ("Temperature", "in spring only the two χ² tests reject", ["spring"], _GAUSSIAN),
        ("NOx", only_sup, ["whole"], ["t_max"]),
        ("Growth", only_sup, ["whole"], ["t_max"]),
    ]:
        key = f"{name.lower()}_{intervals[0]}"
        where = f"data == '{name.lower()}' and interval in {intervals}"
        yield key, f"{name}: {said}", where, partial(_rejecting, alpha, rejecting)


def _between(low: float, high: float, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(margin=np.minimum(rows["share"] - low, high - rows["share"]))


def _rejecting(alpha: float, tests: list[str], rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(margin=np.where(rows["test"].isin(tests), 1, -1) * (alpha - rows["share"]))


def _lead(sign: int, least: float, rows: pd.DataFrame) -> pd.DataFrame:
    """T_max against its closest rival. They share their data, so the error is an upper bound."""
    keys = ["where", "rho", "sizes", "omega"]
    sup = rows[rows["test"] == "t_max"].set_index(keys)
    # The paper sets the χ² tests aside in Table 2, where they do not hold their level.
    is_set_aside = (rows["where"] == "Table 2") & rows["test"].isin(_GAUSSIAN)
    rivals = rows[rows["test"].isin(_L2) & ~is_set_aside]
    closest_first = rivals.sort_values("share", ascending=sign < 0, kind="stable")
    rival = closest_first.drop_duplicates(keys).set_index(keys).reindex(sup.index)
    return sup.assign(
        margin=sign * (sup["share"] - rival["share"]) - least,
        error=np.hypot(sup["error"], rival["error"]),
    )


def _gain(rows: pd.DataFrame) -> pd.DataFrame:
    """T_max's power at the largest sizes against the smallest, where L² has the same power.

    The columns have different ω, so the smallest sizes' curve is interpolated, in probits.
    """
    from scipy.special import ndtr, ndtri  # Late, since every step imports this module.

    def probit(share: pd.Series) -> np.ndarray:
        return ndtri(np.clip(np.asarray(share, float), 1e-4, 1 - 1e-4))

    found = []
    for _, block in rows.groupby("rho"):
        layout = {"index": "omega", "columns": "test", "values": ["share", "error"]}
        small, large = (block[block["sizes"] == n].pivot(**layout) for n in (_SMALLEST, _LARGEST))
        if len(small) < 2:
            continue
        small = small.sort_values(("share", "l2_permutation"))
        l2, sup = (probit(small["share", test]) for test in _RESAMPLED)
        for _, cell in large.iterrows():
            if l2.min() <= (at := probit(cell["share", "l2_permutation"])) <= l2.max():
                margin = cell["share", "t_max"] - ndtr(np.interp(at, l2, sup))
                errors = [cell["error", test] for test in _RESAMPLED]
                errors += [np.interp(at, l2, small["error", test]) for test in _RESAMPLED]
                found.append((margin, np.linalg.norm(errors), False))
    return pd.DataFrame(found, columns=["margin", "error", "fitted"], dtype=float)


@result
def reproduction(run: Run) -> pd.DataFrame:
    return judge(run.settings, run.frame("simulations"), run.frame("real_data"))


@result
def claims(run: Run) -> pd.DataFrame:
    return check_claims(run.frame("reproduction"))
