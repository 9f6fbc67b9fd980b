"""Run a notebook on a results folder, and write it as a notebook and as a page."""

import re
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

from ..files import write
from ..run import EXPORT, Run
from ..settings.parameters import as_parameters
from ..studies import notebooks
from .kernel import execute


def main(folder: str, name: str) -> None:
    declared = notebooks()[name]
    parameters = as_parameters(Run.of(folder).settings, declared.parameters)
    notebook = execute(declared.source, parameters, **{EXPORT: folder})
    # The page on a reader's own curves is a report to pass on, and so leaves the code out.
    exporter = HTMLExporter(
        exclude_input=declared.for_own_data, exclude_input_prompt=True, exclude_output_prompt=True
    )
    page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": declared.title}})
    page = re.sub(r'href="(\w+)\.ipynb"', r'href="\1.html"', page)
    write(Path(folder, "notebooks", f"{name}.html"), page)
    write(Path(folder, "notebooks", f"{name}.ipynb"), nbformat.writes(notebook) + "\n")
