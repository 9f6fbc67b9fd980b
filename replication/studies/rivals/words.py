"""Where each statistic wins, as tables and sentences."""

from typing import Any

import numpy as np
import pandas as pd

from ... import Settings, datasets
from ...montecarlo import is_liberal, share_error
from ...run import Run
from ...show.text import capitalised, listed, span
from . import frames
from .draws import CASES


def scale(settings: Settings) -> str:
    common = frames.scale(settings)
    draws, alpha = common["replications"], settings["alpha"]
    return (
        f"Each row has only {draws:,} data sets, with {common['resamples']:,} resamples each, so "
        f"the standard error is {100 * share_error(alpha, draws):.1f} points near the level and up "
        f"to {100 * share_error(0.5, draws):.1f} elsewhere."
    )


def _is_null(frame: pd.DataFrame) -> pd.Series:
    return frame["case"].str.startswith("Equal")


def leaders(frame: pd.DataFrame) -> dict[str, list[str]]:
    """For each case, the most powerful statistic and those within two standard errors of it."""
    found = {}
    for case, rows in frame[~_is_null(frame)].groupby("case", sort=False):
        best = rows.loc[rows["rate"].idxmax()]
        close = best["rate"] - rows["rate"] <= 2 * np.hypot(best["error"], rows["error"])
        found[case] = rows.loc[close, "statistic"].tolist()
    return found


def rates_table(frame: pd.DataFrame) -> pd.DataFrame:
    wide, best = frame.pivot_table("rate", "case", "statistic", sort=False), leaders(frame)
    table = wide.map("{:.1f}".format)
    table.insert(0, "ω", [f"{CASES[case]['omega'] or '–'}" for case in wide.index])
    table["Most powerful"] = [
        "a tie" if len(best.get(case, [])) == wide.shape[1] else ", ".join(best.get(case, []))
        for case in wide.index
    ]
    return table.reset_index(names="Case")


def findings(frame: pd.DataFrame, alpha: float) -> list[str]:
    best, names = leaders(frame), list(frame["statistic"].unique())
    telling = {case: some for case, some in best.items() if len(some) < len(names)}
    if not telling:
        return ["With so few data sets, no statistic is clearly more powerful than another."]
    wins = {name: [case for case in telling if name in telling[case]] for name in names}
    always = [name for name in names if len(wins[name]) == len(telling)]
    sentences = ["No statistic wins everywhere."] * (not always)
    alike: dict[tuple[str, ...], list[str]] = {}
    for name in sorted(names, key=lambda name: -len(wins[name])):
        alike.setdefault(tuple(wins[name]), []).append(name)
    for cases, some in alike.items():
        subject, s = capitalised(_named(some)), "s" * (len(some) == 1)
        shared = any(len(telling[case]) > len(some) for case in cases)
        if not cases:
            sentences.append(f"{subject} never clearly lead{s}.")
        else:
            sentences.append(f"{subject} lead{s}{f' or tie{s}' * shared} {_where(list(cases))}.")
    null = frame[_is_null(frame)]
    liberal = null.loc[is_liberal(null, alpha), "statistic"].unique().tolist()
    sizes = f"With equal covariances the statistics reject {span(null['rate'], 1)}% of the time"
    if liberal:
        return [*sentences, f"{sizes}; the power of {listed(liberal)} is partly false alarms."]
    return [*sentences, f"{sizes}, so none clearly owes its power to false alarms."]


def _named(names: list[str]) -> str:
    full = {"square root": "the square-root distance", "Procrustes": "the Procrustes distance"}
    if set(full) <= set(names):
        return listed([*(name for name in names if name not in full), "the two distances"])
    return listed([full.get(name, name) for name in names])


def _where(cases: list[str]) -> str:
    tables: dict[str, list[str]] = {}
    for case in cases:
        table, _, rho = case.partition(", ")
        tables.setdefault(table, []).append(rho)
    places = [
        "the quiet stretch" if not rhos[0] else table + f" at {rhos[0]}" * (len(rhos) == 1)
        for table, rhos in tables.items()
    ]
    return f"in {listed(places)}"


def data_table(on_data: pd.DataFrame) -> pd.DataFrame:
    wide = on_data.pivot_table("pvalue", "data", "statistic", sort=False).rename(datasets.TITLES)
    return wide.map("{:.3f}".format).reset_index(names="Data")


def data_findings(on_data: pd.DataFrame, alpha: float) -> list[str]:
    sentences, draws = [], on_data["resamples"].iloc[0]
    for data, rows in on_data.groupby("data", sort=False):
        finding = rows.loc[rows["pvalue"] <= alpha, "statistic"].tolist()
        said = f"a difference is found only by {_named(finding)}"
        if len(finding) in (0, len(rows)):
            said = f"{'every' if finding else 'no'} statistic finds a difference"
        sentences.append(f"In the {datasets.NOUNS[data]}, {said}.")
    error = share_error(alpha, draws)
    return [
        *sentences,
        f"With {draws:,} resamples, a p-value near the level has a standard error of {error:.3f}.",
    ]


def for_report(run: Run) -> dict[str, Any]:
    rates, on_data, alpha = run.frame("rivals"), run.frame("rivals_on_data"), run.settings["alpha"]
    return {
        "rivals_scale": scale(run.settings),
        "rivals": rates_table(rates),
        "rivals_findings": " ".join(findings(rates, alpha)),
        "rivals_on_data": data_table(on_data),
        "rivals_data_findings": " ".join(data_findings(on_data, alpha)),
    }
