"""Store fresh outputs in the source notebooks, for nbval to compare with, and renumber links."""

import nbformat

from .. import ROOT
from ..chapters import Chapter, chapters
from ..files import write
from ..render import crossrefs
from .kernel import execute


def main(*names: str) -> None:
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        if not names or path.stem in names:
            print(path.name, flush=True)
            crossrefs.update(notebook := execute(path, {}), Chapter(path.stem), chapters())
            write(path, nbformat.writes(notebook) + "\n")
