"""Open a results folder of any release: bring what it has up to date, and say what it lacks.

The folder itself is never changed. Formats 1 to 4 are told apart by their contents.
"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from . import Settings, UserError
from .files import locate, read_json
from .frames import read_frame
from .settings import paper_settings, without_stray_method
from .store.inputs import unrecorded

if TYPE_CHECKING:
    import pandas as pd

_IN_EVERY_FORMAT = {"name", "seed", "recipe", "replications"}
_OF_THE_WORK = dict.fromkeys(["job_size", "download"])
# Rows that later formats added to a result: a column, a value in it, and what they are called.
_LATER_ROWS = {
    "calibration": [("sizes", "10 20 90", "the very unequal groups")],
    "level": [
        ("curves", "rain against Gaussian", "the examples' designs and groups that are unlike"),
        ("curves", "successive days", "the successive days"),
    ],
    "rivals_on_data": [("statistic", "joint", "the p-values of the further statistics")],
}


def settings_of(folder: str | Path) -> Settings:
    """With the paper's value for any setting that the folder is older than."""
    try:
        with unrecorded():  # A build notices other settings before any step runs.
            stored = read_json(locate(folder) / "settings.json")
    except (OSError, ValueError):
        stored = None
    if not (isinstance(stored, dict) and stored.keys() >= _IN_EVERY_FORMAT):
        raise UserError(f"{folder} is not a results folder: run snakemake first.")
    return without_stray_method(paper_settings() | stored)


def is_for(folder: str, settings: Settings) -> bool:
    """Whether the folder holds a run with these settings."""
    try:
        return settings_of(folder) | _OF_THE_WORK == settings | _OF_THE_WORK
    except UserError:
        return False


def frame_of(folder: Path, name: str) -> tuple[pd.DataFrame | None, list[str]]:
    """A result with today's columns, if the folder has it, and what the folder lacks of it."""
    if not (file := folder / f"{name}.csv").exists():
        return None, [f"{file.name}, which is computed here instead"]
    frame = read_frame(file)
    later = _LATER_ROWS.get(name, [])
    lacks = [words for column, value, words in later if value not in set(frame[column])]
    return frame, lacks


def earlier_contest(folder: str) -> pd.DataFrame | None:
    """The rates that formats 2 to 4 have in place of which_test.csv, a column for each test."""
    if not (file := locate(folder) / "rivals.csv").exists():
        return None
    rates = read_frame(file).pivot_table("rate", "case", "statistic", sort=False)
    return rates.map("{:.1f}".format).reset_index(names="Case")
