"""A notebook's cells as HTML, from which both the site and the report are made."""

import html
import re
from typing import Any

from bs4 import BeautifulSoup, Comment, Tag

from .. import UserError
from ..show.text import NEUTRAL, escape
from . import pictures
from .markdown import Markdown, MarkdownError
from .references import entry

_PROSE = re.compile(r'<p class="prose"[^>]*>(.*)</p>', re.DOTALL)
# In a notebook these stand around a figure, which here has its own anchor and caption.
_BESIDE_A_FIGURE = ('<p class="caption"', '<a class="anchor"')


def trees(cells: list[Any], notebook: str) -> list[Tag]:
    """Each Markdown cell's text, and each code cell's outputs."""
    markdown = Markdown(cell.source for cell in cells if cell.cell_type == "markdown")
    found: list[Tag] = []
    for number, cell in enumerate(cells, 1):
        try:
            found.append(_tree(cell, markdown))
        except MarkdownError as error:
            opening = cell.source.strip().partition("\n")[0][:50]
            raise UserError(
                f"in {notebook}.ipynb, cell {number} (which starts “{opening}”), {error}."
            ) from None
    return found


def _tree(cell: Any, markdown: Markdown) -> Tag:
    is_text = cell.cell_type == "markdown"
    markup = markdown.html(cell.source) if is_text else _outputs_html(cell, markdown)
    tree = BeautifulSoup(markup, "html.parser")
    for comment in tree.find_all(string=lambda text: isinstance(text, Comment)):
        comment.extract()
    for image in tree.select("img"):
        kept = {key: image[key] for key in ("alt", "width", "title") if image.has_attr(key)}
        image.attrs = {"src": pictures.embedded(str(image.get("src", "")), cell), **kept}
    for cite in tree.select("cite[data-cite]"):
        entry(str(cite["data-cite"]))  # To refuse an unknown key here, where the cell is known.
    return tree


def _outputs_html(cell: Any, markdown: Markdown) -> str:
    parts: list[str] = []
    sentences: list[str] = []
    for output in cell.get("outputs", []):
        shown = _output_html(output, markdown)
        if prose := _PROSE.fullmatch(shown):
            if not (prose[1] == escape(NEUTRAL) and prose[1] in sentences):
                sentences.append(prose[1])
        elif shown:
            parts += [*_paragraph(sentences), f'<div class="output">{shown}</div>']
            sentences = []
    return "\n".join(parts + _paragraph(sentences))


def _paragraph(sentences: list[str]) -> list[str]:
    return [f'<p class="computed">{" ".join(sentences)}</p>'] if sentences else []


def _output_html(output: Any, markdown: Markdown) -> str:
    data = output.get("data", {})
    if "text/html" in data and "image/png" not in data:
        return "" if data["text/html"].startswith(_BESIDE_A_FIGURE) else data["text/html"]
    if "text/markdown" in data:
        return markdown.html(data["text/markdown"])
    if "text/latex" in data:
        # As IPython's Math and SymPy write a formula that stands alone.
        if alone := re.fullmatch(r"(?s)\$\\displaystyle(.*)\$", data["text/latex"].strip()):
            return markdown.math(alone[1], is_block=True)
        return markdown.html(data["text/latex"])
    if picture := pictures.of_bundle(data):
        return _figure_html(picture, output.metadata)
    return f"<pre>{html.escape(output.get('text') or data.get('text/plain', ''))}</pre>"


def _figure_html(picture: str, metadata: Any) -> str:
    look, about = metadata.get("image/png", {}), metadata.get("figure", {})
    marks = _attributes({"id": about.get("name"), "data-number": about.get("number")})
    size = _attributes({"width": look.get("width"), "alt": look.get("alt", "A figure")})
    caption = f"<figcaption>{about['caption']}</figcaption>" if about else ""
    return f'<figure{marks}><img src="{picture}"{size}>{caption}</figure>'


def _attributes(given: dict[str, Any]) -> str:
    return "".join(f' {key}="{html.escape(str(value))}"' for key, value in given.items() if value)
