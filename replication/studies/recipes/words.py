"""What changes when the paper's text is followed."""

from typing import Any

import pandas as pd

from ...montecarlo import share_error
from ...run import Run
from ...settings.recipes import RECIPES
from ...show.text import listed, number, some_of
from ..verdict.words import STANDING, agreement, headline, in_words
from .frames import Frames, both, table3_powers


def _leads(printed: pd.DataFrame) -> list[pd.Series]:
    """T_max's lead in each cell of Table 3, by ρ: ours, and then the published one."""
    powers = (table3_powers(printed, column) for column in ("computed", "published"))
    return [rows.set_index("rho").eval("t_max - l2_permutation") for rows in powers]


def reversal(printed: pd.DataFrame) -> str:
    """On the cells for which the paper claims much higher power even at moderate correlation."""
    ours, theirs = (one[one.index == 0.5] for one in _leads(printed))
    if ours.empty:
        return ""
    error = 100 * share_error(0.5, printed["draws"].min()) * (2 / len(ours)) ** 0.5
    cells = f"{some_of((ours < 0).sum(), len(ours))} cells of Table 3 at ρ = 0.5"
    if ours.mean() < -2 * error:
        return (
            f"The paper's headline then reverses: T_max trails the L² permutation test in {cells}, "
            f"by {-ours.mean():.0f} points of power on average, where the published table has it "
            f"ahead by {theirs.mean():.0f}."
        )
    return (
        f"T_max then trails the L² permutation test in {cells}. Its mean lead is "
        f"{number(ours.mean(), 0)} points of power, against {theirs.mean():.0f} in print."
    )


def leads(printed: pd.DataFrame) -> str:
    ours, theirs = (one.groupby("rho").mean() for one in _leads(printed))
    if ours.empty:
        return ""
    now, before = (listed([number(lead, 0) for lead in means]) for means in (ours, theirs))
    return (
        f"At ρ = {listed([f'{rho:g}' for rho in ours.index])}, the mean lead of T_max in Table 3 "
        f"goes from {before} points in print to {now} when the text is followed."
    )


def scale(numbers: Frames) -> str:
    draws = [rows.loc[rows["unit"] == "per cent", "draws"].min() for rows in numbers.values()]
    if any(map(pd.isna, draws)):
        return "No cell of the published tables was run."
    return "Each cell has {:,.0f} replications as run, and {:,.0f} as printed.".format(*draws)


def numbers_table(numbers: Frames) -> pd.DataFrame:
    places = numbers["as_run"]["where"]
    columns = {"Numbers run": numbers["as_run"]["verdict"] != "not run"} | {
        f"Differ, {RECIPES[recipe].label[1:-1]}": rows["verdict"] == "differs"
        for recipe, rows in numbers.items()
    }
    counts = pd.DataFrame(columns).groupby(places, sort=False).sum()
    counts.loc["All"] = counts.sum()
    return counts.reset_index(names="Printed in")


def claims_table(claims: Frames) -> pd.DataFrame:
    columns = {"Claim": claims["as_run"]["claim"]}
    for recipe, rows in claims.items():
        counts = " (" + rows["for"].astype(str) + ":" + rows["against"].astype(str) + ")"
        columns[RECIPES[recipe].label[1:-1].capitalize()] = rows["finding"] + counts
    return pd.DataFrame(columns)


def claim_counts(claims: Frames) -> str:
    as_run, printed = (rows["finding"].isin(STANDING).sum() for rows in claims.values())
    judged = (claims["as_run"]["finding"] != "not run").sum()
    return (
        f"We checked {judged} of the paper's conclusions, and can confirm {as_run or 'none'} with "
        f"the corrections and {printed or 'none'} without."
    )


def claim_findings(claims: Frames) -> list[str]:
    as_run, printed = (rows["finding"] for rows in claims.values())
    names, sentences = claims["as_run"]["claim"], [claim_counts(claims)]
    lost = names[as_run.isin(STANDING) & (printed == "does not hold")]
    won = names[as_run.isin(["mixed", "does not hold"]) & printed.isin(STANDING)]
    if len(lost) > 1:
        about = ", each of them about T_max" * bool(lost.str.contains("T_max").all())
        sentences.append(f"Following the text overturns {len(lost)}{about}.")
    else:
        sentences += [f"Following the text overturns the claim {in_words(one)}." for one in lost]
    return sentences + [f"The claim {in_words(one)} stands only as printed." for one in won]


def findings(numbers: Frames) -> list[str]:
    return [headline(numbers["printed"], "printed"), reversal(numbers["printed"])]


def for_report(run: Run) -> dict[str, Any]:
    numbers, claims = both(run, "reproduction"), both(run, "claims")
    return {
        "printed_findings": " ".join(findings(numbers)),
        "reproducing": agreement(numbers["as_run"]),
        "printed_leads": leads(numbers["printed"]),
        "recipes_scale": scale(numbers),
        "both_numbers": numbers_table(numbers),
        "both_claims": claims_table(claims),
        "both_claim_findings": " ".join(claim_findings(claims)),
    }
