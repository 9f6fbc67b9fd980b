"""What all pages share."""

from pathlib import Path
from urllib.parse import quote

from pygments.formatters import HtmlFormatter

from ..show.text import escape

# For whatever HTML a notebook's code displays.
_NOTHING_FROM_ELSEWHERE = "default-src 'self' file: data: blob: 'unsafe-inline' 'unsafe-eval'"


def link(target: str | Path, text: str, rel: str = "") -> str:
    relation = f' rel="{rel}"' if rel else ""
    return f'<a href="{quote(str(target), safe="/#")}"{relation}>{escape(text)}</a>'


def document(title: str, *parts: str) -> str:
    style = Path(__file__).with_name("style.css").read_text("utf-8")
    style += "\n".join(HtmlFormatter(style="default").get_token_style_defs(".highlight"))
    head = (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_NOTHING_FROM_ELSEWHERE}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{title}</title><style>{style}</style></head><body>'
    )
    return "\n".join([head, *parts, "</body></html>\n"])
