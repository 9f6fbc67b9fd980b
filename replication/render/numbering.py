"""The numbers R1, R2, ... of the figures and tables that the report adds to the original's.

They are counted in the executed notebooks, and written into their outputs.
"""

import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from .. import ROOT
from ..chapters import Chapter, is_printed
from ..files import read_json
from ..show.text import number_html
from ..store.inputs import unrecorded

_TABLE = re.compile(r'<table(?: id="([^"]*)")?(?: data-number="R\d+")?><caption')


class Addition(NamedTuple):
    chapter: str
    cell: int
    output: int
    kind: str  # "Figure" or "Table"
    name: str | None
    number: str


def at_hand(chapters: list[Chapter], folder: str) -> dict[str, Any]:
    """Each notebook as it last ran for this folder, or else as it is committed."""
    found = {}
    for chapter in chapters:
        for file in (
            ROOT / "notebooks/rendered" / chapter.source.name,
            chapter.executed_in(folder),
        ):
            with unrecorded(), suppress(OSError, ValueError):
                found[chapter.name] = read_json(file)
    return found


def additions(chapters: list[Chapter], executed: Mapping[str, Any]) -> list[Addition]:
    counts: Counter[str] = Counter()
    found = []
    for name in (one.name for one in chapters if one.is_in_report and one.name in executed):
        for place, cell in enumerate(executed[name]["cells"]):
            for at, output in enumerate(cell.get("outputs", []) if is_printed(place, cell) else []):
                if exhibit := _exhibit_of_ours(output):
                    counts[exhibit[0]] += 1
                    found.append(Addition(name, place, at, *exhibit, f"R{counts[exhibit[0]]}"))
    return found


def _exhibit_of_ours(output: Any) -> tuple[str, str | None] | None:
    """Its kind and its name, if it has a caption but no number of the original's."""
    figure = output.get("metadata", {}).get("figure")
    if figure and re.fullmatch(r"(R\d+)?", figure["number"] or ""):
        return "Figure", figure["name"]
    table = _TABLE.match("".join(output.get("data", {}).get("text/html", "")))
    return ("Table", table[1]) if table else None


def write_numbers(executed: Any, own: list[Addition]) -> None:
    for one in own:
        outputs, label = executed.cells[one.cell].outputs, number_html(one.kind, one.number)
        if one.kind == "Figure":
            about, caption = outputs[one.output].metadata["figure"], outputs[one.output + 1].data
            about.update(number=one.number, caption=label + about["caption"])
            caption["text/html"] = caption["text/html"].replace("<i>", f"<i>{label}", 1)
        else:
            table = outputs[one.output].data
            numbered = rf' data-number="{one.number}">\1{label}'
            table["text/html"] = re.sub(r">(<caption[^>]*>)", numbered, table["text/html"], count=1)
