"""The report as PDF: the summary, and then the other executed notebooks as its sections."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
import typst
from bs4 import Tag

from .. import ROOT, UserError
from ..chapters import SUMMARY, Chapter, has_tag, is_printed
from ..outline import Section, sections
from .fonts import fonts_for
from .markup import trees
from .to_typst import Converter, string


def report(folder: Path, chapters: list[Chapter]) -> bytes:
    names = [chapter.name for chapter in chapters if chapter.is_in_report]
    printed = {name: _printed(folder / f"notebooks/{name}.ipynb") for name in names}
    bodies = {name: [tree for _, tree in printed[name]] for name in names}
    outline = sections(chapters)
    labels = {section.notebook for section in outline if section.notebook}
    labels |= {
        str(element["id"])
        for name in names
        for tree in bodies[name]
        for element in tree.select("figure[id]:has(figcaption), table[id]:has(caption)")
    }
    title = bodies[SUMMARY][0].select("h1")[0].extract().text
    text = title + "".join(tree.text for name in names for tree in bodies[name])
    text += "".join(section.title for section in outline)
    text += (ROOT / "paper/references.bib").read_text("utf-8")
    with tempfile.TemporaryDirectory(dir=folder, prefix=".report") as scratch:
        converter = partial(Converter, labels, folder / "figures", Path(scratch))
        parts = _front(title, printed[SUMMARY], converter(0))
        for section in outline:
            parts.append(_heading(section, bodies, converter(section.depth)))
            own = bodies[section.notebook] if section.notebook else []
            parts += map(converter(section.depth).content, own)
        if all(section.number for section in outline):  # Otherwise they precede the supplement.
            parts.append("#references")
        return _typeset("\n".join(parts), fonts_for(text))


def _front(title: str, summary: list[tuple[Any, Tag]], converter: Converter) -> list[str]:
    (_, byline), *others = summary
    parts = [
        '#import "/paper/journal.typ": *',
        f"#show: article.with({string(title)})",
        f"#byline[{converter.content(byline)}]",
    ]
    for cell, tree in others:
        if has_tag(cell, "abstract"):
            parts.append(f"#abstract[{converter.content(tree).strip()}]")
        elif not has_tag(cell, "contents"):
            parts.append(converter.content(tree))
    return parts


def _heading(section: Section, bodies: dict[str, list[Tag]], converter: Converter) -> str:
    """A notebook's title moves out of its text."""
    if not section.number:
        return f"\n#references\n#supplement({string(section.title)})"
    title, name = f"#{string(section.title)}", "none"
    if section.notebook:
        name = string(section.notebook)
        if written := bodies[section.notebook][0].h1:
            title = converter.content(written.extract())
    return f"\n#section({string(section.number)}, {section.depth}, {name})[{title}]\n"


def _printed(notebook: Path) -> list[tuple[Any, Tag]]:
    """The cells that the report takes, without remarks on the run and the plain output of code."""
    cells = nbformat.read(notebook, 4).cells
    pairs = zip(cells, trees(cells, notebook.stem), strict=True)
    printed = [(cell, tree) for at, (cell, tree) in enumerate(pairs) if is_printed(at, cell)]
    for _, tree in printed:
        for element in tree.select(".remark, .output > pre, .number, style, script"):
            element.decompose()
    _run_on(printed)
    return printed


def _run_on(printed: list[tuple[Any, Tag]]) -> None:
    """A cell that is tagged run-on continues the paragraph before it."""
    last = None
    for cell, tree in printed:
        blocks = [one for one in tree.find_all(recursive=False) if one.name != "div" or one.find()]
        if blocks and last and last.name == blocks[0].name == "p" and has_tag(cell, "run-on"):
            last.extend([" ", *blocks.pop(0).extract().contents])
        last = blocks[-1] if blocks else last


def _typeset(source: str, fonts: typst.Fonts) -> bytes:
    given: Any = source.encode()
    try:
        return typst.compile(given, root=str(ROOT), font_paths=fonts)
    except typst.TypstError as error:
        raise UserError(
            "the report could not be typeset. Look for a name that two figures or tables share, "
            f"or a damaged picture.\n{error.diagnostic}"
        ) from None
