"""Where a notebook gets its settings and its numbers."""

import os
from collections.abc import Mapping
from io import StringIO
from pathlib import Path
from typing import Any, Self

import pandas as pd
from threadpoolctl import threadpool_limits

from . import EXPORT, Settings, UserError, store
from .chapters import OWN_DATA, Chapter
from .files import locate, read_json, write
from .folders import has_results
from .frames import frame_text, read_frame
from .settings import changes, describe_changes, paper_settings
from .settings.parameters import as_parameters, as_settings
from .settings.recipes import RECIPES
from .show.text import remark
from .store import committed
from .store.tasks import Job, Results, Task
from .studies import results


def start(name: str, parameters: dict[str, Any]) -> "Run":
    """The run that a notebook's parameters describe. With `results`, that folder's replace them."""
    # As in a build. On a busy machine, BLAS's threads spend most of their time waiting.
    threadpool_limits(1)
    names, chosen = Chapter(name).settings, parameters["results"]
    if chosen and parameters.get("export"):
        os.environ[EXPORT] = str(locate(chosen))
    if folder := os.environ.get(EXPORT) or chosen:
        run = Run.of(folder)
        parameters.update(as_parameters(run.settings, names))
    else:
        run = Run(as_settings({key: parameters[key] for key in names}))
    if EXPORT not in os.environ:
        run.committed = committed.load()
    if chosen:
        remark(f"This is the run “{run.settings['name']}”, whose settings replace those above.")
    if name != OWN_DATA and changes(run.settings):
        remark(describe_changes(run.settings))
    return run


class Run:
    """Results come from a folder that the workflow filled, or else through the store."""

    def __init__(self, settings: Settings, folder: Path | None = None) -> None:
        self.settings, self.recipe = settings, RECIPES[settings["recipe"]]
        self.workers = store.workers()
        # Only `start` fills this, and only outside a build.
        self.committed: dict[str, Any] = {}
        self._has_used_committed = False
        self._folder = folder
        self._texts: dict[str, str] = {}

    @classmethod
    def of(cls, results: str) -> Self:
        if not has_results(folder := locate(results)):
            raise UserError(f"{results} is not a results folder: run snakemake first.")
        # A folder may be older than some of the settings.
        return cls(paper_settings() | read_json(folder / "settings.json"), folder)

    def results(self, jobs: list[Job], shorten: str) -> Results:
        tasks = [task for job in jobs for task in job.tasks]
        return store.fetch(tasks, shorten, self._committed_of(tasks))

    def summary(self, task: Task) -> Any:
        """The result of a task that sums up others, and is committed in their place."""
        found = self._committed_of([task])
        return found[task.identity] if found else task.compute()

    def _committed_of(self, tasks: list[Task]) -> dict[str, Any]:
        identities = self.committed.keys() & {task.identity for task in tasks}
        if identities and not self._has_used_committed:
            self._has_used_committed = True
            remark(committed.NOTICE)
        return {identity: self.committed[identity] for identity in identities}

    def frame(self, name: str) -> pd.DataFrame:
        """The result of this name, which one of the modules in studies/ declares."""
        if self._folder and (file := self._folder / f"{name}.csv").exists():
            return read_frame(file)
        if name not in self._texts:
            if self._folder and EXPORT not in os.environ:
                remark(f"This results folder lacks {name}.csv, which is computed here instead.")
            self._texts[name] = frame_text(results()[name].make(self))
        # Through text, so that both kinds of run give frames of the same types.
        return read_frame(StringIO(self._texts[name]))

    def export(self, files: Mapping[str, str]) -> None:
        """Write files into the folder that the workflow is building. Otherwise do nothing."""
        if folder := os.environ.get(EXPORT):
            for name, text in files.items():
                write(Path(folder, name), text)
