"""One simulation table as CSV and LaTeX, and its power curves."""

from pathlib import Path

from ..run import Run
from ..show.style import save
from ..studies.simulations import collect, tables
from ..studies.simulations.plots import power_curves


def main(folder: str, table: str) -> None:
    run = Run.of(folder, export=True)
    run.settings["tables"] = {table: run.settings["tables"][table]}
    rows = collect(run)["simulations"]
    layout = tables.lay_out(run.settings, rows, table)
    run.export({f"tables/{table}.csv": tables.as_csv(layout)})
    run.export({f"tables/{table}.tex": tables.as_latex(layout)})
    save(power_curves(rows, run.settings["alpha"]), Path(folder, "figures", f"power_{table}"))
