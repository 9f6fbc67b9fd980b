"""The tables' jobs, and their rates as a frame."""

from itertools import groupby

import pandas as pd

from ... import TESTS, Settings, published
from ...montecarlo import TOLERABLE, share_error
from ...run import Run
from ...settings import paper_settings
from ...settings.tables import PAPER_TABLES, cells_of
from ...store.cell import label_of, tasks_of
from ...store.tasks import Job, pack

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


def collect(run: Run) -> dict[str, pd.DataFrame]:
    settings, results = run.settings, run.results(jobs(run.settings), "replications")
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
    return {"simulations": pd.DataFrame(rows, columns=_COLUMNS)}


def rows_of(simulations: pd.DataFrame, table: str) -> pd.DataFrame:
    return simulations[simulations["table"] == PAPER_TABLES.get(table, table)]


def comparable(settings: Settings, simulated: pd.DataFrame) -> pd.DataFrame:
    """The rows whose model and level are the paper's."""
    paper, shared = paper_settings(), PAPER_TABLES.keys() & settings["tables"]
    same = [PAPER_TABLES[one] for one in shared if _model(settings, one) == _model(paper, one)]
    return simulated[simulated["table"].isin(same)]


def _model(settings: Settings, table: str) -> list[object]:
    both = settings | settings["tables"][table]
    return [both[key] for key in ("q", "points", "alpha", "scheme", "scores")]


def beside_print(settings: Settings, rows: pd.DataFrame) -> pd.DataFrame:
    theirs = published.simulations()
    same = theirs["table"].isin(comparable(settings, rows)["table"])
    return published.beside(rows, theirs[same], published.CELL)


def off_level(rows: pd.DataFrame, alpha: float) -> tuple[list[str], list[str]]:
    """The tests whose mean size in a table is clearly too large, and clearly below the level."""
    null = rows[rows["omega"] == 0]
    sizes = null[list(TESTS)].mean() / 100
    slack = 2 * share_error(sizes, max(null["replications"].sum(), 1))
    too_large, small = sizes - slack > TOLERABLE * alpha, sizes + slack < 0.8 * alpha
    return sizes.index[too_large].tolist(), sizes.index[small].tolist()
