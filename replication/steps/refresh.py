"""Store fresh outputs in the source notebooks, for nbval to compare with, and renumber links."""

import nbformat

from ..chapters import chapters
from ..files import write
from ..render import crossrefs
from ..render.numbering import additions, at_hand
from .kernel import execute


def main(*names: str) -> None:
    every = chapters()
    known = at_hand(every, "results/paper")
    for chapter in (one for one in every if not names or one.name in names):
        print(chapter.source.name, flush=True)
        executed = execute(chapter.source, {})
        added = additions(every, {chapter.name: executed} | known)
        crossrefs.update(executed, chapter, added, every)
        write(chapter.source, nbformat.writes(executed) + "\n")
