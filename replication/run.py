"""Where a notebook gets its settings and numbers, and where it leaves its figures and tables."""

import os
from collections.abc import Mapping
from io import StringIO
from pathlib import Path
from typing import Any

import pandas as pd

from . import Settings, UserError, store
from .files import digest_files, locate, read_json, sources, write
from .folders import has_results
from .frames import frame_text, read_frame
from .settings import describe_changes, paper_settings
from .settings.parameters import as_parameters, as_settings
from .settings.recipes import RECIPES
from .show.text import say
from .store.tasks import Job, Results, Task
from .studies import Notebook, notebooks, studies

# The workflow names its folder here, and not in a parameter, so a rendered copy writes nothing.
EXPORT = "ECFPAPER_EXPORT"


def start(name: str, parameters: dict[str, Any]) -> "Run":
    """The run that a notebook's parameters describe. With `results`, that folder's replace them."""
    notebook, chosen = notebooks()[name], parameters["results"]
    if folder := os.environ.get(EXPORT) or chosen:
        run = Run.of(folder, export=bool(os.environ.get(EXPORT) or parameters.get("export")))
        parameters.update(as_parameters(run.settings, notebook.parameters))
    else:
        run = Run(as_settings({key: parameters[key] for key in notebook.parameters}))
    if chosen:
        say(f"This is the run “{run.settings['name']}”, whose settings replace those above.")
    if not notebook.for_own_data:
        say(describe_changes(run.settings))
    run.is_slow = store.announce(notebook.seconds(run.settings), "real_resamples")
    return run


class Run:
    """Results come from a folder that the workflow filled, or else through the store."""

    def __init__(
        self, settings: Settings, folder: Path | None = None, export: bool = False
    ) -> None:
        self.settings, self.recipe = settings, RECIPES[settings["recipe"]]
        self.is_slow = False
        self.workers = int(os.environ.get("ECFPAPER_WORKERS", -1))
        self._folder, self._exports = folder, folder if export else None
        self._texts: dict[str, str] = {}

    @classmethod
    def of(cls, results: str, export: bool = False) -> "Run":
        if not has_results(folder := locate(results)):
            raise UserError(f"{results} is not a results folder: run snakemake first.")
        # A folder may be older than some of the settings.
        return cls(paper_settings() | read_json(folder / "settings.json"), folder, export)

    def results(self, jobs: list[Job], shorten: str) -> Results:
        return store.fetch((task for job in jobs for task in job.tasks), shorten)

    def frame(self, name: str) -> pd.DataFrame:
        if self._folder and (file := self._folder / f"{name}.csv").exists():
            return read_frame(file)
        if name not in self._texts:
            if study := next((one for one in studies().values() if name in one.frames), None):
                self._texts |= {key: frame_text(rows) for key, rows in study.collect(self).items()}
            else:
                task = self._task(next(one for one in notebooks().values() if name == one.records))
                self._texts[name] = store.fetch([task], "real_resamples")(task)
        # Through text, so that both kinds of run give frames of the same types.
        return read_frame(StringIO(self._texts[name]))

    def _task(self, notebook: Notebook) -> Task:
        used = {key: self.settings[key] for key in notebook.parameters}
        files = sources(f"notebooks/{notebook.name}.ipynb", "replication/studies/real_data/*.py")
        arguments: Settings = {"notebook": notebook.name, "frame": notebook.records}
        arguments["settings"] = used | {"nox": True}
        seconds = 5 + notebook.seconds(self.settings)
        return Task("store.notebook", arguments | {"source": digest_files(files)}, seconds)

    def show(self, figure: Any, alt: str, name: str | None = None) -> None:
        from IPython.display import Image, display

        from .show.style import as_png, save

        exported = self._exports and name and save(figure, self._exports / "figures" / name)
        png = exported or as_png(figure, dpi=110)
        display(Image(png, width=round(100 * figure.get_figwidth()), alt=alt))

    def export(self, files: Mapping[str, str | pd.DataFrame]) -> None:
        """Write files into the folder that the workflow is building. Otherwise do nothing."""
        for name, content in files.items() if self._exports else ():
            text = content if isinstance(content, str) else frame_text(content)
            write(Path(self._exports or "", name), text)
