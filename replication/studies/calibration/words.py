"""The calibrations, as tables and sentences."""

from typing import Any

import pandas as pd

from ... import Settings
from ...run import Run
from ...settings import study_replications
from ...show.text import with_error
from ..real_data.words import calibrations
from .frames import SCORES

# Bradley's liberal criterion: a size of up to 1.5 times the level is tolerable.
TOLERABLE = 1.5


def rates_table(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Scores": SCORES[scores],
            "Sizes": sizes,
            "ω": f"{omega:g}",
            "Rate": "power" if omega else "size",
        }
        | {row.method.capitalize(): with_error(row.rate, row.error, 1) for row in rows.itertuples()}
        for (scores, sizes, omega), rows in frame.groupby(["scores", "sizes", "omega"], sort=False)
    )


def on_data(tests: pd.DataFrame) -> pd.DataFrame:
    return calibrations(
        tests[tests["test"].str.startswith("t_max") & (tests["interval"] == "whole")]
    )


def scale(settings: Settings) -> str:
    return (
        f"Each cell has {study_replications(settings):,} replications of {settings['resamples']:,} "
        f"resamples, on a grid of {settings['study_points']} points."
    )


def findings(frame: pd.DataFrame, alpha: float) -> list[str]:
    """For each law of the scores: the sizes, and the most powerful method that holds its level."""
    sentences = []
    for scores, rows in frame.groupby("scores", sort=False):
        sizes = rows[rows["omega"] == 0].groupby("method", sort=False)["rate"].agg(["min", "max"])
        power = rows[rows["omega"] != 0].groupby("method", sort=False)["rate"].mean()
        ranges = ", ".join(
            f"{method} {low:.1f}–{high:.1f}%" for method, low, high in sizes.itertuples()
        )
        sentences.append(f"With {SCORES[scores]} scores the sizes are: {ranges}.")
        valid = power[sizes["max"] <= 100 * TOLERABLE * alpha]
        bound = f"{100 * TOLERABLE * alpha:g}%"
        if valid.empty:
            sentences.append(f"No method stays within {bound} at these replications.")
        else:
            powers = ", ".join(
                f"{method} {rate:.0f}%"
                for method, rate in valid.sort_values(ascending=False).items()
            )
            sentences.append(f"Those that stay within {bound} have a mean power of: {powers}.")
    return sentences


ADVICE = (
    "Of these three, the permutation is the one for groups like the paper's: it needs no "
    "assumption on the tails, and the bootstrap gives up power. The parametric bootstrap is only "
    "for curves known to be Gaussian, because (2.14) takes the fourth moments from that "
    "assumption; for such curves the rotation test is exact at any size. For small groups, skewed "
    "curves or repeated subjects, use the robust calibration of the next study."
)


def for_report(run: Run) -> dict[str, Any]:
    rates = run.frame("calibration")
    return {
        "calibration_scale": scale(run.settings),
        "calibration": rates_table(rates),
        "calibration_findings": " ".join(findings(rates, run.settings["alpha"])),
        "calibration_on_data": on_data(run.frame("data_tests")),
        "advice": ADVICE,
    }
