"""Run a notebook on a results folder, and write it as a notebook and as a page."""

from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

from .. import ROOT
from ..files import write
from .kernel import execute
from .outputs import OWN


def main(folder: str, name: str) -> None:
    notebook = execute(ROOT / "notebooks" / f"{name}.ipynb", {"results": folder, "export": True})
    title = notebook.cells[0].source.splitlines()[0].lstrip("# ")
    # The page on a reader's own curves is a report to pass on, and so leaves the code out.
    exporter = HTMLExporter(
        exclude_input=name == OWN, exclude_input_prompt=True, exclude_output_prompt=True
    )
    page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": title}})
    write(Path(folder, "notebooks", f"{name}.html"), page)
    write(Path(folder, "notebooks", f"{name}.ipynb"), nbformat.writes(notebook) + "\n")
