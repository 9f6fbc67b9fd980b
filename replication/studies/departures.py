"""Cells that tell the recipes apart, with one departure from the text undone at a time."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from .. import TESTS, Settings, datasets, published
from ..cell import Cell, label_of, rates_of
from ..settings import paper_settings
from ..settings.recipes import BUMP, CALIBRATION, RECENTRING, SIZES
from ..settings.tables import PAPER_TABLES, cells_of
from . import Run, Task, result
from .real_data import one_test

# The growth p-values lie about 0.005 to either side of 5%, which takes many resamples to show.
MORE_RESAMPLES = 20
# Table, rho, printed sizes, omega, and the test that the departure moves.
_CELLS = {
    CALIBRATION: [
        ("table1", 0.5, "20 30 30", 0, "t_max"),
        ("table1", 0.3, "20 30 30", 1.2, "t_max"),
        ("table2", 0.3, "20 30 30", 0, "t_max"),
        ("table2", 0.3, "20 30 30", 2, "t_max"),
    ],
    BUMP: [
        ("table3", 0.1, "20 30 30", 0.21, "t_max"),
        ("table3", 0.3, "30 40 50", 0.11, "t_max"),
        ("table3", 0.5, "80 70 100", 0.1, "t_max"),
    ],
    SIZES: [
        ("table1", 0.1, "30 40 50", 1.6, "t_max"),
        ("table1", 0.5, "30 40 50", 0.6, "t_max"),
        ("table2", 0.1, "30 40 50", 2.2, "t_max"),
        ("table2", 0.3, "30 40 50", 1.2, "l2_permutation"),
        ("table2", 0.5, "30 40 50", 0.9, "t_max"),
    ],
}
_L2_PAIR = ("l2_permutation", "l2_permutation_recentered")
# Data, interval, the published column, and its tests by the text and as reconstructed.
_EXAMPLES = {
    CALIBRATION: [("growth", "whole", "t_max", ("t_max_bootstrap", "t_max_permutation"))],
    RECENTRING: [
        ("temperature", interval, "l2_permutation", _L2_PAIR) for interval in datasets.SEASONS
    ],
}


def _cell_pairs(settings: Settings) -> Iterator[tuple[str, str, str, Cell, Cell]]:
    """Always the paper's model, with one departure undone at a time."""
    paper = paper_settings() | {key: settings[key] for key in ("seed", "fitted_sizes")}
    paper["replications"] = min(settings["replications"], published.DRAWS)
    tables = {table: cells_of(paper, table) for table in paper["tables"]}
    for departure, places in _CELLS.items():
        for table, *place, test in places:
            run = next(c for c in tables[table] if [c.design.rho, c.sizes, c.design.omega] == place)
            printed_sizes = [int(size) for size in run.sizes.split()]
            printed = {
                CALIBRATION: replace(run, sup_method="bootstrap"),
                BUMP: replace(run, design=replace(run.design, scheme="printed_bump")),
                SIZES: replace(run, design=replace(run.design, sizes=printed_sizes)),
            }[departure]
            yield departure, table, test, printed, run


def pvalues(data: str, interval: str, tests: list[str], resamples: int, seed: int) -> list[float]:
    curves = datasets.load(data, interval)
    return [one_test(curves, test, data, interval, resamples, seed).pvalue for test in tests]


def _data_tasks(settings: Settings) -> Iterator[tuple[str, str, Task]]:
    for departure, examples in _EXAMPLES.items():
        for data, interval, column, tests in examples:
            times = MORE_RESAMPLES if data == "growth" else 1
            resamples = min(times * settings["real_resamples"], 1_000_000)
            arguments: Settings = {"data": data, "interval": interval, "tests": tests}
            arguments |= {"resamples": resamples, "seed": settings["seed"]}
            yield departure, column, Task(pvalues, arguments, resamples / 5e4)


@result
def departures(source: Run) -> pd.DataFrame:
    pairs, on_data = list(_cell_pairs(source.settings)), list(_data_tasks(source.settings))
    found = source.compute(task for *_, task in on_data)
    cells = [cell for *_, printed, run in pairs for cell in (printed, run)]
    rates, rows = dict(zip(cells, rates_of(source, cells), strict=True)), []
    tables = published.simulations().set_index(published.CELL)
    for departure, table, test, printed, run in pairs:
        place = (PAPER_TABLES[table], run.design.rho, run.sizes, run.design.omega)
        label = "Table {}, ρ = {:g}, {}, ω = {:g}".format(*place)
        shares = (rates[cell][test] for cell in (printed, run))
        theirs = tables.loc[place, test]
        rows.append((departure, label, TESTS[test], "per cent", run.replications, theirs, *shares))
    examples = published.real_data().set_index(["data", "interval"])
    for (departure, column, task), both in zip(on_data, found, strict=True):
        data, interval, draws = (task.arguments[key] for key in ("data", "interval", "resamples"))
        label = datasets.title(data, interval)
        theirs = examples.loc[(data, interval), column]
        rows.append((departure, label, TESTS[column], "p-value", draws, theirs, *both))
    columns = ["departure", "cell", "test", "unit", "draws", "published", "printed", "as_run"]
    frame = pd.DataFrame(rows, columns=columns)
    unit = frame["unit"].map({"per cent": 100, "p-value": 1})
    for recipe in ("printed", "as_run"):
        frame[f"z_{recipe}"] = published.z_score(
            frame[recipe] / unit, frame["draws"], frame["published"] / unit
        )
    sizes = pd.Series([label_of(run.design.sizes) for *_, run in pairs])
    return frame.assign(as_run_sizes=sizes)
