"""Store fresh outputs in the source notebooks, for nbval to compare with."""

import nbformat

from .. import ROOT
from ..files import write
from .kernel import execute


def main(*names: str) -> None:
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        if not names or path.stem in names:
            print(path.name, flush=True)
            write(path, nbformat.writes(execute(path, {})) + "\n")
