"""Which sizes fit, as a table and as sentences."""

from typing import Any

import pandas as pd
from scipy.special import chdtri

from ...run import Run
from ...settings.recipes import PRINTED_MIDDLE_SIZES
from ...show.text import listed, number
from ...store.cell import label_of
from .frames import CELLS, TESTS

# The root-mean-square z that the true sizes would exceed once in a hundred searches.
FITS = (chdtri(len(CELLS), 0.01) / len(CELLS)) ** 0.5


def search_table(search: pd.DataFrame, fitted: list[int]) -> pd.DataFrame:
    notes = {label_of(fitted): "as run", label_of(PRINTED_MIDDLE_SIZES): "as printed"}
    return pd.DataFrame(
        {"Sizes": row.sizes, "": notes.get(row.sizes, "")}
        | {"RMS z, T_max": number(row.t_max, 2), "RMS z, L²": number(row.l2_permutation, 2)}
        | {"Fits": "yes" if max(row.t_max, row.l2_permutation) <= FITS else "no"}
        for row in search.itertuples()
    )


def findings(search: pd.DataFrame, fitted: list[int]) -> list[str]:
    rows, ours, printed = search.set_index("sizes"), *map(label_of, (fitted, PRINTED_MIDDLE_SIZES))
    fitting = rows.index[rows[TESTS].max(axis=1) <= FITS].tolist()
    if len(fitting) == len(rows):
        return ["With so few replications every candidate fits, so the search tells nothing."]
    sentences = [f"The printed sizes {'cannot be' if printed in fitting else 'are'} ruled out."]
    if not fitting:
        return [*sentences, f"So are the other {len(rows) - 1} candidates."]
    if fitting == [ours]:
        return [*sentences, f"Of the {len(rows)} candidates, only {ours} fits."]
    others = [sizes for sizes in fitting if sizes != ours]
    rivals = listed(others) if len(others) < 5 else f"{len(others)} other candidates"
    if ours not in fitting:
        return [*sentences, f"The sizes {ours} do not fit, unlike {rivals}."]
    return [
        *sentences,
        f"The sizes {ours} fit, but so do {rivals}, so they are one guess of several.",
    ]


def for_report(run: Run) -> dict[str, Any]:
    search, fitted = run.frame("size_search"), run.settings["fitted_sizes"]
    return {
        "size_search": search_table(search, fitted),
        "size_findings": " ".join(findings(search, fitted)),
        "size_replications": f"{search['replications'].iloc[0]:,}",
        "size_fits": f"{FITS:.2f}",
    }
