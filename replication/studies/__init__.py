"""The parts of the replication. Each folder declares a STUDY, from which the workflow follows.

docs/development.md shows how to add one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from .. import ROOT, Settings
from ..files import read_json
from ..store.tasks import Job

# In the order of the report.
NAMES = (
    "method",
    "simulations",
    "real_data",
    "verdict",
    "departures",
    "recipes",
    "sizes",
    "theorems",
    "calibration",
    "level",
    "rivals",
    "own_data",
)


@dataclass(frozen=True)
class Notebook:
    name: str  # of its file in notebooks/
    parameters: tuple[str, ...]  # those that the workflow sets
    figures: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    reads: tuple[str, ...] = ()  # frames of other studies
    records: str | None = None  # a frame that its own cells compute
    targets: tuple[str, ...] = ()  # besides its study's name
    seconds: Callable[[Settings], float] = lambda _: 0  # that its own cells take
    needs_nox: bool = False
    for_own_data: bool = False

    @property
    def source(self) -> Path:
        return ROOT / "notebooks" / f"{self.name}.ipynb"

    @property
    def title(self) -> str:
        return read_json(self.source)["cells"][0]["source"][0].strip("# \n")


@dataclass(frozen=True)
class Study:
    notebooks: tuple[Notebook, ...]
    jobs: Callable[[Settings], list[Job]] = lambda _: []
    collect: Callable[[Any], dict[str, Any]] = lambda _: {}  # from a Run to its frames, by name
    frames: tuple[str, ...] = ()
    committed: tuple[str, ...] = ()  # the frames that go into paper/tables/
    reads: tuple[str, ...] = ()  # the frames that `collect` reads


@cache
def studies() -> dict[str, Study]:
    return {name: import_module(f"{__name__}.{name}").STUDY for name in NAMES}


def notebooks() -> dict[str, Notebook]:
    return {one.name: one for study in studies().values() for one in study.notebooks}


def built(settings: Settings) -> list[Notebook]:
    """The notebooks of a run with these settings."""
    wanted = (one for one in notebooks().values() if one.for_own_data or settings["data"] is None)
    return [one for one in wanted if settings["nox"] or not one.needs_nox]
