"""The report's numbered sections, which follow the list of contents in the summary."""

import re
from itertools import zip_longest
from typing import NamedTuple

from .chapters import SUMMARY, Chapter, linked

SUPPLEMENT = "Supplement"
_ITEM = re.compile(r"([ \t]*)(?:[-*+]|\d+[.)])[ \t]+(.*)")


class Section(NamedTuple):
    number: str  # such as "4", "4.1" or "S2"; the supplement's own heading has none
    title: str
    notebook: str | None  # None for a heading over several notebooks

    @property
    def depth(self) -> int:
        return 1 if self.number.isdecimal() or not self.number else 2


class _Entry(NamedTuple):
    is_nested: bool
    title: str
    notebook: str | None


def sections(chapters: list[Chapter]) -> list[Section]:
    """Of these notebooks. The summary's own sections come first, and are only counted."""
    summary = Chapter(SUMMARY)
    section, subsection, is_supplement = summary.printed_headings, 0, False
    found = []
    for entry in _entries(summary.tagged("contents"), chapters):
        if entry.title == SUPPLEMENT and not entry.notebook:
            number, subsection, is_supplement = "", 0, True
        elif is_supplement or entry.is_nested:
            subsection += 1
            number = f"S{subsection}" if is_supplement else f"{section}.{subsection}"
        else:
            section, subsection = section + 1, 0
            number = str(section)
        found.append(Section(number, entry.title, entry.notebook))
    return found


def _entries(contents: str, chapters: list[Chapter]) -> list[_Entry]:
    """Those of the list, and then the notebooks that it leaves out."""
    left = {one.name: one.title for one in chapters if one.is_in_report and one.name != SUMMARY}
    entries = []
    for line in contents.splitlines():
        item = _ITEM.fullmatch(line)
        is_nested = bool(item and item[1])
        if item and not is_nested and not linked(line):
            entries.append(_Entry(False, item[2].strip(" *_"), None))
        entries += [_Entry(is_nested, left.pop(one), one) for one in linked(line) if one in left]
    # A heading needs a notebook beneath it.
    kept = [
        entry
        for entry, following in zip_longest(entries, entries[1:])
        if entry.notebook or (following and following.is_nested)
    ]
    return kept + [_Entry(False, title, name) for name, title in left.items()]
