"""Text against numbers: telling cells for each departure, as printed and as run."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from .. import TESTS, Settings, datasets, published
from ..cells import PAPER_TABLES, Cell, cells_of
from ..montecarlo import root_mean_square
from ..recipes import BUMP, CALIBRATION, RECENTRING, SIZES, Departure
from ..settings import paper_settings
from ..tasks import Job, Results, Task, pack
from . import real_data
from .verdict import Z_LIMIT

FRAMES = ("departures",)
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
# Data, interval, the published column, and its tests as printed and as run.
_EXAMPLES = {
    CALIBRATION: [("growth", "whole", "t_max", ("t_max_bootstrap", "t_max_permutation"))],
    RECENTRING: [
        ("temperature", interval, "l2_permutation", _L2_PAIR) for interval in datasets.SEASONS
    ],
}


def _cell_pairs(settings: Settings) -> Iterator[tuple[Departure, str, Cell, Cell]]:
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
            yield departure, test, printed, run


def _data_tasks(settings: Settings) -> Iterator[tuple[Departure, str, Task]]:
    for departure, examples in _EXAMPLES.items():
        for data, interval, column, tests in examples:
            times = MORE_RESAMPLES if data == "growth" else 1
            resamples = min(times * settings["real_resamples"], 1_000_000)
            yield (
                departure,
                column,
                real_data.task(data, interval, tests, resamples, settings["seed"]),
            )


def jobs(settings: Settings) -> list[Job]:
    cells = [
        task for *_, printed, run in _cell_pairs(settings) for task in printed.tasks() + run.tasks()
    ]
    return [
        Job("departures, real data", [task for *_, task in _data_tasks(settings)], "data"),
        *pack("departures", cells, settings["job_size"]),
    ]


def collect(settings: Settings, results: Results) -> dict[str, pd.DataFrame]:
    rows = []
    tables = published.simulations().set_index(published.CELL)
    for departure, test, printed, run in _cell_pairs(settings):
        place = (PAPER_TABLES[run.table], run.design.rho, run.sizes, run.design.omega)
        label = "Table {}, ρ = {:g}, {}, ω = {:g}".format(*place)
        shares = (cell.percentages(results)[test] for cell in (printed, run))
        theirs = tables.loc[place, test]
        rows.append(
            (departure.name, label, TESTS[test], "per cent", run.replications, theirs, *shares)
        )
    examples = published.real_data().set_index(["data", "interval"])
    for departure, column, task in _data_tasks(settings):
        data, interval, draws = (task.arguments[key] for key in ("data", "interval", "resamples"))
        label = datasets.TITLES[data] + f", {interval}" * (data == "temperature")
        pvalues = (results(task)[test]["pvalue"] for test in task.arguments["tests"])
        theirs = examples.loc[(data, interval), column]
        rows.append((departure.name, label, TESTS[column], "p-value", draws, theirs, *pvalues))
    columns = ["departure", "cell", "test", "unit", "draws", "published", "printed", "as_run"]
    frame = pd.DataFrame(rows, columns=columns)
    unit = frame["unit"].map({"per cent": 100, "p-value": 1})
    for recipe in ("printed", "as_run"):
        frame[f"z_{recipe}"] = published.z_score(
            frame[recipe] / unit, frame["draws"], frame["published"] / unit
        )
    return {"departures": frame}


def findings(frame: pd.DataFrame, departure: Departure) -> list[str]:
    rows = frame[frame["departure"] == departure.name]
    printed, as_run = rows["z_printed"], rows["z_as_run"]
    sentences = [
        f"Of these {len(rows)} numbers, {(printed.abs() > Z_LIMIT).sum()} differ from print when "
        f"computed as printed (root-mean-square z {root_mean_square(printed):.1f}), and "
        f"{(as_run.abs() > Z_LIMIT).sum()} when computed as run ({root_mean_square(as_run):.1f})."
    ]
    for row in rows[rows["cell"] == "Growth"].itertuples():
        error = (0.05 * 0.95 / row.draws) ** 0.5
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
