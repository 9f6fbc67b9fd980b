"""One simulation table as CSV and LaTeX, and its power curves."""

from pathlib import Path

from .. import tables
from ..files import read_json, write
from ..plots.power import power_curves
from ..plots.style import save
from ..studies import simulations
from .collect import stored_results


def main(folder: str, table: str) -> None:
    settings = read_json(Path(folder, "settings.json"))
    settings["tables"] = {table: settings["tables"][table]}
    rows = simulations.collect(settings, stored_results(settings, simulations))["simulations"]
    layout = tables.lay_out(settings, rows, table)
    write(Path(folder, "tables", f"{table}.csv"), tables.as_csv(layout))
    write(Path(folder, "tables", f"{table}.tex"), tables.as_latex(layout))
    save(power_curves(rows, settings["alpha"]), Path(folder, "figures", f"power_{table}"))
