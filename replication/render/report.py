"""The report as PDF: the summary, with the other executed notebooks where its contents stand."""

import tempfile
from pathlib import Path
from typing import Any

import nbformat
import typst
from bs4 import Tag

from .. import ROOT, UserError
from ..chapters import SUMMARY, Chapter
from .fonts import fonts_for
from .markup import has_tag, trees
from .to_typst import Converter, string


def report(folder: Path, chapters: list[Chapter]) -> bytes:
    names = [chapter.name for chapter in chapters if chapter.is_in_report]
    printed = {name: _printed(folder / f"notebooks/{name}.ipynb") for name in names}
    bodies = {name: [tree for _, tree in printed[name]] for name in names}
    labels = {name for name in names if name != SUMMARY and bodies[name][0].h1}
    labels |= {
        str(element["id"])
        for name in names
        for tree in bodies[name]
        for element in tree.select("figure[id]:has(figcaption), table[id]:has(caption)")
    }
    with tempfile.TemporaryDirectory(dir=folder, prefix=".report") as scratch:

        def converted(name: str, tree: Any) -> str:
            chapter = "" if name == SUMMARY else name
            return Converter(chapter, labels, folder / "figures", Path(scratch)).content(tree)

        opening = bodies[SUMMARY][0]
        title = opening.select("h1")[0].extract().text
        parts = [
            '#import "/paper/journal.typ": *',
            f"#show: article.with({string(title)})",
            f"#byline[{converted(SUMMARY, opening)}]",
        ]
        for cell, tree in printed[SUMMARY][1:]:
            if has_tag(cell, "contents"):
                others = (name for name in names if name != SUMMARY)
                parts += [converted(name, one) for name in others for one in bodies[name]]
            elif has_tag(cell, "abstract"):
                parts.append(f"#abstract[{converted(SUMMARY, tree).strip()}]")
            else:
                parts.append(converted(SUMMARY, tree))
        text = title + "".join(tree.text for name in names for tree in bodies[name])
        text += (ROOT / "paper/references.bib").read_text("utf-8")
        return _typeset("\n".join([*parts, "#references"]), fonts_for(text))


def _printed(notebook: Path) -> list[tuple[Any, Tag]]:
    """The cells that the report takes, without remarks on the run and the plain output of code."""
    cells = nbformat.read(notebook, 4).cells
    opening, *others = zip(cells, trees(cells, notebook.stem), strict=True)
    printed = [opening, *(pair for pair in others if not has_tag(pair[0], "notebook-only"))]
    for _, tree in printed:
        for element in tree.select(".remark, .output > pre, .number, style, script"):
            element.decompose()
    return printed


def _typeset(source: str, fonts: typst.Fonts) -> bytes:
    given: Any = source.encode()
    try:
        return typst.compile(given, root=str(ROOT), font_paths=fonts)
    except typst.TypstError as error:
        raise UserError(
            "the report could not be typeset. Look for a name that two figures or tables share, "
            f"or a damaged picture.\n{error.diagnostic}"
        ) from None
