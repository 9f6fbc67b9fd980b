"""Typeset the report. Every number in it comes through here, from a run's results."""

import json
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from .. import ROOT
from ..files import write
from ..findings import findings
from ..run import Run
from ..settings import changes, describe_changes
from ..show.text import is_numeric
from ..store.cell import label_of
from ..studies import NAMES


def main(folder: str) -> None:
    run, sections = Run.of(folder), []
    content = _front(run)
    for name in NAMES:
        if (ROOT / (section := f"replication/studies/{name}/section.typ")).exists():
            sections.append(f"/{section}")
            if (ROOT / section).with_name("words.py").exists():
                content |= import_module(f"replication.studies.{name}.words").for_report(run)
    content["sections"] = sections
    inputs = {"content": json.dumps(content, default=_table), "figures": f"/{folder}/figures"}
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
    return {
        "findings": findings(run),
        "recipe": run.recipe.label,
        "settings": {"seed": settings["seed"], "level": f"{100 * settings['alpha']:g}%"},
        "changes": describe_changes(settings),
        "is_changed": bool(changes(settings)),
        "model": {"q": settings["q"], "points": settings["points"]},
        "fitted_sizes": label_of(settings["fitted_sizes"]),
    }
