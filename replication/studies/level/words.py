"""The sizes and powers, as tables and sentences."""

from typing import Any

import pandas as pd

from ... import Settings
from ...montecarlo import TOLERABLE, share_error
from ...run import Run
from ...show.text import capitalised, listed, some_of
from ..real_data.words import robust_findings
from .frames import replications, resamples

METHODS = {name: name for name in ("permutation", "bootstrap", "robust", "standardised")}
METHODS["robust_l2"] = "robust L²"


def scale(settings: Settings) -> str:
    size, power = (replications(settings, measure) for measure in ("size", "power"))
    near, most = 100 * share_error(settings["alpha"], size), 100 * share_error(0.5, power)
    return (
        f"Each size comes from {size:,} data sets and each power from {power:,}, with "
        f"{resamples(settings):,} resamples. The Monte Carlo error is {near:.1f} points for "
        f"a size near the level, and at most {most:.1f} for a power."
    ) + " The rows for NOx were not run." * (not settings["nox"])


def wide(frame: pd.DataFrame, measure: str) -> pd.DataFrame:
    rows = frame[frame["measure"] == measure]
    return rows.pivot_table("rate", ["curves", "sizes"], "method", sort=False)[list(METHODS)]


def rates_table(frame: pd.DataFrame, measure: str) -> pd.DataFrame:
    table = wide(frame, measure).map("{:.1f}".format).rename(columns=METHODS).reset_index()
    return table.rename(columns={"sizes": "groups"}).rename(columns=capitalised)


def _worst(sizes: pd.Series) -> str:
    curves, groups = sizes.idxmax()
    return (
        f"{sizes.max():.{sizes.max() < 10:d}f}% ({curves}, in groups of {listed(groups.split())})"
    )


def headline(frame: pd.DataFrame, alpha: float) -> str:
    sizes = wide(frame, "size").query("curves in ['rain', 'temperature', 'NOx', 'growth']").max()
    return (
        "On small random groups of real curves, which cannot differ, T_max by permutation finds a "
        f"difference at the {100 * alpha:g}% level up to {sizes['permutation']:.0f}% of the time. "
        "With a robust calibration that we developed on those curves, it does so at most "
        f"{sizes['robust']:.0f}% of the time."
    )


def size_findings(frame: pd.DataFrame, alpha: float) -> list[str]:
    sizes, bound = wide(frame, "size"), 100 * TOLERABLE * alpha

    def failing(method: str) -> str:
        return some_of((sizes[method] > bound).sum(), len(sizes))

    return [
        f"The permutation rejects more than {bound:g}% of true null hypotheses in "
        f"{failing('permutation')} cases, and at worst {_worst(sizes['permutation'])}.",
        f"The bootstrap does so in {failing('bootstrap')}, and the robust test in "
        f"{failing('robust')}: its largest size is {_worst(sizes['robust'])}.",
        f"Standardised, it reaches {sizes['standardised'].max():.1f}%, and with the L² statistic "
        f"{sizes['robust_l2'].max():.1f}%.",
    ]


def power_findings(frame: pd.DataFrame) -> list[str]:
    power = wide(frame, "power").droplevel("sizes")
    tables = power[power.index.str.startswith("Table")]
    loss = (tables["permutation"] - tables["robust"]).mean()
    sentences = [
        f"On the paper's cells the robust test has {abs(loss):.1f} points "
        f"{'less' if loss >= 0 else 'more'} power than the permutation, on average."
    ]
    for curves, row in power.drop(tables.index).iterrows():
        said, best = (
            ("Told that the subjects are paired, it finds the difference", "robust")
            if "paired" in curves
            else ("Standardised, it finds the one in the quiet hours", "standardised")
        )
        sentences.append(
            f"{said} {row[best]:.0f}% of the time, against {row['permutation']:.0f}% for the "
            "permutation."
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
