"""An executed notebook as a page. It needs no network: no script, and formulas in MathML."""

import html
import re
from typing import Any

from bs4 import BeautifulSoup, Tag
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from .. import outline
from ..chapters import OWN_DATA, Chapter, has_tag
from .numbering import Addition
from .references import entry
from .shell import document, link

_NEW = BeautifulSoup("", "html.parser").new_tag


def shown(
    trees: list[Tag], added: list[Addition], pages: list[Chapter], folder: str = ""
) -> tuple[list[str], str]:
    """The cells as a page shows them, and the footnotes and references that end it.

    Links to notebooks lead to their pages in `folder`, if those are built.
    """
    numbers = {(f"{one.chapter}.ipynb", one.name): f"{one.kind} {one.number}" for one in added}
    for item in (one for tree in trees for one in tree.select("[id][data-number]")):
        numbers["", str(item["id"])] = f"{item.name.capitalize()} {item['data-number']}"
    footnotes: list[str] = []
    cited: dict[str, str] = {}
    for tree in trees:
        _mend_links(tree, numbers, {chapter.name for chapter in pages}, folder)
        for cite in tree.select("cite[data-cite]"):
            key = str(cite["data-cite"])
            cited[key] = entry(key)
            cite.wrap(_NEW("a", href=f"#ref-{key}"))
        for note in tree.select(".footnote"):
            number = len(footnotes) + 1
            back = f'<a href="#mark-{number}" aria-label="Back to the text">↑</a>'
            footnotes.append(f'<li id="note-{number}">{note.decode_contents()} {back}</li>')
            mark = _NEW("a", href=f"#note-{number}", id=f"mark-{number}", string=str(number))
            note.replace_with(mark)
            mark.wrap(_NEW("sup"))
        for table in tree.select("table"):
            _let_scroll(table)
        for image in tree.select("figure > img"):
            image.wrap(_NEW("div", attrs={"class": "wide"}))
        for formula in tree.select(".equation math"):
            _let_break(formula)
    end = f'<ol class="footnotes">{"".join(footnotes)}</ol>' if footnotes else ""
    if cited:
        entries = sorted(cited.items(), key=lambda item: item[1])
        items = "".join(f'<li id="ref-{key}">{text}</li>' for key, text in entries)
        end += f'<h2>References</h2><ul class="references">{items}</ul>'
    return [tree.decode() for tree in trees], end


def _mend_links(tree: Tag, numbers: dict[Any, str], built: set[str], folder: str) -> None:
    for anchor in tree.select("a[href]"):
        notebook, mark, name = str(anchor["href"]).partition("#")
        if (number := numbers.get((notebook, name))) and anchor.text != number:
            anchor.append(f" ({number})")
        if re.fullmatch(r"[^/]+\.ipynb", notebook):
            anchor["href"] = f"{folder}{notebook.removesuffix('.ipynb')}.html{mark}{name}"
            if notebook.removesuffix(".ipynb") not in built:
                anchor.unwrap()


def _let_scroll(table: Tag) -> None:
    """Its caption moves out, and so stays in place."""
    frame = table.wrap(_NEW("div", attrs={"class": "wide"})).wrap(
        _NEW("figure", attrs={"class": "table"})
    )
    if table.has_attr("id"):
        frame["id"] = table.attrs.pop("id")
    if caption := table.caption:
        caption.name, caption.attrs = "figcaption", {}
        frame.insert(0, caption.extract())


def _let_break(formula: Tag) -> None:
    """Group it into the pieces between which a narrow screen may start a new line."""
    row = formula.mrow if len(formula.contents) == 1 and formula.mrow else formula
    parts, pieces = row.find_all(recursive=False), [_NEW("mrow")]
    has_gaps = any(part.get("width") == "2em" for part in parts)  # as between two equations
    for part in parts:
        if not has_gaps and part.name == "mo" and part.text in ("=", "+") and pieces[-1].contents:
            part["form"] = "infix"
            pieces.append(_NEW("mrow"))
        pieces[-1].append(part.extract())
        if part.get("width") == "2em":
            pieces.append(_NEW("mrow"))
    formula.clear()
    formula.extend(pieces)


def _code(cell: Any) -> str:
    """Folded, unless it is the lesson."""
    code = highlight(cell.source, PythonLexer(), HtmlFormatter())
    title = "Parameters" if has_tag(cell, "parameters") else "Code"
    state = " open" if has_tag(cell, "lesson") else ""
    return f"<details{state}><summary>{title}</summary>{code}</details>"


def page(
    cells: list[Any],
    trees: list[Tag],
    chapter: Chapter,
    added: list[Addition],
    pages: list[Chapter],
) -> str:
    """`pages` are all those of the run, in order."""
    parts: list[str] = []
    sections: list[str] = []

    def numbered(heading: re.Match[str]) -> str:
        words = re.sub(r"</?a\b[^>]*>", "", heading[1])
        sections.append(f'<li><a href="#section-{len(sections) + 1}">{words}</a></li>')
        return f'<h2 id="section-{len(sections)}">{heading[1]}</h2>'

    texts, end = shown(trees, added, pages)
    # The contents follow the abstract, or else the title.
    title, closed, opening = texts[0].partition("</h1>")
    after_abstract = 0
    for cell, text in zip(cells, [opening, *texts[1:]], strict=True):
        # The page on a reader's own curves is a report to pass on, and so leaves the code out.
        if cell.cell_type == "code" and cell.source.strip() and chapter.name != OWN_DATA:
            parts.append(_code(cell))
        parts.append(text)
        if has_tag(cell, "abstract"):
            after_abstract = len(parts)
    parts = [re.sub(r"<h2>(.*?)</h2>", numbered, part) for part in [*parts, end]]
    numbers = {one.notebook: one.number for one in outline.sections(pages)}
    if chapter.name in numbers:
        title = title.replace("<h1>", f"<h1>{numbers[chapter.name]}&ensp;", 1)
    elsewhere = link("../index.html", "All pages"), link(f"{chapter.name}.ipynb", "This notebook")
    contents = f"Contents<ul>{''.join(sections)}</ul>" if sections else ""
    body = [
        title + closed,
        *parts[:after_abstract],
        f'<nav class="contents">{contents}{" · ".join(elsewhere)}</nav>',
        *parts[after_abstract:],
    ]
    turn = _turn(pages, pages.index(chapter))
    return document(html.escape(chapter.title), turn, "<main>", *body, "</main>", turn)


def _turn(pages: list[Chapter], at: int) -> str:
    links = [link("../index.html", "← The findings", "prev")]
    if at > 0:
        links = [link(f"{pages[at - 1].name}.html", f"←\xa0{pages[at - 1].short_title}", "prev")]
    if at + 1 < len(pages):
        links.append(
            link(f"{pages[at + 1].name}.html", f"{pages[at + 1].short_title}\xa0→", "next")
        )
    return f'<nav class="turn">{"".join(links)}</nav>'
