"""Typeset the report from a run's executed notebooks."""

from pathlib import Path

from .. import ROOT
from ..chapters import built
from ..files import write
from ..render.report import report
from ..run import Run


def main(folder: str) -> None:
    write(Path(folder, "paper.pdf"), report(ROOT / folder, built(Run.of(folder).settings)))
