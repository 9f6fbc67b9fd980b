"""One of the paper's tables as CSV and LaTeX, and for a simulated one its power curves."""

from pathlib import Path

from ..files import write
from ..plots.simulations import power_curves
from ..run import Run
from ..show import examples, rates
from ..show.style import save
from ..studies import simulations


def main(folder: str, table: str) -> None:
    run = Run.building(folder)
    if table == "table4":
        files = examples.table4_files(run.frame("real_data"), run.settings)
    else:
        rows = simulations.rates_in(run, run.settings, [table])
        save(power_curves(rows, run.settings["alpha"]), Path(folder, "figures", f"power_{table}"))
        layout = rates.lay_out(run.settings, rows)
        files = {f"tables/{table}.csv": rates.as_csv(layout)}
        files[f"tables/{table}.tex"] = rates.as_latex(layout)
    for name, text in files.items():
        write(Path(folder, name), text)
