"""The numbers R1, R2, ... of the figures and tables that the report adds to the original's.

They are counted in the notebooks' text, so that each notebook can be built alone. They are then
written into its outputs, from which the site and the report both take them.
"""

import re
from collections import Counter
from string import ascii_lowercase
from typing import Any, NamedTuple

from ..chapters import Chapter
from ..show.text import number_html


class Addition(NamedTuple):
    chapter: str
    cell: int
    kind: str  # "Figure" or "Table"
    name: str | None
    number: str


def _in_the_reports_order(chapters: list[Chapter]) -> list[tuple[Chapter, int]]:
    return [(one, cell) for one in chapters if one.is_in_report for cell in one.printed_cells]


def additions(chapters: list[Chapter]) -> list[Addition]:
    counts: Counter[str] = Counter()
    found = []
    for chapter, cell in _in_the_reports_order(chapters):
        for kind, name in chapter.additions(cell):
            counts[kind] += 1
            found.append(Addition(chapter.name, cell, kind, name, f"R{counts[kind]}"))
    return found


def write_numbers(executed: Any, chapter: Chapter, chapters: list[Chapter]) -> None:
    """What the text did not foresee, as in a loop, takes the number before it and a letter."""
    planned, last, repeats = additions(chapters), {"Figure": "R0", "Table": "R0"}, Counter[str]()
    for owner, cell in _in_the_reports_order(chapters):
        own = [one for one in planned if (one.chapter, one.cell) == (owner.name, cell)]
        outputs = executed.cells[cell].get("outputs", []) if owner == chapter else []
        for at, kind, name in _unnumbered(outputs):
            fitting = [one for one in own if one.kind == kind and one.name in (name, None)]
            if fitting:
                own.remove(addition := min(fitting, key=lambda one: one.name != name))
                last[kind] = number = addition.number
            else:
                repeats[kind + last[kind]] += 1
                cycles, letter = divmod(repeats[kind + last[kind]], len(ascii_lowercase))
                number = last[kind] + "z" * cycles + ascii_lowercase[letter]
            _write_number(outputs, at, kind, number)
        last |= {one.kind: one.number for one in own}


def _unnumbered(outputs: list[Any]) -> list[tuple[int, str, str | None]]:
    found = []
    for at, output in enumerate(outputs):
        figure = output.get("metadata", {}).get("figure")
        table = re.match(
            r'<table(?: id="([^"]*)")?><caption', output.get("data", {}).get("text/html", "")
        )
        if figure and not figure["number"]:
            found.append((at, "Figure", figure["name"]))
        elif table:
            found.append((at, "Table", table[1]))
    return found


def _write_number(outputs: list[Any], at: int, kind: str, number: str) -> None:
    label = number_html(kind, number)
    if kind == "Figure":
        about, caption = outputs[at].metadata["figure"], outputs[at + 1].data
        about.update(number=number, caption=label + about["caption"])
        caption["text/html"] = caption["text/html"].replace("<i>", f"<i>{label}", 1)
    else:
        table = outputs[at].data
        numbered = rf' data-number="{number}">\1{label}'
        table["text/html"] = re.sub(r">(<caption[^>]*>)", numbered, table["text/html"], count=1)
