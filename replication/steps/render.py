"""Run a notebook on a results folder, and write it as a notebook and as a page."""

from pathlib import Path

import nbformat

from .. import EXPORT, STRICT
from ..chapters import Chapter, built
from ..files import write
from ..render.page import page
from ..run import Run
from ..settings import changes
from ..settings.parameters import as_parameters
from .kernel import execute


def main(folder: str, name: str) -> None:
    chapter, settings = Chapter(name), Run.of(folder).settings
    lacks_nox = "with_nox" in chapter.settings and not settings["nox"]
    is_paper = not (changes(settings) or lacks_nox or chapter.has_edited_values())
    variables = {EXPORT: folder, STRICT: "1" if is_paper else ""}
    notebook = execute(chapter.source, as_parameters(settings, chapter.settings), **variables)
    write(Path(folder, "notebooks", f"{name}.html"), page(notebook, chapter, built(settings)))
    write(Path(folder, "notebooks", f"{name}.ipynb"), nbformat.writes(notebook) + "\n")
