"""The verdicts, as tables and sentences."""

from typing import Any

import numpy as np
import pandas as pd

from ... import TESTS, datasets, published
from ...montecarlo import root_mean_square
from ...run import Run
from ...show.text import capitalised, number, some_of
from .claims import rests_on_fitted_sizes

VERDICTS = ("agrees", "differs", "not run")
STANDING = ("holds", "holds weakly", "mostly holds")


def _counted(reproduction: pd.DataFrame, verdict: str) -> tuple[int, int, str]:
    count = (reproduction["verdict"] == verdict).sum()
    ran = (reproduction["verdict"] != "not run").sum()
    numbers = "published numbers" + " that were run" * bool(ran < len(reproduction))
    return count, ran, f"{some_of(count, ran)} {numbers}"


def agreement(as_run: pd.DataFrame) -> str:
    *_, numbers = _counted(as_run, "agrees")
    return f"With four corrections to the paper's text, {numbers} agree with ours."


def headline(reproduction: pd.DataFrame, recipe: str) -> str:
    differing, ran, numbers = _counted(reproduction, "differs")
    if recipe == "printed":
        return (
            f"Computed as the paper's text describes, {'at least ' * bool(0 < differing < ran)}"
            f"{numbers} {'differs' if differing == 1 else 'differ'} clearly from ours."
        )
    plain = (reproduction["departures"].eq("none") & reproduction["verdict"].ne("not run")).sum()
    return (
        f"{agreement(reproduction)} Only {plain} of the {ran} rest on no correction. We inferred "
        "the corrections from the published numbers, so the agreement of the rest is no "
        "independent confirmation."
    )


def tolerance(draws: int) -> str:
    size, power = (100 * published.Z_LIMIT * published.gap_error(p, draws, p) for p in (0.05, 0.5))
    return (
        f"At {draws:,} replications, a limit of 4 tolerates a gap of {size:.1f} points in a "
        f"size near 5%, and of {power:.1f} points in a power near 50%."
    )


def tally(reproduction: pd.DataFrame) -> pd.DataFrame:
    """Verdicts and z values by where they are printed, with the fitted sizes counted apart."""
    fitted, where = rests_on_fitted_sizes(reproduction), reproduction["where"]
    places = where.mask(fitted, where + ", fitted sizes")
    parts = dict(tuple(reproduction.groupby(places, sort=False)))
    parts["All simulated"] = reproduction[reproduction["unit"] == "per cent"]
    parts["All"] = reproduction
    return pd.DataFrame(
        {"Printed in": name, "Numbers": len(part)}
        | {one.capitalize(): (part["verdict"] == one).sum() for one in VERDICTS}
        | {"RMS z": number((part["z"] ** 2).mean() ** 0.5, 2)}
        | {"Largest |z|": number(part["z"].abs().max(), 2)}
        for name, part in parts.items()
    )


def findings(reproduction: pd.DataFrame) -> list[str]:
    z, sentences = reproduction.loc[reproduction["unit"] == "per cent", "z"].dropna(), []
    if len(z):
        spread = root_mean_square(z)
        # Four numbers share each cell's data sets, so the cells count as the independent draws.
        limit = 1 + 3 / np.sqrt(2 * max(len(z) // len(TESTS), 1))
        further = "no further" if spread <= limit else "further"
        sentences.append(
            f"The {len(z)} simulated numbers stand {further} from print "
            f"than chance explains: their z has a root mean square of {spread:.2f}, where chance "
            f"gives about 1, and the largest |z| is {z.abs().max():.2f}."
        )
        if reproduction.loc[z.index, "draws"].min() < published.DRAWS:
            sentences.append(
                "With fewer replications than the paper's, agreement is easier to reach, and "
                "near 0% or 100% a single chance miss can count as a difference."
            )
    fixed = reproduction[reproduction["mc_error"] == 0]
    gap = (fixed["computed"] - fixed["published"]).abs().max()
    return [*sentences, f"The {len(fixed)} p-values that involve no chance are within {gap:.5f}."]


def furthest(reproduction: pd.DataFrame, count: int) -> pd.DataFrame:
    """The numbers that stand furthest from print."""
    rows = reproduction.loc[reproduction["z"].abs().nlargest(count).dropna().index]
    return pd.DataFrame(
        {
            "Printed in": row.where,
            "Cell": datasets.title(row.data, row.interval)
            if row.unit == "p-value"
            else f"ρ = {row.rho:g}, {row.sizes}, ω = {row.omega:g}",
            "Test": TESTS[row.test],
            "Published": number(row.published, digits := 4 if row.unit == "p-value" else 2),
            "Computed": number(row.computed, digits),
            "z": number(row.z, 2),
            "Verdict": row.verdict,
            "Rests on": row.departures,
        }
        for row in rows.itertuples()
    )


def claims_table(frame: pd.DataFrame) -> pd.DataFrame:
    headings = ["Claim", "Cells", "Fitted", "For", "Against", "Within error", "In print", "Finding"]
    return frame.set_axis(headings, axis=1)


def in_words(claim: str) -> str:
    where, _, said = claim.partition(": ")
    where = where.replace("Overall", "all tables")
    return f"that {said} ({where.lower() if where in ('Temperature', 'Growth') else where})"


def claim_summary(claims: pd.DataFrame) -> str:
    judged = claims[claims["finding"] != "not run"]
    standing = judged["finding"].isin(STANDING).sum()
    undecided = (judged["finding"] == "undecided").sum()
    if standing == len(judged):
        return f"all {len(judged)} conclusions that we checked stand"
    rest = f" and {undecided} {'is' if undecided == 1 else 'are'} too close to call"
    said = f"{standing or 'none'} stand{'s' * bool(standing < 2)}"
    return f"of the {len(judged)} conclusions that we checked, {said}{rest if undecided else ''}"


def claim_findings(claims: pd.DataFrame) -> list[str]:
    sentences = [f"{capitalised(claim_summary(claims))}."]
    for finding, verdict in [("does not hold", "does not hold"), ("mixed", "has mixed support")]:
        rows = claims[claims["finding"] == finding].to_dict("records")
        if len(rows) > 2:
            sentences.append(f"The table marks {len(rows)} as “{finding}”.")
            continue
        for row in rows:
            sentences.append(
                f"The claim {in_words(row['claim'])} {verdict}, with {row['for'] or 'no'} "
                f"cell{'s' * (row['for'] != 1)} for it and {row['against']} against."
            )
    if len(undecided := claims["claim"][claims["finding"] == "undecided"]) == 1:
        sentences.append(f"The close call is {in_words(undecided.iloc[0])}.")
    if len(mostly := claims[claims["finding"] == "mostly holds"]):
        several = f"Among those that stand, {len(mostly)} have"
        which = several if len(mostly) > 1 else "One that stands has"
        sentences.append(
            f"{which} exceptions, with {mostly['for'].sum()} cells for and "
            f"{mostly['against'].sum()} against in all."
        )
    return sentences


def for_report(run: Run) -> dict[str, Any]:
    reproduction, checked = run.frame("reproduction"), run.frame("claims")
    return {
        "agreement": headline(reproduction, run.settings["recipe"]),
        "tolerance": tolerance(run.settings["replications"]),
        "tally": tally(reproduction),
        "verdict_findings": " ".join(findings(reproduction)),
        "claims": claims_table(checked),
        "claim_findings": " ".join(claim_findings(checked)),
    }
