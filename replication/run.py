"""Where a notebook gets its numbers, and where it leaves its figures and tables."""

from io import StringIO
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from . import Settings, UserError, display, nox
from .files import locate, read_json, write
from .frames import frame_text, read_frame
from .plots.style import as_png, save
from .recipes import RECIPES
from .settings import describe_changes, resolve
from .studies import study_of


class Run:
    """A results folder that the workflow filled, or a small run that is computed on demand.

    With a folder, its own settings count and `small` is ignored. Files are written only
    with `export`, so that reading results never changes them.
    """

    def __init__(
        self, results: str | None, export: bool = False, *, with_nox: bool = False, **small: Any
    ) -> None:
        self.folder = None if results is None else locate(results)
        self._export = export
        self._frames: dict[str, pd.DataFrame] = {}
        if self.folder is None:
            if export:
                raise UserError("export needs a results folder to write to.")
            self.settings: Settings = resolve(small) | {"nox": with_nox and nox.find() is not None}
        elif (self.folder / "settings.json").is_file():
            self.settings = read_json(self.folder / "settings.json")
        else:
            raise UserError(f"{results} is not a results folder: run snakemake first.")
        self.alpha: float = self.settings["alpha"]
        self.recipe = RECIPES[self.settings["recipe"]]

    def frame(self, name: str) -> pd.DataFrame:
        if self.folder is not None:
            return read_frame(self.folder / f"{name}.csv")
        if name not in self._frames:
            frames = study_of(name).collect(self.settings, lambda task: task.compute())
            # Through text, so that both kinds of run give frames of the same types.
            self._frames |= {key: read_frame(StringIO(frame_text(f))) for key, f in frames.items()}
        return self._frames[name]

    def introduce(self) -> None:
        if self.folder is None:
            display.say("A small run, computed here.", describe_changes(self.settings))
        else:
            name = self.settings["name"]
            display.say(f"This is the workflow's run “{name}”, whose settings replace those above.")

    def show(self, figure: Figure, alt: str, name: str | None = None) -> None:
        from IPython.display import Image
        from IPython.display import display as show_output

        if self._export and name and self.folder:
            png = save(figure, self.folder / "figures" / name)
        else:
            png = as_png(figure, dpi=110)
        show_output(Image(png, width=round(100 * figure.get_figwidth()), alt=alt))

    def export_tables(self, files: dict[str, str]) -> None:
        if self._export and self.folder:
            for name, text in files.items():
                write(self.folder / "tables" / name, text)
