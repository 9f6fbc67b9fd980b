"""The paper's conclusions, checked cell by cell against our numbers and against its own."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from ... import TESTS
from ...montecarlo import share_error
from ...settings.recipes import SIZES

# A margin within this many standard errors counts neither for a claim nor against it.
ERRORS = 2
_L2 = [test for test in TESTS if test != "t_max"]
_GAUSSIAN, _RESAMPLED = _L2[:2], ["l2_permutation", "t_max"]
_SMALLEST, _LARGEST = "20 30 30", "80 70 100"

# From rows of shares to one margin for each cell (positive favours the claim) and its error.
Margins = Callable[[pd.DataFrame], pd.DataFrame]


def rests_on_fitted_sizes(reproduction: pd.DataFrame) -> pd.Series:
    return reproduction["departures"].str.contains(SIZES.name)


def check(reproduction: pd.DataFrame, alpha: float) -> pd.DataFrame:
    unit = np.where(reproduction["unit"] == "per cent", 100, 1)
    ours = reproduction.assign(share=reproduction["computed"] / unit)
    ours["error"] = share_error(ours["share"], ours["draws"].astype(float)).fillna(0)
    ours["fitted"] = rests_on_fitted_sizes(ours)
    theirs = ours.assign(share=reproduction["published"] / unit)
    rows = []
    for claim, where, margins in _claims(alpha):
        found = margins(ours.query(where).dropna(subset="share"))
        printed = margins(theirs.query(where))
        clear = found["margin"].abs() > ERRORS * found["error"]
        counts = [int((clear & (sign * found["margin"] > 0)).sum()) for sign in (1, -1)]
        rows.append(
            {
                "claim": claim,
                "cells": len(found),
                "fitted": int(found["fitted"].sum()),
                "for": counts[0],
                "against": counts[1],
                "within_error": int((~clear).sum()),
                "in_print": f"{(printed['margin'] > 0).sum()} of {len(printed)}",
                "finding": _finding(counts[0], counts[1], len(found)),
            }
        )
    return pd.DataFrame(rows)


def _finding(favouring: int, opposing: int, cells: int) -> str:
    if not cells:
        return "not run"
    if opposing:
        return "holds in part" if favouring else "does not hold"
    if not favouring:
        return "undecided"
    return "holds" if 2 * favouring >= cells else "holds weakly"


def _claims(alpha: float) -> Iterator[tuple[str, str, Margins]]:
    above, below = partial(_against_level, alpha, 1), partial(_against_level, alpha, -1)
    for table, tests, said, margins in [
        (1, ["l2_permutation"], "L² permutation is slightly liberal", above),
        (1, ["t_max"], "T_max is slightly liberal", above),
        (1, ["l2_naive"], "L² naive is slightly conservative", below),
        (1, ["l2_bias_reduced"], "L² bias-reduced is slightly conservative", below),
        (2, _RESAMPLED, "L² permutation and T_max are slightly liberal", above),
        (
            2,
            _GAUSSIAN,
            "L² naive and bias-reduced lose their level (over twice α)",
            partial(_against_level, 2 * alpha, 1),
        ),
    ]:
        yield (
            f"Table {table}: {said}",
            f"where == 'Table {table}' and omega == 0 and test in {tests}",
            margins,
        )

    for table in (1, 2):
        alternatives = f"where == 'Table {table}' and omega > 0"
        for rho, sign, verb in [(0.1, 1, "beats"), (0.3, 1, "beats"), (0.5, -1, "trails")]:
            where, lead = (
                f"{alternatives} and rho == {rho}",
                partial(_lead, sign, ["l2_permutation"]),
            )
            yield f"Table {table}, ρ = {rho}: T_max {verb} L² permutation", where, lead
            if table == 1:
                yield (
                    f"Table 1, ρ = {rho}: T_max {verb} all three L² tests",
                    where,
                    partial(_lead, sign, _L2),
                )
        if table == 2:
            where = f"{alternatives} and rho < 0.5 and sizes != '{_SMALLEST}'"
            said = "Table 2, ρ ≤ 0.3, without the smallest sizes: T_max beats L² permutation"
            yield said, where, partial(_lead, 1, ["l2_permutation"])
        yield (
            f"Table {table}: larger samples help T_max against L² permutation",
            alternatives,
            _gain,
        )
    yield (
        "Table 3: T_max beats all three L² tests",
        "where == 'Table 3' and omega > 0",
        partial(_lead, 1, _L2),
    )

    for said, where, rejecting in [
        (
            "Temperature: all tests reject for the year, summer and winter",
            "interval in ['whole', 'summer', 'winter']",
            list(TESTS),
        ),
        ("Temperature: no test rejects in autumn", "interval == 'autumn'", []),
        (
            "Temperature: in spring only L² naive and bias-reduced reject",
            "interval == 'spring'",
            _GAUSSIAN,
        ),
    ]:
        yield said, f"data == 'temperature' and {where}", partial(_rejecting, alpha, rejecting)
    for data, name in [("nox", "NOx"), ("growth", "Growth")]:
        yield (
            f"{name}: only T_max detects a difference",
            f"data == '{data}'",
            partial(_rejecting, alpha, ["t_max"]),
        )


def _against_level(level: float, sign: int, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(margin=sign * (rows["share"] - level))


def _rejecting(alpha: float, tests: list[str], rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(margin=np.where(rows["test"].isin(tests), 1, -1) * (alpha - rows["share"]))


def _lead(sign: int, rivals: list[str], rows: pd.DataFrame) -> pd.DataFrame:
    """T_max against its closest rival. They share their data, so the error is an upper bound."""
    found = []
    for _, cell in rows.groupby(["rho", "sizes", "omega"]):
        cell = cell.set_index("test")
        sup, rival = cell.loc["t_max"], cell.loc[(sign * cell.loc[rivals, "share"]).idxmax()]
        error = np.hypot(sup["error"], rival["error"])
        found.append((sign * (sup["share"] - rival["share"]), error, sup["fitted"]))
    return pd.DataFrame(found, columns=["margin", "error", "fitted"], dtype=float)


def _gain(rows: pd.DataFrame) -> pd.DataFrame:
    """T_max's power at the largest sizes against the smallest, where L² has the same power.

    The columns have different ω, so the smallest sizes' curve is interpolated, in probits.
    """
    found = []
    for _, block in rows.groupby("rho"):
        small, large = (
            block[block["sizes"] == sizes].pivot(
                index="omega", columns="test", values=["share", "error"]
            )
            for sizes in (_SMALLEST, _LARGEST)
        )
        if len(small) < 2:
            continue
        small = small.sort_values(("share", "l2_permutation"))
        l2, sup = (_probit(small["share", test]) for test in _RESAMPLED)
        for _, cell in large.iterrows():
            if l2.min() <= (at := _probit(cell["share", "l2_permutation"])) <= l2.max():
                margin = cell["share", "t_max"] - ndtr(np.interp(at, l2, sup))
                errors = [cell["error", test] for test in _RESAMPLED]
                errors += [np.interp(at, l2, small["error", test]) for test in _RESAMPLED]
                found.append((margin, np.linalg.norm(errors), False))
    return pd.DataFrame(found, columns=["margin", "error", "fitted"], dtype=float)


def _probit(share: pd.Series) -> np.ndarray:
    return ndtri(np.clip(np.asarray(share, float), 1e-4, 1 - 1e-4))
