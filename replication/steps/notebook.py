"""Execute a notebook with a run's settings."""

from pathlib import Path

import nbformat

from .. import BUILDING, STRICT, Settings, UserError
from ..chapters import Chapter
from ..files import write
from ..migration import settings_of
from ..settings import changes
from ..settings.parameters import as_parameters, parameter_names
from ..store import watch
from .kernel import execute


def main(folder: str, name: str) -> None:
    chapter, settings = Chapter(name), settings_of(folder)
    watch.allow_for_a_readers(chapter.source)
    names = [one for one in chapter.parameters.shared if one in parameter_names(name)]
    variables = {BUILDING: folder, STRICT: "1" if _is_as_written(chapter, settings) else ""}
    executed = execute(chapter.source, as_parameters(settings, names), variables)
    for file in watch.seen().keys() - watch.written():
        if Path(file).is_relative_to(folder):
            raise UserError(
                f"{chapter.source.name} reads {file}, which this build may not have brought up to "
                'date. Ask for a result by its name, as in run.frame("simulations").'
            )
    write(chapter.executed_in(folder), nbformat.writes(executed))


def _is_as_written(chapter: Chapter, settings: Settings) -> bool:
    """Whether the notebook has the values for which its prose was written."""
    lacks_nox = "with_nox" in chapter.parameters.shared and not settings["nox"]
    return not (changes(settings) or lacks_nox or chapter.has_other_values)
