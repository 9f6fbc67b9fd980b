"""Where a notebook gets its settings and its numbers."""

import os
import sys
from collections.abc import Collection, Mapping
from io import StringIO
from pathlib import Path
from typing import Any, Self

import pandas as pd
from threadpoolctl import threadpool_limits

from . import EXPORT, Settings, UserError, store
from .chapters import OWN_DATA, Chapter
from .files import locate, read_json, write
from .folders import has_results
from .foreseen import destination, foreseen
from .frames import frame_text, read_frame
from .inputs import Inputs, changed, fingerprint, name_of, watch
from .settings import changes, describe_changes, paper_settings
from .settings.parameters import as_parameters, as_settings, paper_parameters
from .settings.recipes import RECIPES
from .show.text import remark
from .store import committed
from .store.tasks import Job, Results, Task
from .studies import result_named

_imported: Inputs = {}  # the modules of this kernel, as they were when it first had them


def start(name: str, parameters: dict[str, Any]) -> "Run":
    """The run that a notebook's parameters describe. With `results`, that folder's replace them."""
    # As in a build. On a busy machine, BLAS's threads spend most of their time waiting.
    threadpool_limits(1)
    names, chosen = _settings_among(name, parameters), parameters.get("results")
    if chosen and parameters.get("export") and not foreseen():
        os.environ[EXPORT] = str(locate(chosen))
    if folder := os.environ.get(EXPORT) or chosen:
        plan = foreseen()
        run = Run.of(folder, plan.reads if plan else None)
        parameters.update(as_parameters(run.settings, names))
    else:
        run = Run(as_settings({key: parameters[key] for key in names}))
    run.is_live = EXPORT not in os.environ
    if run.is_live:
        _require_current_modules()
    if chosen:
        remark(f"This is the run “{run.settings['name']}”, whose settings replace those above.")
    if name != OWN_DATA and changes(run.settings):
        remark(describe_changes(run.settings))
    return run


def _settings_among(name: str, variables: dict[str, Any]) -> list[str]:
    """Which of a notebook's variables are settings."""
    present = sorted(paper_parameters() & variables.keys())
    if plan := foreseen():
        if plan.settings is None and present:
            raise UserError(
                f"the workflow cannot set {', '.join(present)} in this notebook. Give the cell "
                "that sets them the tag `parameters`."
            )
        return plan.settings or []
    chapter = Chapter(name)
    # The file knows nothing of what papermill added, or of what has not been saved.
    explained = chapter.variables if chapter.tagged("parameters") else []
    added = [one for one in present if one not in explained]
    return [one for one in chapter.settings if one in variables] + added


def _require_current_modules() -> None:
    """A kernel runs a module as it was when imported, and would answer the old question."""
    if "IPython.extensions.autoreload" in sys.modules:
        return
    for name in set(map(name_of, watch.imported_files())) - _imported.keys():
        _imported[name] = fingerprint(name)
    if edited := changed(_imported):
        raise UserError(f"{edited} has changed since this kernel imported it: restart the kernel.")


class Run:
    """Results come from a folder that the workflow filled, or else through the store."""

    def __init__(
        self, settings: Settings, folder: Path | None = None, ready: Collection[str] | None = None
    ) -> None:
        """While a folder is being built, only the results that are `ready` are read from it."""
        self.settings, self.recipe = settings, RECIPES[settings["recipe"]]
        self.workers = store.workers()
        self.is_live = False  # true in a notebook that a reader runs, and never in a build
        self._has_used_committed = False
        self._folder, self._ready = folder, ready

    @classmethod
    def of(cls, results: str, ready: Collection[str] | None = None) -> Self:
        if not has_results(folder := locate(results)):
            raise UserError(f"{results} is not a results folder: run snakemake first.")
        # A folder may be older than some of the settings.
        return cls(paper_settings() | read_json(folder / "settings.json"), folder, ready)

    def results(self, jobs: list[Job], shorten: str) -> Results:
        tasks = [task for job in jobs for task in job.tasks]
        return store.fetch(tasks, shorten, self._committed_of(tasks))

    def summary(self, task: Task) -> Any:
        """The result of a task that sums up others, and is committed in their place."""
        found = self._committed_of([task])
        return found[task.identity] if found else task.compute()

    def _committed_of(self, tasks: list[Task]) -> dict[str, Any]:
        if not self.is_live:
            return {}
        _require_current_modules()
        found = committed.find(tasks)
        if found and not self._has_used_committed:
            self._has_used_committed = True
            remark(committed.NOTICE)
        return found

    def frame(self, name: str) -> pd.DataFrame:
        """The result of this name, which one of the modules in studies/ declares."""
        if self._folder and (self._ready is None or name in self._ready):
            if (file := self._folder / f"{name}.csv").exists():
                return read_frame(file)
            if self.is_live:
                remark(f"This results folder lacks {name}.csv, which is computed here instead.")
        if self.is_live:
            _require_current_modules()
        # Through text, so that both kinds of run give frames of the same types.
        return read_frame(StringIO(frame_text(result_named(name).make(self))))

    def export(self, files: Mapping[str, str]) -> None:
        """Write files into the folder that the workflow is building. Otherwise do nothing."""
        for name, text in files.items():
            if path := destination(name, f'run.export({{"{name}": text}})'):
                write(path, text)
