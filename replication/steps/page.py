"""An executed notebook, with its figures and tables numbered, as a notebook and as a page."""

from pathlib import Path
from typing import Any

import nbformat

from ..chapters import Chapter, built, has_tag
from ..files import write
from ..migration import settings_of
from ..render import crossrefs
from ..render.markup import trees
from ..render.numbering import Addition, additions, at_hand, write_numbers
from ..render.page import page
from ..show.text import WARNING


def main(folder: str, name: str) -> None:
    """One page alone. The other notebooks count as they last ran, here or for the paper."""
    pages = built(settings_of(folder))
    executed = at_hand(pages, folder) | {name: nbformat.read(Chapter(name).executed_in(folder), 4)}
    write_page(folder, Chapter(name), executed[name], additions(pages, executed), pages)


def write_page(
    folder: str, chapter: Chapter, executed: Any, added: list[Addition], pages: list[Chapter]
) -> None:
    write_numbers(executed, [one for one in added if one.chapter == chapter.name])
    crossrefs.update(executed, chapter, added, pages)
    shown = trees(executed.cells, chapter.name)
    for remark in (one.text for tree in shown for one in tree.select(".remark")):
        if remark.startswith(WARNING):
            print(remark)
    _fold(executed)
    stem = f"{folder}/notebooks/{chapter.name}"
    write(Path(f"{stem}.html"), page(executed.cells, shown, chapter, added, pages))
    write(Path(f"{stem}.ipynb"), nbformat.writes(executed) + "\n")


def _fold(notebook: Any) -> None:
    """In JupyterLab, only the parameters and the code that is the lesson are in sight at first."""
    for cell in notebook.cells:
        is_wanted = has_tag(cell, "parameters") or has_tag(cell, "lesson")
        if cell.cell_type == "code" and not is_wanted:
            cell.metadata["jupyter"] = {"source_hidden": True}
