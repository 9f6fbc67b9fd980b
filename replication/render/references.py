"""The entries of paper/references.bib as HTML. Typst formats them, as it does for the report."""

import re
from functools import cache
from typing import Any

import typst
from bs4 import BeautifulSoup

from .. import ROOT
from .markdown import MarkdownError

_FILE = "paper/references.bib"


def entry(key: str) -> str:
    if not re.fullmatch(r"[\w:./-]+", key):
        raise MarkdownError(f"{key!r} is not one key: give each work a <cite> of its own")
    if key not in _entries():
        raise MarkdownError(f"{key} cannot be cited, since paper/references.bib lacks it")
    return _entries()[key]


@cache
def _entries() -> dict[str, str]:
    """All at once, so that works of one year get their letters, in the order of the file."""
    keys = re.findall(r"@\w+\s*\{\s*([\w:./-]+)\s*,", (ROOT / _FILE).read_text("utf-8"))
    citations = "\n\n".join(f'#cite(label("{key}"))' for key in keys)
    source: Any = f'{citations} #bibliography("/{_FILE}", style: "apa")'.encode()
    try:
        made = typst.compile(source, format="html", root=str(ROOT), ignore_system_fonts=True)
    except typst.TypstError as error:
        raise MarkdownError(f"{_FILE} cannot be read: {error}") from None
    page = BeautifulSoup(made, "html.parser")
    items = (page.select(str(link["href"]))[0] for link in page.select("[role=doc-biblioref]"))
    # Typst adds a full stop even to a question.
    texts = (item.decode_contents().replace("?.", "?") for item in items)
    return dict(zip(keys, texts, strict=True))
