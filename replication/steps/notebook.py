"""Run a notebook on a results folder, and write it as a notebook and as a page."""

import ast
from pathlib import Path
from typing import Any

import nbformat

from .. import EXPORT, FORESEEN, STRICT, Settings, UserError, cells
from ..chapters import OWN_DATA, Chapter, built
from ..files import write
from ..foreseen import Foreseen
from ..inputs import fingerprint
from ..render import crossrefs
from ..render.markup import has_tag, trees
from ..render.numbering import write_numbers
from ..render.page import page
from ..run import Run
from ..settings import changes
from ..settings.parameters import as_parameters, paper_parameters
from ..show.text import WARNING
from . import label
from .kernel import execute_watched
from .publish import published_values


def main(folder: str, name: str, *files: str) -> None:
    """`files` are those of the results that the notebook reads."""
    chapter, settings = Chapter(name), Run.of(folder).settings
    parameters = as_parameters(settings, chapter.settings)
    _require_no_lost_values(chapter, parameters)
    names = chapter.settings if chapter.tagged("parameters") else None
    plan = Foreseen(names, [Path(file).stem for file in files], chapter.saves)
    variables = {EXPORT: folder, FORESEEN: plan.as_text()}
    variables[STRICT] = "1" if _is_as_written(chapter, settings) else ""
    notebook, inputs = execute_watched(chapter.source, parameters, variables)
    pages = built(settings)
    write_numbers(notebook, chapter, pages)
    crossrefs.update(notebook, chapter, pages)
    shown = trees(notebook.cells, name)
    pictures = (str(one["data-file"]) for tree in shown for one in tree.select("[data-file]"))
    inputs |= {file: fingerprint(file) for file in pictures}
    label.record(folder, chapter.source.name, inputs, plan.reads)
    for file in plan.saves:
        if not Path(folder, file).exists():
            raise UserError(
                f"{chapter.source.name} names {file} in a call that did not run. A file that is "
                "named must be saved at all settings: a figure that is not can go without a name."
            )
    for remark in (one.text for tree in shown for one in tree.select(".remark")):
        if remark.startswith(WARNING):
            print(remark)
    _fold(notebook)
    write(Path(folder, "notebooks", f"{name}.html"), page(notebook.cells, shown, chapter, pages))
    write(Path(folder, "notebooks", f"{name}.ipynb"), nbformat.writes(notebook) + "\n")


def _fold(notebook: Any) -> None:
    """In JupyterLab, only the parameters and the code that is the lesson are in sight at first."""
    for cell in notebook.cells:
        is_wanted = has_tag(cell, "parameters") or has_tag(cell, "lesson")
        if cell.cell_type == "code" and not is_wanted:
            cell.metadata["jupyter"] = {"source_hidden": True}


def _is_as_written(chapter: Chapter, settings: Settings) -> bool:
    """Whether the notebook has the values for which its prose was written."""
    lacks_nox = "with_nox" in chapter.settings and not settings["nox"]
    is_edited = published_values().get(chapter.name, chapter.own_values) != chapter.own_values
    return not (changes(settings) or lacks_nox or is_edited)


def _require_no_lost_values(chapter: Chapter, parameters: Settings) -> None:
    """A reader's `data = "mine.csv"` means their file, and not the setting of that name."""
    if chapter.name == OWN_DATA:
        return
    for statement in cells.statements(chapter.tagged("parameters")):
        for name, value in cells.values_in(statement).items():
            is_other_setting = name in parameters and name not in paper_parameters()
            if is_other_setting and ast.unparse(value) != repr(parameters[name]):
                raise UserError(
                    f"the parameter `{name}` of {chapter.source.name} has the name of a setting, "
                    "which would replace it. Rename it, or put it below a line that starts with "
                    f"'{cells.OWN_VALUES}'."
                )
