"""The notebooks. What each one needs and makes is read from its own cells."""

import ast
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from . import ROOT, Settings
from .files import read_json
from .settings.parameters import parameter_names
from .studies import results

SUMMARY, OWN_DATA = "00_summary", "10_own_data"
# In a cell of parameters, the workflow sets only those above this line.
_OWN_VALUES = "# From here on"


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
        return read_json(self.source)["cells"]

    @property
    def title(self) -> str:
        heading = re.match(r"\s*# (.*)", "".join(self._cells[0]["source"]) if self._cells else "")
        return heading[1].strip() if heading else self.name

    @property
    def short_title(self) -> str:
        return "Summary and discussion" if self.name == SUMMARY else self.title

    def tagged(self, tag: str) -> str:
        return text_tagged(self._cells, tag)

    @cached_property
    def settings(self) -> list[str]:
        """The parameters that the workflow sets."""
        shared = self.tagged("parameters").partition(_OWN_VALUES)[0]
        known = parameter_names()
        return [name for name in re.findall(r"(?m)^(\w+) = ", shared) if name in known]

    def _names_given_to(self, function: str) -> list[str]:
        code = ("".join(cell["source"]) for cell in self._cells if cell["cell_type"] == "code")
        given = (pair for source in code for pair in _literal_arguments(source))
        return list(dict.fromkeys(name for called, name in given if called == function))

    @property
    def reads(self) -> list[str]:
        return [name for name in self._names_given_to("run.frame") if name in results()]

    @property
    def figures(self) -> list[str]:
        return self._names_given_to("figure")

    @property
    def exports(self) -> list[str]:
        return self._names_given_to("run.export")

    @property
    def needs_nox(self) -> bool:
        return any(results()[name].needs_nox for name in self.reads)

    def has_edited_values(self) -> bool:
        """Whether its own parameters differ from those of its committed, rendered copy."""
        if not (rendered := self.source.parent / "rendered" / self.source.name).exists():
            return False
        texts = self.tagged("parameters"), text_tagged(read_json(rendered)["cells"], "parameters")
        return len({text.partition(_OWN_VALUES)[2] for text in texts}) > 1


@cache
def _literal_arguments(source: str) -> list[tuple[str, str]]:
    """Each function that a cell calls, with a text among its first two arguments or their keys."""
    try:
        tree = ast.parse(re.sub(r"(?m)^[%!].*", "", source))
    except SyntaxError:
        return []  # Running the notebook will show it, in its cell.
    found = []
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        for argument in call.args[:2]:
            for one in argument.keys if isinstance(argument, ast.Dict) else [argument]:
                if isinstance(one, ast.Constant) and isinstance(one.value, str):
                    found.append((ast.unparse(call.func), one.value))
    return found


def text_tagged(cells: list[dict[str, Any]], tag: str) -> str:
    tagged = (cell for cell in cells if tag in cell["metadata"].get("tags", []))
    return "\n".join("".join(cell["source"]) for cell in tagged)


def chapters() -> list[Chapter]:
    """In the order in which the summary's contents link to them, and then by name."""
    names = sorted(path.stem for path in ROOT.glob("notebooks/[!.]*.ipynb"))
    listed = re.findall(r"\]\(([^)]+)\.ipynb\)", Chapter(SUMMARY).tagged("contents"))
    ordered = dict.fromkeys([SUMMARY, *listed, *sorted(names, key=OWN_DATA.__eq__)])
    return [Chapter(name) for name in ordered if name in names]


def built(settings: Settings) -> list[Chapter]:
    """The notebooks of a run with these settings."""
    if settings["data"] is not None:
        return [Chapter(OWN_DATA)]
    return [chapter for chapter in chapters() if settings["nox"] or not chapter.needs_nox]
