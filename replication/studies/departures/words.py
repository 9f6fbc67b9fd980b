"""The departures, as tables and sentences."""

from typing import Any

import pandas as pd

from ...montecarlo import root_mean_square, share_error
from ...published import Z_LIMIT
from ...run import Run
from ...settings.recipes import DEPARTURES, Departure
from ...show.text import number, say, table


def cells_table(frame: pd.DataFrame, which: Departure) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Cell": row.cell,
            "Test": row.test,
            "Published": number(row.published, digits := 4 if row.unit == "p-value" else 2),
            "As printed (z)": f"{number(row.printed, digits)} ({number(row.z_printed, 1)})",
            "As run (z)": f"{number(row.as_run, digits)} ({number(row.z_as_run, 1)})",
            "Draws": f"{row.draws:,}",
        }
        for row in frame[frame["departure"] == which.name].itertuples()
    )


def findings(frame: pd.DataFrame, departure: Departure) -> list[str]:
    rows = frame[frame["departure"] == departure.name]
    printed, as_run = rows["z_printed"], rows["z_as_run"]
    sentences = [
        f"Of these {len(rows)} numbers, {(printed.abs() > Z_LIMIT).sum()} differ from print when "
        f"computed as printed (root-mean-square z {root_mean_square(printed):.1f}), and "
        f"{(as_run.abs() > Z_LIMIT).sum()} when computed as run ({root_mean_square(as_run):.1f})."
    ]
    for row in rows[rows["cell"] == "Growth"].itertuples():
        error = share_error(0.05, row.draws)
        opposite = row.as_run + 2 * error < 0.05 < row.printed - 2 * error
        sentences.append(
            f"For the growth data the bootstrap gives p = {row.printed:.4f} and the permutation "
            f"p = {row.as_run:.4f}, each ± {error:.4f} from {row.draws:,} resamples: "
            + (
                "they fall on opposite sides of 5%, so the paper's conclusion there "
                "depends on the recipe."
                if opposite
                else "these resamples do not place them clearly on opposite sides of 5%."
            )
        )
    return sentences


def examine(cells: pd.DataFrame, departure: Departure) -> None:
    say("As printed:", departure.printed, "As run:", departure.as_run)
    table(cells_table(cells, departure))
    say(findings(cells, departure))
    say("Certain:", departure.certain, "Inferred:", departure.inferred)


def for_report(run: Run) -> dict[str, Any]:
    cells = run.frame("departures")
    tables = {at: cells_table(cells, one) for at, one in enumerate(DEPARTURES, 1)}
    return {
        "departures": [
            vars(one) | {"findings": " ".join(findings(cells, one))} for one in DEPARTURES
        ],
        "departure_cells": pd.concat(tables).droplevel(1).reset_index(names=""),
    }
