"""The notebooks. What each one needs and makes is read from its own cells."""

import ast
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from . import ROOT, Settings, UserError, cells
from .files import read_json
from .settings.parameters import parameter_names
from .studies import results

SUMMARY, OWN_DATA = "00_summary", "10_own_data"


@dataclass(frozen=True)
class Chapter:
    name: str  # of its file in notebooks/

    @property
    def source(self) -> Path:
        return ROOT / "notebooks" / f"{self.name}.ipynb"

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
    def _code(self) -> list[str]:
        return ["".join(cell["source"]) for cell in self._cells if cell["cell_type"] == "code"]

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
        tagged = (cell for cell in self._cells if tag in cell["metadata"].get("tags", []))
        return "\n".join("".join(cell["source"]) for cell in tagged)

    @cached_property
    def settings(self) -> list[str]:
        """The parameters that the workflow sets."""
        shared, own = map(cells.assigned, cells.shared_and_own(self.tagged("parameters")))
        known = parameter_names() - set(own)
        return [name for name in shared if name in known]

    @property
    def own_values(self) -> list[str]:
        """The statements that set its own parameters, without their comments."""
        return [ast.unparse(one) for one in cells.shared_and_own(self.tagged("parameters"))[1]]

    @property
    def variables(self) -> list[str]:
        return cells.assigned(one for source in self._code for one in cells.statements(source))

    def _names_given_to(self, function: str, position: int, keyword: str) -> list[str]:
        calls = (call for source in self._code for call in cells.calls(source, function))
        found = (cells.literal_arguments(call, position, keyword) for call in calls)
        return list(dict.fromkeys(name for names in found for name in names))

    @property
    def reads(self) -> list[str]:
        return [name for name in self._names_given_to("run.frame", 0, "name") if name in results()]

    @property
    def saves(self) -> list[str]:
        """Its figures and exported files, by their places in a run's folder."""
        figures = filter(None, self._names_given_to("figure", 1, "name"))
        files = [f"figures/{name}.{kind}" for name in figures for kind in ("pdf", "png")]
        return files + self._names_given_to("run.export", 0, "files")

    def has_tag(self, cell: int, tag: str) -> bool:
        return tag in self._cells[cell]["metadata"].get("tags", [])

    @property
    def printed_cells(self) -> list[int]:
        """Those that the report takes."""
        places = range(len(self._cells))
        return [at for at in places if at == 0 or not self.has_tag(at, "notebook-only")]

    @property
    def printed_headings(self) -> int:
        """How many second-level headings the report takes."""
        cells = (self._cells[at] for at in self.printed_cells if not self.has_tag(at, "contents"))
        texts = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
        return sum(len(re.findall(r"(?m)^## ", text)) for text in texts)

    def additions(self, cell: int) -> list[tuple[str, str | None]]:
        """The kind and name of what a cell shows with a caption, but with no number of its own."""
        is_code, found = self._cells[cell]["cell_type"] == "code", []
        source = "".join(self._cells[cell]["source"]) if is_code else ""
        for call in cells.calls(source, "figure", "table"):
            if (given := {one.arg for one in call.keywords}) >= {
                "caption"
            } and "number" not in given:
                name = next(cells.literal_arguments(call, 1, "name"), None)
                found.append((ast.unparse(call.func).capitalize(), name))
        return found

    @property
    def needs_nox(self) -> bool:
        return any(results()[name].needs_nox for name in self.reads)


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
    return [chapter for chapter in chapters() if settings["nox"] or not chapter.needs_nox]
