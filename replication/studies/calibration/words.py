"""The calibrations, as tables and sentences."""

from typing import Any

import pandas as pd

from ... import SCORES, Settings
from ...montecarlo import is_liberal
from ...run import Run
from ...show.text import capitalised, listed, span, with_error
from ..real_data.words import calibrations

_NAMES = {
    "permutation": "the permutation",
    "bootstrap": "the bootstrap",
    "parametric": "the parametric bootstrap",
}


def rates_table(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {"Scores": SCORES[scores], "Groups": sizes, "ω": f"{omega:g}"}
        | {"Rate": "power" if omega else "size"}
        | {row.method.capitalize(): with_error(row.rate, row.error, 1) for row in rows.itertuples()}
        for (scores, sizes, omega), rows in frame.groupby(["scores", "sizes", "omega"], sort=False)
    )


def on_data(tests: pd.DataFrame) -> pd.DataFrame:
    return calibrations(
        tests[tests["test"].str.startswith("t_max") & (tests["interval"] == "whole")]
    )


def scale(frame: pd.DataFrame, settings: Settings) -> str:
    return (
        f"Each cell has {frame['replications'].iloc[0]:,} replications of "
        f"{settings['resamples']:,} resamples, on a grid of {settings['study_points']} points."
    )


def findings(frame: pd.DataFrame, alpha: float) -> list[str]:
    """For each law of the scores: which methods fail, and which of the rest is most powerful."""
    sentences = []
    for scores, rows in frame.groupby("scores", sort=False):
        null, power = rows[rows["omega"] == 0], rows[rows["omega"] != 0]
        failing = null.loc[is_liberal(null, alpha), "method"].unique().tolist()
        said = "no calibration clearly exceeds its level"
        if failing:
            sizes = span(null.loc[null["method"].isin(failing), "rate"], 0)
            names = listed([_NAMES[method] for method in failing])
            said = f"{names} fail{'s' * (len(failing) == 1)}, with sizes of {sizes}%"
        sentences.append(f"With {SCORES[scores]} scores, {said}.")
        means = power[~power["method"].isin(failing)].groupby("method")["rate"].mean()
        if len(means) > 1:
            (best, top), *others = means.sort_values(ascending=False).items()
            rest = listed([f"{rate:.0f}% for {_NAMES[method]}" for method, rate in others])
            sentences.append(
                f"{capitalised(_NAMES[best])} has a mean power of {top:.0f}%, against {rest}."
            )
    return sentences


def for_report(run: Run) -> dict[str, Any]:
    rates = run.frame("calibration")
    return {
        "calibration_scale": scale(rates, run.settings),
        "calibration": rates_table(rates),
        "calibration_findings": " ".join(findings(rates, run.settings["alpha"])),
        "calibration_on_data": on_data(run.frame("data_tests")),
    }
