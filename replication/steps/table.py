"""One of the paper's tables as CSV and LaTeX, and for a simulated one its power curves."""

from pathlib import Path

from ..files import write
from ..inputs import watch
from ..plots.simulations import power_curves
from ..run import Run
from ..show import examples, rates
from ..show.style import save
from ..studies import real_data, simulations
from . import label


def main(folder: str, table: str) -> None:
    watch.start()
    ready = ["temperature_tests"] if table == "table4" else []
    run = Run.of(folder, ready)
    if table == "table4":
        pvalues = real_data.paper_columns(run.recipe, run.frame("temperature_tests"))
        files = examples.table4_files(pvalues, run.settings)
    else:
        run.settings["tables"] = {table: run.settings["tables"][table]}
        rows = simulations.rates(run)
        save(power_curves(rows, run.settings["alpha"]), Path(folder, "figures", f"power_{table}"))
        layout = rates.lay_out(run.settings, rows)
        files = {f"tables/{table}.csv": rates.as_csv(layout)}
        files[f"tables/{table}.tex"] = rates.as_latex(layout)
    label.record(folder, f"{table}.tex", watch.seen(), ready)
    for name, text in files.items():
        write(Path(folder, name), text)
