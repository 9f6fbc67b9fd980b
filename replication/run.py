"""Where a notebook, or a result, gets its settings and its numbers."""

import os
import sys
from collections.abc import Iterable, Mapping
from io import StringIO
from pathlib import Path
from typing import Any, Self

import pandas as pd
from threadpoolctl import threadpool_limits

from . import BUILDING, Settings, UserError, migration
from .chapters import OWN_DATA, Chapter
from .files import destination, locate, write
from .frames import frame_text, read_frame
from .settings import changes, describe_changes
from .settings.parameters import as_parameters, as_settings, parameter_names
from .settings.recipes import RECIPES
from .show.text import remark
from .store import entries, fetch, seed, watch
from .store.inputs import Inputs, changed, fingerprint, name_of
from .store.tasks import Task
from .studies import result_named

_imported: Inputs = {}  # the modules of this kernel, as they were when it first had them


def start(name: str, variables: dict[str, Any]) -> "Run":
    """The run that a notebook's variables describe. With `results`, that folder's replace them.

    A variable with the name of a setting is that setting, unless it is one of the notebook's own.
    """
    # As in a build. On a busy machine, BLAS's threads spend most of their time waiting.
    threadpool_limits(1)
    names = sorted((parameter_names(name) & variables.keys()) - Chapter(name).parameters.own.keys())
    if building := os.environ.get(BUILDING):
        run = Run.building(building)
        for key, value in as_parameters(run.settings, names).items():
            if variables[key] != value:
                raise UserError(
                    f"the workflow cannot set {key} in this notebook. Give the cell that sets it "
                    "the tag `parameters`."
                )
    elif chosen := variables.get("results"):
        run = LiveRun(migration.settings_of(chosen), locate(chosen))
        variables.update(as_parameters(run.settings, names))
        remark(f"This is the run “{run.settings['name']}”, whose settings replace those above.")
    else:
        run = LiveRun(as_settings({key: variables[key] for key in names}))
    if name != OWN_DATA and changes(run.settings):
        remark(describe_changes(run.settings))
    return run


class Run:
    """A run's settings, and the results that follow from them through the store."""

    is_live = False

    def __init__(self, settings: Settings) -> None:
        self.settings, self.recipe = settings, RECIPES[settings["recipe"]]
        self.workers = fetch.workers()

    @classmethod
    def building(cls, folder: str) -> Self:
        return cls(migration.settings_of(folder))

    def compute(self, tasks: Iterable[Task]) -> list[Any]:
        """The tasks' values, in order. Those that are not stored are computed, side by side."""
        tasks = list(tasks)
        return fetch.values(tasks, self._stored(tasks))

    def _stored(self, tasks: list[Task]) -> dict[str, entries.Entry]:
        return entries.find(tasks)

    def frame(self, name: str) -> pd.DataFrame:
        """The result of this name, with the digits and the types that its CSV file has."""
        return read_frame(StringIO(frame_text(result_named(name).make(self))))

    def export(self, files: Mapping[str, str]) -> None:
        """Write files into the folder that the workflow is building. Otherwise do nothing."""
        for name, text in files.items():
            if path := destination(name):
                write(path, text)


class LiveRun(Run):
    """In a notebook that a reader runs. It starts from a results folder, and from the seed."""

    is_live = True

    def __init__(self, settings: Settings, folder: Path | None = None) -> None:
        super().__init__(settings)
        _require_current_modules()
        self._folder, self._remarks = folder, set[str]()

    def _remark_once(self, text: str) -> None:
        if text not in self._remarks:
            self._remarks.add(text)
            remark(text)

    def _stored(self, tasks: list[Task]) -> dict[str, entries.Entry]:
        _require_current_modules()
        committed = dict(seed.entries(tasks))
        found = entries.find(tasks, committed.items())
        if any(found.get(key) is entry for key, entry in committed.items()):
            self._remark_once(seed.NOTICE)
        return found

    def frame(self, name: str) -> pd.DataFrame:
        stored, lacks = migration.frame_of(self._folder, name) if self._folder else (None, [])
        for words in lacks:
            self._remark_once(f"This results folder lacks {words}.")
        _require_current_modules()
        return super().frame(name) if stored is None else stored


def _require_current_modules() -> None:
    """A kernel runs a module as it was when imported, and would answer the old question."""
    if "IPython.extensions.autoreload" in sys.modules:
        return
    for name in set(map(name_of, watch.imported_files())) - _imported.keys():
        _imported[name] = fingerprint(name)
    if edited := changed(_imported):
        raise UserError(f"{edited} has changed since this kernel imported it: restart the kernel.")
