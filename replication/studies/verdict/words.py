"""The verdicts, as tables and sentences."""

from typing import Any

import pandas as pd

from ... import TESTS, Settings, datasets, published
from ...montecarlo import root_mean_square
from ...run import Run
from ...settings.recipes import RECIPES
from ...show.text import number
from .claims import rests_on_fitted_sizes


def headline(reproduction: pd.DataFrame, settings: Settings) -> str:
    counts, fitted = reproduction["verdict"].value_counts(), rests_on_fitted_sizes(reproduction)
    agrees = reproduction["verdict"] == "agrees"
    text = (
        f"Under the {RECIPES[settings['recipe']].label} recipe, {agrees.sum()} of the "
        f"{len(reproduction)} published numbers agree with ours and "
        f"{counts.get('differs', 0)} differ"
    )
    text += f"; {counts['not run']} were not run." if "not run" in counts else "."
    if settings["recipe"] != "as_run":
        return text + " That recipe follows the paper's text, and no number rests on fitted sizes."
    return text + (
        f" That recipe departs from the paper's text in four places, and was inferred from the "
        f"published numbers. {fitted.sum()} of them rest on group sizes that were fitted to them, "
        f"and {(agrees & fitted).sum()} of those agree; of the other {(~fitted).sum()}, "
        f"{(agrees & ~fitted).sum()} agree."
    )


def tally(reproduction: pd.DataFrame) -> pd.DataFrame:
    """Verdicts and z values by where they are printed, with the fitted sizes counted apart."""
    fitted, where = rests_on_fitted_sizes(reproduction), reproduction["where"]
    parts = dict(
        tuple(reproduction.groupby(where.mask(fitted, where + ", fitted sizes"), sort=False))
    )
    parts["All simulated"] = reproduction[reproduction["unit"] == "per cent"]
    parts["All"] = reproduction
    return pd.DataFrame(
        {
            "Printed in": name,
            "Numbers": len(part),
            **{
                verdict.capitalize(): (part["verdict"] == verdict).sum()
                for verdict in ("agrees", "differs", "not run")
            },
            "RMS z": number((part["z"] ** 2).mean() ** 0.5, 2),
            "Largest |z|": number(part["z"].abs().max(), 2),
        }
        for name, part in parts.items()
    )


def findings(reproduction: pd.DataFrame) -> list[str]:
    z = reproduction.loc[reproduction["unit"] == "per cent", "z"].dropna()
    fixed = reproduction[reproduction["mc_error"] == 0]
    sentences = [
        f"The largest gap among the {len(fixed)} p-values that involve no chance is "
        f"{(fixed['computed'] - fixed['published']).abs().max():.5f}."
    ]
    if len(z):
        draws = int(reproduction.loc[z.index, "draws"].min())
        sentences.insert(
            0,
            f"Over the {len(z)} simulated numbers, at {draws:,} replications, z has a root mean "
            f"square of {root_mean_square(z):.2f}, where chance alone would give about 1, and "
            f"its largest size is {z.abs().max():.2f}.",
        )
        if draws < published.DRAWS:
            sentences.append(
                "With fewer replications than the paper's, agreement is easier to reach, and "
                "near 0% or 100% a single chance miss can count as a difference."
            )
    return sentences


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


def claim_findings(claims: pd.DataFrame) -> list[str]:
    counts = claims["finding"].value_counts()
    counted = "; ".join(f"{finding}, {count}" for finding, count in counts.items())
    sentences = [f"The {len(claims)} claims come out as follows: {counted}."]
    if (partial_claims := claims[claims["against"] > 0]).size:
        cells = "; ".join(
            f"“{row.claim}” ({row.against} of {row.cells})" for row in partial_claims.itertuples()
        )
        sentences.append(f"Some cells speak clearly against {cells}.")
        sentences.append(
            "The paper words its claims on power as general tendencies, so a cell against one "
            "marks its limit and is no error in the paper."
        )
    return sentences


def for_report(run: Run) -> dict[str, Any]:
    reproduction, checked = run.frame("reproduction"), run.frame("claims")
    return {
        "headline": headline(reproduction, run.settings),
        "tally": tally(reproduction),
        "verdict_findings": " ".join(findings(reproduction)),
        "claims": claims_table(checked),
        "claim_findings": claim_findings(checked),
    }
