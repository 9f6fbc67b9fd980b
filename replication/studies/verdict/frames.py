"""A verdict on each of the 568 published numbers."""

import numpy as np
import pandas as pd

from .. import TESTS, Settings, published
from ..cells import PAPER_TABLES
from ..montecarlo import root_mean_square
from ..recipes import BUMP, CALIBRATION, RECENTRING, RECIPES, SIZES
from ..settings import paper_settings
from ..tasks import Job, Results
from . import claims, real_data, simulations

FRAMES = ("reproduction", "claims")
Z_LIMIT = 4
FIXED_TOLERANCE = 0.0001
_PRINTED_IN = {"temperature": "Table 4", "nox": "Section 4.2", "growth": "Section 4.3"}
_COLUMNS = [
    *("where", "rho", "sizes", "omega", "data", "interval", "test", "unit"),
    *("published", "computed", "mc_error", "z", "verdict", "departures", "sizes_used", "draws"),
]


def jobs(settings: Settings) -> list[Job]:
    return real_data.jobs(settings) + simulations.jobs(settings)


def collect(settings: Settings, results: Results) -> dict[str, pd.DataFrame]:
    frames = simulations.collect(settings, results) | real_data.collect(settings, results)
    reproduction = judge(settings, frames["simulations"], frames["real_data"])
    return {"reproduction": reproduction, "claims": claims.check(reproduction, settings["alpha"])}


def comparable(settings: Settings, simulated: pd.DataFrame) -> pd.DataFrame:
    """The rows whose model and level are the paper's."""
    paper = paper_settings()
    same = [
        number
        for table, number in PAPER_TABLES.items()
        if table in settings["tables"]
        and all(settings[key] == paper[key] for key in ("q", "points", "alpha"))
        and all(
            settings["tables"][table][key] == paper["tables"][table][key]
            for key in ("scheme", "scores")
        )
    ]
    return simulated[simulated["table"].isin(same)]


def judge(settings: Settings, simulated: pd.DataFrame, observed: pd.DataFrame) -> pd.DataFrame:
    ours = comparable(settings, simulated).astype(
        {"rho": float, "omega": float, "table": str, "sizes": str}
    )
    cells = _side_by_side(published.simulations(), ours, published.CELL, "replications")
    cells = cells.assign(where="Table " + cells["table"], unit="per cent")
    pvalues = _side_by_side(published.real_data(), observed, ["data", "interval"], "resamples")
    pvalues = pvalues.assign(where=pvalues["data"].map(_PRINTED_IN), unit="p-value")
    rows = pd.concat([cells, pvalues], ignore_index=True)

    run = rows["computed"].notna()
    fixed = (rows["unit"] == "p-value") & rows["test"].isin(["l2_naive", "l2_bias_reduced"])
    unit, gap = np.where(rows["unit"] == "per cent", 100, 1), rows["computed"] - rows["published"]
    error = unit * published.gap_error(
        rows["computed"] / unit, rows["draws"], rows["published"] / unit
    )
    rows["mc_error"] = error.mask(fixed & run, 0)
    rows["z"] = (gap / error).mask(fixed)
    agrees = np.where(fixed, gap.abs() <= FIXED_TOLERANCE, rows["z"].abs() <= Z_LIMIT)
    rows["verdict"] = np.select([~run, agrees], ["not run", "agrees"], "differs")
    rows["departures"] = _departures(rows).where(run & (settings["recipe"] == "as_run"), "none")
    rows["draws"] = rows["draws"].mask(fixed).astype("Int64")
    return rows[_COLUMNS]


def _side_by_side(
    theirs: pd.DataFrame, ours: pd.DataFrame, keys: list[str], draws: str
) -> pd.DataFrame:
    tests = list(TESTS)
    theirs = theirs.melt(keys, tests, "test", "published", ignore_index=False).sort_index(
        kind="stable"
    )
    ours = ours.rename(columns={draws: "draws"}).melt(
        [*keys, "sizes_used", "draws"], tests, "test", "computed"
    )
    both = theirs.merge(ours, how="left", on=[*keys, "test"])
    return both.astype({"computed": float, "draws": float})


def _departures(rows: pd.DataFrame) -> pd.Series:
    simulated = rows["unit"] == "per cent"
    rests_on = pd.DataFrame(
        {
            CALIBRATION.name: rows["test"] == "t_max",
            BUMP.name: (rows["where"] == "Table 3") & (rows["omega"] != 0),
            SIZES.name: simulated & (rows["sizes"] != rows["sizes_used"]),
            RECENTRING.name: ~simulated & (rows["test"] == "l2_permutation"),
        }
    )
    return rests_on.apply(lambda row: "; ".join(row.index[row]) or "none", axis=1)


def rests_on_fitted_sizes(reproduction: pd.DataFrame) -> pd.Series:
    return reproduction["departures"].str.contains(SIZES.name)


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
            "RMS z": np.sqrt((part["z"] ** 2).mean()),
            "Largest |z|": part["z"].abs().max(),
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
