"""The report as PDF: the summary, with the other executed notebooks where its contents stand."""

import tempfile
from pathlib import Path
from typing import Any

import nbformat
import typst

from .. import ROOT, UserError
from ..chapters import SUMMARY, Chapter
from .markup import has_tag
from .to_typst import Converter, parsed, string


def report(folder: Path, chapters: list[Chapter]) -> bytes:
    names = [chapter.name for chapter in chapters if chapter.is_in_report]
    cells = {name: _printed_cells(folder / f"notebooks/{name}.ipynb") for name in names}
    trees = {name: list(map(parsed, cells[name])) for name in names}
    labels = {name for name in names if name != SUMMARY and trees[name][0].h1}
    labels |= {
        str(element["id"])
        for name in names
        for tree in trees[name]
        for element in tree.select("figure[id]:has(figcaption), table[id]:has(caption)")
    }
    with tempfile.TemporaryDirectory(dir=folder, prefix=".report") as scratch:

        def converted(name: str, tree: Any) -> str:
            chapter = "" if name == SUMMARY else name
            return Converter(chapter, labels, folder / "figures", Path(scratch)).content(tree)

        opening = trees[SUMMARY][0]
        title = opening.select("h1")[0].extract().text
        parts = [
            '#import "/paper/journal.typ": *',
            f"#show: article.with({string(title)})",
            f"#byline[{converted(SUMMARY, opening)}]",
        ]
        for cell, tree in zip(cells[SUMMARY][1:], trees[SUMMARY][1:], strict=True):
            if has_tag(cell, "contents"):
                others = (name for name in names if name != SUMMARY)
                parts += [converted(name, one) for name in others for one in trees[name]]
            elif has_tag(cell, "abstract"):
                parts.append(f"#abstract[{converted(SUMMARY, tree).strip()}]")
            else:
                parts.append(converted(SUMMARY, tree))
        return _typeset("\n".join([*parts, "#references"]))


def _printed_cells(notebook: Path) -> list[Any]:
    opening, *others = nbformat.read(notebook, 4).cells
    return [opening, *(cell for cell in others if not has_tag(cell, "notebook-only"))]


def _typeset(source: str) -> bytes:
    given: Any = source.encode()
    try:
        # Typst's own fonts only, so that the pages are the same on any machine.
        return typst.compile(given, root=str(ROOT), ignore_system_fonts=True)
    except typst.TypstError as error:
        raise UserError(
            "the report could not be typeset. Look for a formula that is not plain LaTeX, a name "
            f"that two figures share, or a citation that paper/references.bib lacks.\n"
            f"{error.diagnostic}"
        ) from None
