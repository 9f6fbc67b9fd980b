"""The departures, as tables and sentences."""

from typing import Any

import pandas as pd

from ...montecarlo import share_error
from ...published import Z_LIMIT
from ...run import Run
from ...settings.recipes import BUMP, CALIBRATION, DEPARTURES, RECENTRING, SIZES
from ...show.text import number, say, some_of, table

_SUBJECTS = {
    CALIBRATION: ("The permutation matches", "the bootstrap"),
    BUMP: ("The narrow bump matches", "the printed one"),
    SIZES: ("The fitted sizes match", "the printed ones"),
    RECENTRING: ("The re-centred test matches", "the plain one"),
}


def cells_table(frame: pd.DataFrame, which: str) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Cell": row.cell,
            "Test": row.test,
            "Published": number(row.published, digits := 4 if row.unit == "p-value" else 2),
            "Undone (z)": f"{number(row.printed, digits)} ({number(row.z_printed, 1)})",
            "As run (z)": f"{number(row.as_run, digits)} ({number(row.z_as_run, 1)})",
            "Draws": f"{row.draws:,}",
        }
        for row in frame[frame["departure"] == which].itertuples()
    )


def findings(frame: pd.DataFrame, departure: str) -> list[str]:
    rows = frame[frame["departure"] == departure]
    printed, as_run = ((rows[f"z_{name}"].abs() <= Z_LIMIT).sum() for name in ("printed", "as_run"))
    with_it, without = _SUBJECTS[departure]
    fewer = "only " * bool(0 < printed < as_run) + str(printed or "none")
    fewer = "all" if printed == len(rows) else fewer
    sentences = [f"{with_it} {some_of(as_run, len(rows))} numbers tried, and {without} {fewer}."]
    if printed == as_run == len(rows):
        sentences = ["With so few draws, these numbers agree with print either way."]
    for row in rows[rows["cell"] == "Growth"].itertuples():
        error = share_error(0.05, row.draws)
        opposite = row.as_run + 2 * error < 0.05 < row.printed - 2 * error
        lead = "The choice" if opposite else "These resamples do not show that the choice"
        sentences.append(
            f"{lead} decides the growth example, where the permutation gives p = {row.as_run:.4f} "
            f"and the bootstrap {row.printed:.4f}, each ± {error:.4f}."
        )
    return sentences


def examine(cells: pd.DataFrame, departure: str) -> None:
    say(findings(cells, departure))
    table(cells_table(cells, departure))


def for_report(run: Run) -> dict[str, Any]:
    cells = run.frame("departures")
    tables = {at: cells_table(cells, one) for at, one in enumerate(DEPARTURES, 1)}
    return {
        "departure_findings": [" ".join(findings(cells, one)) for one in DEPARTURES],
        "departure_cells": pd.concat(tables).droplevel(1).reset_index(names="No."),
    }
