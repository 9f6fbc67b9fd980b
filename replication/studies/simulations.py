"""Tables 1-3, and any table that a reader adds."""

from itertools import groupby

import pandas as pd

from .. import TESTS, Settings
from ..run import Run
from ..settings.tables import PAPER_TABLES, cells_of
from ..store.cell import label_of, tasks_of
from ..store.tasks import Job, Results, pack
from . import Result

_COLUMNS = [
    *("table", "rho", "sizes", "omega", *TESTS),
    *("sizes_used", "replications", "resamples", "scheme", "scores", "sup_method"),
]


def table_jobs(settings: Settings, table: str) -> list[Job]:
    cells = cells_of(settings, table)
    is_small = len(cells) * settings["replications"] <= settings["job_size"] // 10
    parts = groupby(cells, lambda cell: table if is_small else f"{table}, rho {cell.design.rho:g}")
    return [
        job
        for label, part in parts
        for job in pack(label, tasks_of(part), settings["job_size"], "table")
    ]


def jobs(settings: Settings) -> list[Job]:
    return [job for table in settings["tables"] for job in table_jobs(settings, table)]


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
