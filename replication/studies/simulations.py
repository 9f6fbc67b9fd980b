"""Tables 1-3, and any table that a reader adds."""

from collections.abc import Iterable

import pandas as pd

from .. import TESTS, Settings
from ..cell import label_of, rates_of
from ..settings.tables import PAPER_TABLES, cells_of
from . import Run, result

_COLUMNS = [
    *("table", "rho", "sizes", "omega", *TESTS),
    *("sizes_used", "replications", "resamples", "scheme", "scores", "sup_method"),
]


@result
def simulations(run: Run) -> pd.DataFrame:
    return rates_in(run, run.settings, run.settings["tables"])


def rates_in(run: Run, settings: Settings, tables: Iterable[str]) -> pd.DataFrame:
    """A row for each cell of these tables, at settings that need not be the run's."""
    places = [(table, cell) for table in tables for cell in cells_of(settings, table)]
    found = rates_of(run, [cell for _, cell in places])
    rows = [
        (
            *(PAPER_TABLES.get(table, table), cell.design.rho, cell.sizes, cell.design.omega),
            *rates.values(),
            *(label_of(cell.design.sizes), cell.replications, cell.resamples),
            *(cell.design.scheme, cell.design.scores, cell.sup_method),
        )
        for (table, cell), rates in zip(places, found, strict=True)
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


def rows_of(simulated: pd.DataFrame, table: str) -> pd.DataFrame:
    return simulated[simulated["table"] == PAPER_TABLES.get(table, table)]
