"""The examples' p-values, as tables and sentences."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from ... import TESTS, Settings, datasets, published
from ...datasets import nox
from ...montecarlo import share_error
from ...run import Run
from ...settings.recipes import CALIBRATION, RECENTRING, RECIPES, recipe_notes
from ...show.export import LATEX_TESTS, latex_table, tabular
from ...show.text import listed, say, with_error

LABELS = {
    "l2_naive": "L² naive",
    "l2_bias_reduced": "L² bias-reduced",
    "l2_permutation": "L² permutation",
    "l2_permutation_recentered": "L² permutation, re-centred",
    "l2_robust": "L² robust",
    "t_max_permutation": "T_max permutation",
    "t_max_bootstrap": "T_max bootstrap",
    "t_max_parametric": "T_max parametric",
    "t_max_rotation": "T_max rotation",
    "t_max_robust": "T_max robust",
    "t_max_standardised": "T_max robust, standardised",
}


def beside_print(ours: pd.DataFrame, changed: Iterable[str] = ()) -> pd.DataFrame:
    """Our p-values, with the published ones in brackets but for intervals that were `changed`."""
    theirs = published.real_data()
    both = published.beside(ours, theirs[~theirs["interval"].isin(changed)], ["data", "interval"])
    columns = {
        label: [
            f"{mine:.4f}" + f" ({printed:.4f})" * pd.notna(printed)
            for mine, printed in both[[test, f"{test}_print"]].values
        ]
        for test, label in TESTS.items()
    }
    return pd.DataFrame({"Data": map(datasets.title, both["data"], both["interval"])} | columns)


def calibrations(tests: pd.DataFrame) -> pd.DataFrame:
    """Every p-value with its error, in a column for each data set or, if there is one, season."""
    cells: dict[str, dict[str, str]] = {}
    by_season = tests["interval"].nunique() > 1
    for row in tests.itertuples():
        heading = row.interval.capitalize() if by_season else datasets.TITLES[row.data]
        name = LABELS.get(row.test, row.test)
        cells.setdefault(heading, {})[name] = with_error(row.pvalue, row.error, 4)
    return pd.DataFrame(cells).reset_index(names="Test")


def findings(ours: pd.DataFrame, alpha: float) -> list[str]:
    """Which tests reject, in words."""
    sentences = []
    for row in ours.to_dict("records"):
        rejecting = [label for test, label in TESTS.items() if row[test] <= alpha]
        if len(rejecting) in (0, len(TESTS)):
            said = "all four tests reject" if rejecting else "no test rejects"
        else:
            said = f"only {listed(rejecting)} reject{'s' * (len(rejecting) == 1)}"
        when = "Over the whole year" if row["interval"] == "whole" else f"In {row['interval']}"
        lead = when if row["data"] == "temperature" else f"At the {100 * alpha:g}% level"
        error = share_error(alpha, row["resamples"])
        close = [TESTS[t] for t in ("l2_permutation", "t_max") if abs(row[t] - alpha) <= 2 * error]
        caveat = f"; for {listed(close)} the decision is within Monte Carlo error" * bool(close)
        sentences.append(f"{lead}, {said}{caveat}.")
    return sentences


def conclude(run: Run, ours: pd.DataFrame) -> None:
    scale = (
        f"From {run.settings['real_resamples']:,} resamples, under the {run.recipe.label} recipe."
    )
    say(scale, findings(ours, run.settings["alpha"]))
    say(recipe_notes(run.settings["recipe"], CALIBRATION, RECENTRING))


def robust_findings(tests: pd.DataFrame, alpha: float, sup_method: str) -> list[str]:
    """Whether each decision of the paper's T_max survives the robust calibration."""
    sentences = []
    for (data, interval), rows in tests.groupby(["data", "interval"], sort=False):
        if "t_max_robust" not in (found := rows.set_index("test")).index:
            continue
        paper, robust = (found.loc[f"t_max_{name}"] for name in (sup_method, "robust"))
        said = {
            (True, True): "the difference survives the robust calibration",
            (True, False): "the difference does not survive the robust calibration",
            (False, True): "only the robust calibration finds a difference",
            (False, False): "the robust calibration finds no difference either",
        }[paper.pvalue <= alpha, robust.pvalue <= alpha]
        close = ", a decision within Monte Carlo error" * int(
            abs(robust.pvalue - alpha) <= 2 * robust.error
        )
        sentences.append(
            f"{datasets.title(data, interval)}: {said} (p = {robust.pvalue:.3f} against "
            f"{paper.pvalue:.3f}{close})."
        )
    return sentences


def table4_files(ours: pd.DataFrame, settings: Settings) -> dict[str, str]:
    rows = ours[["interval", *TESTS]]
    lines = [
        " & ".join([interval.capitalize(), *(f"{p:.4f}" for p in pvalues)]) + r" \\"
        for interval, *pvalues in rows.itertuples(index=False)
    ]
    caption = (
        f"P-values for the Canadian temperature data, from {settings['real_resamples']:,} "
        f"resamples under the {RECIPES[settings['recipe']].label} recipe."
    )
    head = [rf"$\mathcal{{T}}$ & {LATEX_TESTS} \\", r"\midrule"]
    return {
        "tables/table4.csv": rows.to_csv(index=False, float_format="%.4f", lineterminator="\n"),
        "tables/table4.tex": latex_table(caption, [tabular(head + lines, 4, 0.6)]),
    }


def for_report(run: Run) -> dict[str, Any]:
    ours, alpha = run.frame("real_data"), run.settings["alpha"]
    return {
        "nox_not_run": "" if run.settings["nox"] else nox.NOT_RUN,
        "real_resamples": f"{run.settings['real_resamples']:,}",
        "table4": beside_print(ours[ours["data"] == "temperature"]),
        "other_examples": beside_print(ours[ours["data"] != "temperature"]),
        "example_findings": {
            data: " ".join(findings(rows, alpha)) for data, rows in ours.groupby("data")
        },
    }
