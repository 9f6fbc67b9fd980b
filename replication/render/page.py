"""An executed notebook as a page. It needs no network: no script, and formulas in MathML."""

import html
import re
from typing import Any

from latex2mathml.converter import convert
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..chapters import OWN_DATA, Chapter
from .markup import cell_html, has_tag
from .shell import document, link


def _mathml(formula: str, is_block: bool) -> str:
    return convert(formula, display="block" if is_block else "inline")


def shown(cell: Any, pages: list[Chapter], folder: str = "") -> str:
    """A cell's text or outputs. Links to notebooks lead to their pages in `folder`, if built."""
    names = {chapter.name for chapter in pages}

    def relinked(found: re.Match[str]) -> str:
        name, anchor, text = found.groups("")
        return f'<a href="{folder}{name}.html{anchor}">{text}</a>' if name in names else text

    text = cell_html(cell, _mathml)
    text = re.sub(r'(?s)<a href="([^"/]+)\.ipynb(#[^"]*)?">(.*?)</a>', relinked, text)
    if cell.cell_type == "markdown":
        text = re.sub(r"(?s)<table>.*?</table>", r'<div class="wide">\g<0></div>', text)
    return text


def _code(cell: Any) -> str:
    code = highlight(cell.source, PythonLexer(), HtmlFormatter())
    if has_tag(cell, "parameters"):
        return f"<details><summary>Parameters</summary>{code}</details>"
    if "run = start(" in cell.source:
        return f"<details><summary>Set-up</summary>{code}</details>"
    # Code that only words the results would say everything twice.
    if re.search(r"(?m)^\s*finding\(", cell.source):
        return f"<details><summary>How this is computed</summary>{code}</details>"
    return code


def page(executed: Any, chapter: Chapter, pages: list[Chapter]) -> str:
    """`pages` are all those of the run, in order."""
    parts: list[str] = []
    sections: list[str] = []

    def numbered(heading: re.Match[str]) -> str:
        sections.append(f'<li><a href="#section-{len(sections) + 1}">{heading[1]}</a></li>')
        return f'<h2 id="section-{len(sections)}">{heading[1]}</h2>'

    for cell in executed.cells:
        # The page on a reader's own curves is a report to pass on, and so leaves the code out.
        if cell.cell_type == "code" and chapter.name != OWN_DATA:
            parts.append(_code(cell))
        parts.append(re.sub(r"<h2>(.*?)</h2>", numbered, shown(cell, pages)))
    elsewhere = link("../index.html", "All pages"), link(f"{chapter.name}.ipynb", "This notebook")
    contents = f"Contents<ul>{''.join(sections)}</ul>{' · '.join(elsewhere)}"
    body = [*parts[:1], f'<nav class="contents">{contents}</nav>', *parts[1:]]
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
