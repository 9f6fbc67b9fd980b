"""The sizes and powers, as tables and sentences."""

from typing import Any

import pandas as pd

from ... import Settings
from ...montecarlo import share_error
from ...run import Run
from ...settings import study_replications
from ...show.text import listed
from ..calibration.words import TOLERABLE
from ..real_data.words import robust_findings
from .frames import resamples

METHODS = {
    "permutation": "permutation",
    "bootstrap": "bootstrap",
    "robust": "robust",
    "standardised": "standardised",
    "robust_l2": "robust L²",
}


def scale(settings: Settings) -> str:
    draws, alpha = study_replications(settings), settings["alpha"]
    return (
        f"Each row has {draws:,} data sets and {resamples(settings):,} resamples for each test. "
        f"The Monte Carlo error is {100 * share_error(alpha, draws):.1f} points near the level of "
        f"{100 * alpha:g}%, and at most {100 * share_error(0.5, draws):.1f}."
    ) + " The rows for NOx were not run." * (not settings["nox"])


def wide(frame: pd.DataFrame, measure: str) -> pd.DataFrame:
    rows = frame[frame["measure"] == measure]
    return rows.pivot_table("rate", ["curves", "sizes"], "method", sort=False)[list(METHODS)]


def rates_table(frame: pd.DataFrame, measure: str) -> pd.DataFrame:
    table = wide(frame, measure).map("{:.1f}".format).rename(columns=METHODS).reset_index()
    return table.rename(columns=lambda name: name[0].upper() + name[1:])


def size_findings(frame: pd.DataFrame, alpha: float) -> list[str]:
    sizes, bound, sentences = wide(frame, "size"), 100 * TOLERABLE * alpha, []
    for method, name in METHODS.items():
        (curves, groups), failing = sizes[method].idxmax(), int((sizes[method] > bound).sum())
        count = {0: "none", len(sizes): "all"}.get(failing, failing)
        sentences.append(
            f"The {name} test exceeds {bound:g}% in {count} of the {len(sizes)} cases, and at "
            f"worst rejects {sizes[method].max():.1f}% ({curves}, sizes {groups})."
        )
    return sentences


def power_findings(frame: pd.DataFrame) -> list[str]:
    power = wide(frame, "power").droplevel("sizes")
    tables = power[power.index.str.startswith("Table")]
    changes = [f"{gap:+.1f}".replace("-", "−") for gap in tables["robust"] - tables["permutation"]]
    sentences = [
        f"On the paper's cells, going from the permutation to the robust test changes the power by "
        f"{listed(changes)} points."
    ]
    for curves, row in power.drop(tables.index).iterrows():
        case, best = (
            ("paired subjects", "robust") if "paired" in curves else ("quiet hours", "standardised")
        )
        sentences.append(
            f"In the row of {case}, the {best} test finds the difference {row[best]:.0f}% of the "
            f"time, and the permutation {row['permutation']:.0f}%."
        )
    return sentences


def examples(run: Run) -> list[str]:
    return robust_findings(run.frame("data_tests"), run.settings["alpha"], run.recipe.sup_method)


def for_report(run: Run) -> dict[str, Any]:
    frame = run.frame("level")
    return {
        "level_scale": scale(run.settings),
        "level_sizes": rates_table(frame, "size"),
        "level_size_findings": " ".join(size_findings(frame, run.settings["alpha"])),
        "level_powers": rates_table(frame, "power"),
        "level_power_findings": " ".join(power_findings(frame)),
        "level_examples": " ".join(examples(run)),
    }
