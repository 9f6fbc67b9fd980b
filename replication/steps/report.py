"""Typeset the report. Every number in it comes through here, from a run's results."""

import json
import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from .. import ROOT, datasets, nox, tables, views
from ..cells import label_of
from ..display import is_numeric
from ..files import write
from ..recipes import DEPARTURES
from ..run import Run
from ..settings import describe_changes
from ..studies import (
    calibration,
    claims,
    departures,
    real_data,
    simulation_findings,
    simulations,
    theorem_findings,
    verdict,
)
from .plan import PACKAGES


def main(folder: str) -> None:
    run = Run(folder)
    content = _front(run) | _simulations(run) | _examples(run) | _verdicts(run) | _theory(run)
    inputs = {"content": json.dumps(content), "figures": f"/{folder}/figures"}
    # Typst's own fonts only, so that the pages are the same on any machine.
    pdf = typst.compile(
        "paper/paper.typ", root=str(ROOT), sys_inputs=inputs, ignore_system_fonts=True
    )
    write(Path(folder, "paper.pdf"), pdf)


def _table(frame: pd.DataFrame) -> dict[str, Any]:
    return {
        "head": list(frame.columns),
        "rows": [[str(cell) for cell in row] for row in frame.itertuples(index=False)],
        "numeric": [is_numeric(frame[name]) for name in frame],
    }


def _front(run: Run) -> dict[str, Any]:
    settings = run.settings
    shown = {
        "Seed": settings["seed"],
        "Recipe": run.recipe.label,
        "Level": f"{run.alpha:g}",
        "Replications for each cell": f"{settings['replications']:,}",
        "Resamples for each replication": f"{settings['resamples']:,}",
        "Resamples for the real data": f"{settings['real_resamples']:,}",
        "Basis functions, grid points": f"{settings['q']}, {settings['points']}",
        "Fitted sizes": label_of(settings["fitted_sizes"]),
    }
    versions = [f"{name} {version(name)}" for name in PACKAGES]
    return {
        "recipe": run.recipe.label,
        "settings": _table(pd.DataFrame(shown.items(), columns=["Setting", "Value"])),
        "changes": describe_changes(settings),
        "versions": ", ".join([f"Python {platform.python_version()}", *versions]),
        "model": {"q": settings["q"], "points": settings["points"]},
        "fitted_sizes": label_of(settings["fitted_sizes"]),
    }


def _simulations(run: Run) -> dict[str, Any]:
    simulated, laid_out = run.frame("simulations"), []
    for name in run.settings["tables"]:
        layout = tables.lay_out(run.settings, simulated, name)
        findings = simulation_findings.describe(run.settings, simulations.rows_of(simulated, name))
        laid_out.append(
            {
                "name": name,
                "number": layout.title.removeprefix("Table "),
                "caption": layout.caption,
                "sizes": layout.sizes,
                "lines": [vars(line) for line in layout.lines],
                "findings": " ".join(findings),
            }
        )
    return {"tables": laid_out}


def _examples(run: Run) -> dict[str, Any]:
    ours = run.frame("real_data")
    return {
        "nox_not_run": "" if run.settings["nox"] else nox.NOT_RUN,
        "real_resamples": f"{run.settings['real_resamples']:,}",
        "table4": _table(views.pvalues_beside_print(ours, "temperature")),
        "other_examples": _table(views.pvalues_beside_print(ours, "nox", "growth")),
        "example_findings": {
            data: " ".join(real_data.findings(ours, data, run.alpha)) for data in datasets.TITLES
        },
    }


def _verdicts(run: Run) -> dict[str, Any]:
    reproduction, checked, cells = map(run.frame, ("reproduction", "claims", "departures"))
    return {
        "headline": verdict.headline(reproduction, run.settings),
        "tally": _table(views.tally(reproduction)),
        "verdict_findings": " ".join(verdict.findings(reproduction)),
        "claims": _table(views.claims(checked)),
        "claim_findings": claims.findings(checked),
        "departures": [
            vars(one) | {"findings": " ".join(departures.findings(cells, one))}
            for one in DEPARTURES
        ],
        "departure_cells": _table(
            pd.concat(
                views.departure(cells, one).assign(**{"": number})[
                    ["", *views.departure(cells, one)]
                ]
                for number, one in enumerate(DEPARTURES, 1)
            )
        ),
    }


def _theory(run: Run) -> dict[str, Any]:
    gaps, power, study = map(run.frame, ("null_gaps", "local_power", "calibration"))
    on_data = views.calibrations_on_data(run.frame("data_tests"), *datasets.TITLES, sup_only=True)
    return {
        "theory_scale": theorem_findings.scale(run.settings),
        "null_gaps": _table(views.null_gaps(gaps)),
        "null_findings": " ".join(theorem_findings.null_findings(gaps)),
        "local_findings": " ".join(theorem_findings.local_findings(power)),
        "power_by_signal": _table(views.power_by_signal(power)),
        "consistency_findings": " ".join(theorem_findings.consistency_findings(power)),
        "identity_findings": " ".join(theorem_findings.identity_findings(run.frame("identities"))),
        "calibration_scale": calibration.scale(run.settings),
        "calibration": _table(views.calibration_study(study)),
        "calibration_findings": " ".join(calibration.findings(study, run.alpha)),
        "calibration_on_data": _table(on_data),
        "advice": calibration.ADVICE,
    }
