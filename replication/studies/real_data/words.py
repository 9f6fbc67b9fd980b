"""The examples' p-values, as tables and sentences."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import SupResult

from ... import TESTS, Settings, datasets, published
from ...datasets import nox
from ...montecarlo import share_error
from ...run import Run
from ...settings.recipes import RECIPES
from ...show.export import LATEX_TESTS, latex_table, tabular
from ...show.text import called, capitalised, listed, say, table, with_error

LABELS = {
    **TESTS,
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


def _during(intervals: list[str]) -> str:
    seasons = [name for name in intervals if name != "whole"]
    parts = ["over the whole year"] if "whole" in intervals else []
    return " and ".join([*parts, f"in {listed(seasons)}"] if seasons else parts)


def findings(ours: pd.DataFrame, alpha: float) -> list[str]:
    """Which tests find a difference in one data set, and in which seasons."""
    outcomes: dict[tuple[str, ...], list[str]] = {}
    close, seasonal = [], ours["data"].iloc[0] == "temperature"
    for row in ours.to_dict("records"):
        outcomes.setdefault(tuple(t for t in TESTS if row[t] <= alpha), []).append(row["interval"])
        error = share_error(alpha, row["resamples"])
        when = f" {_during([row['interval']])}" * seasonal
        near = [test for test in ("l2_permutation", "t_max") if abs(row[test] - alpha) <= 2 * error]
        close += [TESTS[test] + when for test in near]
    sentences = []
    for tests, intervals in sorted(outcomes.items(), key=lambda item: -len(item[0])):
        who = "only " * (len(tests) < len(TESTS)) + called(tests) if tests else "no test"
        when = _during(intervals) if seasonal else f"at the {100 * alpha:g}% level"
        sentences.append(f"{capitalised(who)} find{'s' * (len(tests) < 2)} a difference {when}.")
    chance = f"For {listed(close)}, other resamples could change the decision."
    return sentences + [chance] * bool(close)


def conclude(run: Run, ours: pd.DataFrame, changed: list[str]) -> None:
    table(beside_print(ours, changed))
    edited = "Rows without brackets are not on the paper's curves: you changed them above."
    scale = f"The p-values have {run.settings['real_resamples']:,} resamples, under {run.recipe}."
    say(findings(ours, run.settings["alpha"]), scale, [edited] * bool(changed))


def robust_findings(tests: pd.DataFrame, alpha: float, sup_method: str) -> list[str]:
    """Which of the differences that the paper's T_max finds survive the robust calibration."""
    outcomes: dict[tuple[bool, bool], list[str]] = {}
    for (data, interval), rows in tests.groupby(["data", "interval"], sort=False):
        if "t_max_robust" not in (found := rows.set_index("test")).index:
            return []
        paper, robust = (found.loc[f"t_max_{name}"] for name in (sup_method, "robust"))
        season = "whole year's" if interval == "whole" else interval
        name = f"{season} " * (data == "temperature") + datasets.NOUNS[data]
        close = ", a close call" * int(abs(robust.pvalue - alpha) <= 2 * robust.error)
        key = (paper.pvalue <= alpha, robust.pvalue <= alpha)
        outcomes.setdefault(key, []).append(f"the {name} (p = {robust.pvalue:.2g}{close})")
    wordings = {
        (True, True): "Under the robust calibration, T_max still finds a difference in {}.",
        (False, True): "Only the robust calibration finds a difference in {}.",
        (True, False): "The evidence does not survive the robust calibration for {}.",
    }
    said = [text.format(listed(outcomes[key])) for key, text in wordings.items() if key in outcomes]
    return said or ["The robust calibration finds no difference either."]


def hidden_seasons(results: dict[str, SupResult], alpha: float) -> list[str]:
    """Why the map of the first interval can be blank in a season that rejects on its own."""
    whole, *_ = results.values()
    flagged, sentences = whole.pvalue_map() <= alpha, []
    for season, result in results.items():
        inside = np.isin(whole.grid, result.grid)
        blank = inside.sum() == len(result.grid) and not flagged[np.ix_(inside, inside)].any()
        if not (blank and result.pvalue <= alpha):
            continue
        if (factor := whole.critical_value(alpha) / result.critical_value(alpha)) > 1:
            sentences.append(
                f"The map is blank in {season}, though {season} alone rejects (p = "
                f"{result.pvalue:.2g}). The loudest days set the map's critical value, which is "
                f"{factor:,.{factor < 10:d}f} times that of {season} alone."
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
