"""The notebooks: their order, their tags and their parameters."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from . import ROOT, Settings, UserError
from .files import read_json
from .studies import result_named

SUMMARY, OWN_DATA = "00_summary", "10_own_data"
OWN_LINE = "# From here on"  # In a cell of parameters, the workflow sets only those above it.
OWN_VALUES = ROOT / "paper/own_values.yaml"
_NEEDS = "needs:"


class Parameters(NamedTuple):
    shared: dict[str, Any]
    own: dict[str, Any]


def parameters_in(cell: str) -> Parameters:
    """What a cell of parameters sets, as seen by running it."""
    above, line, below = cell.partition(OWN_LINE)
    shared: dict[str, Any] = {}
    own: dict[str, Any] = {}
    exec(above, shared)
    exec(line + below, shared, own)
    del shared["__builtins__"]
    return Parameters(shared, own)


def has_tag(cell: Any, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", [])


def is_printed(place: int, cell: Any) -> bool:
    """Whether the report takes a notebook's cell."""
    return place == 0 or not has_tag(cell, "notebook-only")


def published_values() -> dict[str, dict[str, str]]:
    return (yaml.safe_load(OWN_VALUES.read_bytes()) or {}) if OWN_VALUES.exists() else {}


@dataclass(frozen=True)
class Chapter:
    name: str  # of its file in notebooks/

    @property
    def source(self) -> Path:
        return ROOT / "notebooks" / f"{self.name}.ipynb"

    def executed_in(self, folder: str) -> Path:
        """As it ran, before its figures and tables were numbered."""
        return ROOT / folder / ".executed" / self.source.name

    @property
    def topic(self) -> str:
        """Its name without the number, which is also its target's and its study's."""
        return self.name.lstrip("0123456789_") or self.name

    @cached_property
    def _cells(self) -> list[dict[str, Any]]:
        try:
            return read_json(self.source)["cells"] if self.source.exists() else []
        except (ValueError, KeyError, TypeError) as error:
            raise UserError(
                f"notebooks/{self.source.name} cannot be read as a notebook ({error}): "
                "mend it, or move it out of notebooks/."
            ) from None

    @property
    def is_blank(self) -> bool:
        return not any("".join(cell["source"]).strip() for cell in self._cells)

    @property
    def is_in_report(self) -> bool:
        return not self.tagged("outside-report")

    @property
    def title(self) -> str:
        heading = re.match(r"\s*# (.*)", "".join(self._cells[0]["source"]) if self._cells else "")
        return heading[1].strip() if heading else self.name

    @property
    def short_title(self) -> str:
        return "Abstract and introduction" if self.name == SUMMARY else self.title

    def tagged(self, tag: str) -> str:
        return "\n".join("".join(cell["source"]) for cell in self._cells if has_tag(cell, tag))

    @property
    def needs(self) -> list[str]:
        """The results that a build finishes first, each named by a tag such as needs:level."""
        tags = (tag for cell in self._cells for tag in cell["metadata"].get("tags", []))
        return [tag.removeprefix(_NEEDS) for tag in tags if tag.startswith(_NEEDS)]

    @cached_property
    def parameters(self) -> Parameters:
        try:
            return parameters_in(self.tagged("parameters"))
        except Exception as error:
            raise UserError(
                f"the parameters of {self.source.name} must run alone, as plain Python, but gave "
                f"{error!r}."
            ) from None

    @property
    def own_values(self) -> dict[str, str]:
        return {name: repr(value) for name, value in self.parameters.own.items()}

    @property
    def has_other_values(self) -> bool:
        """Than those for which its prose was written."""
        return published_values().get(self.name, self.own_values) != self.own_values

    @property
    def printed_headings(self) -> int:
        """How many second-level headings the report takes."""
        printed = (cell for at, cell in enumerate(self._cells) if is_printed(at, cell))
        texts = (one for one in printed if one["cell_type"] == "markdown")
        sources = ("".join(cell["source"]) for cell in texts if not has_tag(cell, "contents"))
        return sum(len(re.findall(r"(?m)^## ", text)) for text in sources)


def linked(markdown: str) -> list[str]:
    """The notebooks to which a text links."""
    return list(dict.fromkeys(re.findall(r"\]\(([^)]+)\.ipynb\)", markdown)))


def chapters() -> list[Chapter]:
    """In the order in which the summary's contents link to them, then by name, and tools last."""
    names = sorted(path.stem for path in ROOT.glob("notebooks/[!.]*.ipynb"))
    listed = linked(Chapter(SUMMARY).tagged("contents"))
    found = [Chapter(name) for name in dict.fromkeys([SUMMARY, *listed, *names]) if name in names]
    found.sort(key=lambda chapter: not chapter.is_in_report)
    return [chapter for chapter in found if not chapter.is_blank]  # as Jupyter's Untitled.ipynb is


def built(settings: Settings) -> list[Chapter]:
    """The notebooks of a run with these settings."""
    if settings["data"] is not None:
        return [Chapter(OWN_DATA)]
    without = {one for one in chapters() if any(result_named(n).needs_nox for n in one.needs)}
    return [chapter for chapter in chapters() if settings["nox"] or chapter not in without]
