"""The examples' p-values, as tables."""

import pandas as pd

from .. import TESTS, Settings, datasets, published
from ..settings.recipes import RECIPES
from .export import LATEX_TESTS, latex_table, tabular
from .text import listed, number, pvalue, with_error

_LABELS = {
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
IN_PROSE = {
    "t_max": "T_max",
    "l2_naive": "the naive L² test",
    "l2_bias_reduced": "the bias-reduced L² test",
    "l2_permutation": "the L² permutation test",
}


def papers_four(ours: pd.DataFrame, compared: bool) -> pd.DataFrame:
    """The paper's four p-values. If `compared`, the published ones follow in brackets."""
    both = published.beside(ours, published.real_data(), ["data", "interval"])
    shown = pd.DataFrame({"Data": map(datasets.title, both["data"], both["interval"])})
    for test, label in TESTS.items():
        shown[label] = both[test].map("{:.4f}".format)
        if compared:
            shown[label] += both[f"{test}_published"].map(" ({:.4f})".format)
    return shown


def decisions(pvalues: pd.Series, alpha: float, scope: str) -> str:
    """A sentence on which of the paper's four tests reject for a `scope` such as "ages 1 to 9"."""
    named = {f"{name} (p = {pvalue(pvalues[test])})": test for test, name in IN_PROSE.items()}
    rejecting = [name for name, test in named.items() if pvalues[test] <= alpha]
    others = [name for name in named if name not in rejecting]
    verdict = (
        f"is rejected by {listed(rejecting)}" if rejecting else f"is retained by {listed(others)}"
    )
    if rejecting and others:
        verdict += f", but not by {listed(others, 'or')}"
    return f"At the {100 * alpha:g}% level, equality of the covariances for {scope} {verdict}."


def every_calibration(tests: pd.DataFrame) -> pd.DataFrame:
    """Every p-value with its error, in a column for each data set or, if there is one, season."""
    cells: dict[str, dict[str, str]] = {}
    by_season = tests["interval"].nunique() > 1
    for row in tests.itertuples():
        heading = row.interval.capitalize() if by_season else datasets.TITLES[row.data]
        name = _LABELS.get(row.test, row.test)
        cells.setdefault(heading, {})[name] = with_error(row.pvalue, row.error, 4)
    return pd.DataFrame(cells).reset_index(names="Test")


def pairs_table(pairs: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Group": row.group_1,
            "Against": row.group_2,
            "Statistic": f"{row.statistic:.6g}",
            "p-value": with_error(row.pvalue, row.pvalue_error, 4),
            "Adjusted for all pairs": number(row.pvalue_holm, 4),
        }
        for row in pairs.itertuples()
    )


def table4_files(ours: pd.DataFrame, settings: Settings) -> dict[str, str]:
    rows, recipe = ours[["data", "interval", *TESTS]], RECIPES[settings["recipe"]]
    recentered = recipe.data_l2_test == "l2_permutation_recentered"
    run = {"resamples": settings["real_resamples"], "sup_method": recipe.sup_method}
    described = rows.assign(**run, l2_recentered=recentered)
    lines = [
        " & ".join([datasets.title(data, interval), *(f"{p:.4f}" for p in pvalues)]) + r" \\"
        for data, interval, *pvalues in rows.itertuples(index=False)
    ]
    caption = (
        f"P-values for the examples, from {settings['real_resamples']:,} "
        f"resamples under the {recipe.label} recipe, with T_max by {recipe.sup_method} and "
        f"$L^2_{{rp}}$ by {'re-centred' if recentered else 'plain'} permutation."
    )
    head = [rf"Data & {LATEX_TESTS} \\", r"\midrule"]
    return {
        "tables/table4.csv": described.to_csv(
            index=False, float_format="%.4f", lineterminator="\n"
        ),
        "tables/table4.tex": latex_table(caption, [tabular(head + lines, 4, 0.6)]),
    }
