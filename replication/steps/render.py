"""Run a notebook on a results folder, and write it as a notebook and as a page."""

from pathlib import Path

import nbformat

from ..files import write
from ..run import EXPORT, Run
from ..settings.parameters import as_parameters
from ..site.page import page
from ..studies import built, notebooks
from .kernel import execute


def main(folder: str, name: str) -> None:
    declared, settings = notebooks()[name], Run.of(folder).settings
    parameters = as_parameters(settings, declared.parameters)
    notebook = execute(declared.source, parameters, **{EXPORT: folder})
    write(Path(folder, "notebooks", f"{name}.html"), page(notebook, declared, built(settings)))
    write(Path(folder, "notebooks", f"{name}.ipynb"), nbformat.writes(notebook) + "\n")
