"""A cell as HTML, from which both the site and the report are made."""

import html
import re
from collections.abc import Callable
from typing import Any

from mistune import HTMLRenderer, create_markdown

from ..show.text import NEUTRAL, escape

# From LaTeX, and whether it stands on a line of its own, to HTML.
Formula = Callable[[str, bool], str]
# Jupyter's own way to cite, and the only HTML in Markdown that is not shown as text.
_CITATION = re.compile(r'<cite data-cite="[\w:-]+">|</cite>')
_PROSE = re.compile(r'<p class="prose"[^>]*>(.*)</p>', re.DOTALL)


class _Renderer(HTMLRenderer):
    def __init__(self, formula: Formula) -> None:
        super().__init__()
        self._formula = formula

    def inline_html(self, tag: str) -> str:
        return tag if _CITATION.fullmatch(tag) else html.escape(tag)

    def inline_math(self, body: str) -> str:
        return self._formula(body, False)

    def block_math(self, body: str) -> str:
        tag = re.search(r"\\tag\{(.*?)\}", body)
        if tag is None:
            return f'<div class="equation">{self._formula(body.strip(), True)}</div>'
        formula = self._formula(body.replace(tag[0], "").strip(), True)
        return f'<div class="equation">{formula}<span>({html.escape(tag[1])})</span></div>'

    display_math = block_math


def has_tag(cell: Any, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def cell_html(cell: Any, formula: Formula) -> str:
    """A Markdown cell's text, or a code cell's outputs."""
    markdown = create_markdown(renderer=_Renderer(formula), plugins=["math", "table"])
    if cell.cell_type == "markdown":
        return str(markdown(cell.source))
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


def _output_html(output: Any, markdown: Any) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        return _figure_html(data["image/png"].strip(), output.metadata)
    if "text/html" in data:
        is_caption = data["text/html"].startswith('<p class="caption"')
        return "" if is_caption else data["text/html"]
    if "text/markdown" in data:
        return str(markdown(data["text/markdown"]))
    return f"<pre>{html.escape(output.get('text') or data.get('text/plain', ''))}</pre>"


def _figure_html(png: str, metadata: Any) -> str:
    look, about = metadata.get("image/png", {}), metadata.get("figure", {})
    marks = _attributes({"id": about.get("name"), "data-number": about.get("number")})
    size = _attributes({"width": look.get("width"), "alt": look.get("alt", "A figure")})
    caption = f"<figcaption>{about['caption']}</figcaption>" if about else ""
    return f'<figure{marks}><img src="data:image/png;base64,{png}"{size}>{caption}</figure>'


def _attributes(given: dict[str, Any]) -> str:
    return "".join(f' {key}="{html.escape(str(value))}"' for key, value in given.items() if value)
