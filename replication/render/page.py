"""An executed notebook as a page, with its formulas in MathML."""

import html
import re
from typing import Any

from latex2mathml.converter import convert
from mistune import HTMLRenderer, create_markdown
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..studies import Notebook
from .shell import document, link


class _Renderer(HTMLRenderer):
    def __init__(self) -> None:
        super().__init__()
        self.sections: list[str] = []

    def inline_math(self, body: str) -> str:
        return convert(body)

    def block_math(self, body: str) -> str:
        formula, *tag = re.split(r"\\tag\{(.*?)\}", body)
        number = f"<span>({tag[0]})</span>" if tag else ""
        return f'<div class="equation">{convert(formula.strip(), display="block")}{number}</div>'

    def heading(self, text: str, level: int, **_: Any) -> str:
        if level != 2:
            return f"<h{level}>{text}</h{level}>\n"
        self.sections.append(text)
        return f'<h2 id="section-{len(self.sections)}">{text}</h2>\n'


def output_html(output: Any) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        given = output.metadata.get("image/png", {})
        shown = f'<img src="data:image/png;base64,{data["image/png"].strip()}"'
        shown += f' width="{given.get("width", "")}" alt="{html.escape(given.get("alt", ""))}">'
    else:
        plain = output.get("text") or data.get("text/plain", "")
        shown = data.get("text/html") or f"<pre>{html.escape(plain)}</pre>"
    return f'<div class="output">{shown}</div>'


def _code(cell: Any) -> str:
    code = highlight(cell.source, PythonLexer(), HtmlFormatter())
    is_parameters = "parameters" in cell.metadata.get("tags", [])
    if is_parameters or "run = start(" in cell.source:
        name = "Parameters" if is_parameters else "Set-up"
        return f"<details><summary>{name}</summary>{code}</details>"
    return code


def page(executed: Any, notebook: Notebook, pages: list[Notebook]) -> str:
    """`pages` are all those of the run, in order."""
    renderer, parts = _Renderer(), []
    markdown = create_markdown(renderer=renderer, plugins=["math", "table"])
    for cell in executed.cells:
        if cell.cell_type == "markdown":
            text = re.sub(r'href="(\w+)\.ipynb"', r'href="\1.html"', str(markdown(cell.source)))
            parts.append(re.sub(r"(?s)<table>.*?</table>", r'<div class="wide">\g<0></div>', text))
        else:
            # The page on a reader's own curves is a report to pass on, and so leaves the code out.
            parts += [_code(cell)] * (not notebook.for_own_data) + [*map(output_html, cell.outputs)]

    at = pages.index(notebook)
    before = [link(f"{one.name}.html", f"←\xa0{one.title}", "prev") for one in pages[:at][-1:]]
    after = [link(f"{one.name}.html", f"{one.title}\xa0→", "next") for one in pages[at + 1 :][:1]]
    before = before or [link("../index.html", "← The findings", "prev")]
    turn = f'<nav class="turn">{"".join(before + after)}</nav>'
    sections = "".join(
        f'<li><a href="#section-{number}">{text}</a></li>'
        for number, text in enumerate(renderer.sections, 1)
    )
    elsewhere = link("../index.html", "All pages"), link(f"{notebook.name}.ipynb", "This notebook")
    contents = f'<nav class="contents">Contents<ul>{sections}</ul>{" · ".join(elsewhere)}</nav>'
    body = [parts[0], contents, *parts[1:]]
    return document(html.escape(notebook.title), turn, "<main>", *body, "</main>", turn)
