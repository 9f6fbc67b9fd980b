"""Tables 1-3, and any table that a reader adds."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from .. import TESTS, Settings
from ..settings.tables import PAPER_TABLES, cells_of
from ..store.cell import label_of, tasks_of
from ..store.tasks import Job, Results
from . import Result

if TYPE_CHECKING:
    from ..run import Run

_COLUMNS = [
    *("table", "rho", "sizes", "omega", *TESTS),
    *("sizes_used", "replications", "resamples", "scheme", "scores", "sup_method"),
]


def table_job(settings: Settings, table: str) -> Job:
    return Job(table, tasks_of(cells_of(settings, table)), "table")


def jobs(settings: Settings) -> list[Job]:
    return [table_job(settings, table) for table in settings["tables"]]


def rates(run: Run) -> pd.DataFrame:
    return as_frame(run.settings, run.results(jobs(run.settings), "replications"))


def as_frame(settings: Settings, results: Results) -> pd.DataFrame:
    rows = [
        (
            *(PAPER_TABLES.get(table, table), cell.design.rho, cell.sizes, cell.design.omega),
            *cell.percentages(results).values(),
            *(label_of(cell.design.sizes), cell.replications, cell.resamples),
            *(cell.design.scheme, cell.design.scores, cell.sup_method),
        )
        for table in settings["tables"]
        for cell in cells_of(settings, table)
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


def rows_of(simulations: pd.DataFrame, table: str) -> pd.DataFrame:
    return simulations[simulations["table"] == PAPER_TABLES.get(table, table)]


RESULTS = (Result("simulations", rates, jobs),)
