"""The entries of paper/references.bib as HTML. Typst formats them, as it does for the report."""

import re
from functools import cache
from typing import Any

import typst
from bs4 import BeautifulSoup

from .. import ROOT
from ..store.watch import depends_on
from .markdown import MarkdownError


@cache
def entry(key: str) -> str:
    if not re.fullmatch(r"[\w:./-]+", key):
        raise MarkdownError(f"{key!r} is not one key: give each work a <cite> of its own")
    depends_on("paper/references.bib")  # Typst opens it by itself.
    source: Any = (
        f'#cite(label("{key}")) #bibliography("/paper/references.bib", style: "apa")'.encode()
    )
    try:
        page = typst.compile(source, format="html", root=str(ROOT), ignore_system_fonts=True)
    except typst.TypstError as error:
        raise MarkdownError(f"{key} cannot be cited from paper/references.bib: {error}") from None
    formatted = BeautifulSoup(page, "html.parser").select("li")[0].decode_contents()
    return formatted.replace("?.", "?")  # Typst adds a full stop even to a question.
