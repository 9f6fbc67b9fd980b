"""Links whose words are a number, as in [Table R1](#designs), follow that number as it changes."""

import re
from typing import Any

from bs4 import BeautifulSoup

from ..chapters import Chapter
from ..outline import sections
from ..show.text import CROSS_REFERENCE
from .numbering import Addition

_IN_HTML = re.compile(
    r'<a href="(?P<address>[^"]*)">(?P<kind>\w+) (?P<number>[RS]?[\d?][\w.?]*)</a>'
)
UNKNOWN = "??"  # as in LaTeX


def update(executed: Any, chapter: Chapter, added: list[Addition], chapters: list[Chapter]) -> None:
    """Correct them in a notebook's text, its code and its outputs."""
    numbers = {f"{one.notebook}.ipynb": one.number for one in sections(chapters)}
    numbers |= {f"{one.chapter}.ipynb#{one.name}": one.number for one in added}
    numbers |= {f"{chapter.name}.ipynb#{name}": shown for name, shown in _shown(executed).items()}

    def corrected(link: re.Match[str]) -> str:
        address, written = link["address"], link["number"]
        if address.startswith("#"):
            address = f"{chapter.name}.ipynb{address}"
        is_the_originals = link["kind"] != "Section" and written.isdecimal()
        number = numbers.get(address, written if is_the_originals else UNKNOWN)
        start, end = (at - link.start() for at in link.span("number"))
        return link[0][:start] + number + link[0][end:]

    for cell in executed.cells:
        cell.source = CROSS_REFERENCE.sub(corrected, cell.source)
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if data.get("text/html", "").startswith('<p class="prose"'):
                data["text/html"] = _IN_HTML.sub(corrected, data["text/html"])
                data["text/plain"] = CROSS_REFERENCE.sub(corrected, data["text/plain"])


def _shown(executed: Any) -> dict[str, str]:
    """The numbers that a notebook's figures and tables have in this run, by their names."""
    found = {}
    for output in (one for cell in executed.cells for one in cell.get("outputs", [])):
        figure = output.get("metadata", {}).get("figure", {})
        if figure.get("number"):
            found[figure["name"]] = figure["number"]
        markup = output.get("data", {}).get("text/html", "")
        if markup.startswith("<table"):
            tables = BeautifulSoup(markup, "html.parser").select("table[id][data-number]")
            found |= {table["id"]: table["data-number"] for table in tables}
    return found
