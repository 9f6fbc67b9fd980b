"""The settings of a run, and the folder that they build in."""

import copy
import re
from functools import cache
from pathlib import Path

import yaml

from .. import ROOT, Settings, UserError
from ..datasets import EXAMPLE
from ..engine import check_memory, exceedance_limit
from ..files import digest, locate
from ..montecarlo import resamples_for
from .schema import coerced, validated
from .tables import PAPER_TABLES, cells_of

PAPER = "paper"
# The arguments of read_curves.
READING = (
    *("group", "subject", "layout", "header", "skip", "columns", "curve", "time", "value"),
    *("ignore", "exclude", "sheet", "encoding", "decimal", "dayfirst", "missing"),
    *("reconstruct", "bandwidth"),
)
OWN_DATA = ("data", "method", "standardize", "weights", "between", "axis_names", *READING)
CHANGE_NO_NUMBER = ("name", "job_size", "download", "nox")


@cache
def _paper() -> Settings:
    return coerced(yaml.safe_load((ROOT / "workflow/paper.yaml").read_text("utf-8")))


def paper_settings() -> Settings:
    return copy.deepcopy(_paper())


def resolve(given: Settings, *, alone: bool = False) -> Settings:
    """Complete, valid and named settings. What is not given is the paper's.

    A notebook uses the given settings `alone`, so others cannot be at odds with them.
    """
    settings = paper_settings() | given
    # Snakemake's --config refuses keys of one letter.
    settings["q"] = settings.pop("basis_functions", settings["q"])
    if isinstance(settings["recipe"], str):
        recipe = re.sub("[ -]", "_", settings["recipe"])
        settings["recipe"] = "printed" if recipe == "as_printed" else recipe
    settings = validated(settings)
    settings["tables"] = {
        name: {"scheme": "shift", "scores": "gaussian"} | table
        for name, table in sorted((settings["tables"] or {}).items(), key=_papers_first)
        if table is not None
    }
    settings["theorem_sizes"].sort()
    settings = without_stray_method(settings)
    _check_together(settings, given if alone else settings)
    settings["name"] = _name(settings)
    return settings


def changes(settings: Settings) -> Settings:
    """The settings that are not the paper's."""
    counted = (key for key in settings if key not in CHANGE_NO_NUMBER)
    return {key: settings[key] for key in counted if settings[key] != _paper()[key]}


def without_stray_method(settings: Settings) -> Settings:
    """Format 1 has `method: permutation` even where there are no curves of a reader's own."""
    is_stray = settings["data"] is None and settings["method"] == "permutation"
    return settings | {"method": None} if is_stray else settings


def describe_changes(settings: Settings) -> str:
    if not (changed := changes(settings)):
        return "This run has the paper's settings."
    said = (key if key == "tables" else f"{key} = {value}" for key, value in changed.items())
    return f"Changed from the paper's settings: {', '.join(said)}."


def study_replications(settings: Settings, divisor: int = 1) -> int:
    """The costlier studies take only a part, but at least ten if there are that many."""
    whole = min(settings["study_replications"], settings["replications"])
    return max(whole // divisor, min(whole, 10))


def study_resamples(settings: Settings) -> int:
    return min(settings["resamples"], resamples_for(10, settings["alpha"]))


def data_files(settings: Settings) -> list[Path]:
    data = settings["data"] or EXAMPLE
    return [locate(name) for name in (data if isinstance(data, list) else [data])]


def data_resamples(settings: Settings) -> str:
    """Which setting counts for real curves. For a reader's own, a changed `resamples` does."""
    changed = settings["data"] and settings["resamples"] != _paper()["resamples"]
    return "resamples" if changed else "real_resamples"


def _papers_first(table: tuple[str, object]) -> tuple[bool, str]:
    return table[0] not in PAPER_TABLES, table[0]


def _check_together(settings: Settings, used: Settings) -> None:
    alpha = settings["alpha"]
    counts = [data_resamples(settings)] if settings["data"] else ["real_resamples", "resamples"]
    for key in counts:
        if key in used and not exceedance_limit(alpha, settings[key]):
            raise UserError(
                f"{key} is {settings[key]}, too few for alpha = {alpha:g}: no p-value could be "
                f"that small. Use at least {resamples_for(1, alpha)}."
            )
    stray = [key for key in changes(settings) if key in OWN_DATA]
    if stray and settings["data"] is None:
        raise UserError(f"{stray[0]} applies to your own curves only: name their file with data=.")
    for key in ("subject", "standardize"):
        if settings[key] and settings["method"] not in (None, "robust"):
            raise UserError(f"{key} needs the robust test: set method=robust.")
    for table in settings["tables"]:
        try:
            cells = cells_of(settings, table)
            for cell in cells:
                check_memory(cell.design)
        except ValueError as error:
            raise UserError(f"in tables.{table}, {error}.") from None
        places = [(cell.design.rho, cell.sizes, cell.design.omega) for cell in cells]
        if len(set(places)) < len(places):
            rho, sizes, omega = max(places, key=places.count)
            raise UserError(
                f"tables.{table} has rho {rho:g}, sizes {sizes}, omega {omega:g} twice."
            )


def _name(settings: Settings) -> str:
    changed, name = changes(settings), settings["name"]
    if name is not None and name.lower() == PAPER:
        if changed:
            raise UserError(
                f"the name {PAPER!r} is kept for the paper's own settings, and these differ in "
                f"{', '.join(changed)}. Choose another name, or leave it out."
            )
        return PAPER
    if name is not None or not changed:
        return name or PAPER
    if settings["data"] is not None:
        stems = "-".join(file.stem for file in data_files(settings))
        stem = re.sub(r"[\W_]+", "-", stems).strip("-")[:40]
        return f"{stem or 'data'}-{digest(changed)[:6]}"
    if len(changed) <= 3 and not any(isinstance(value, list | dict) for value in changed.values()):
        return "_".join(f"{key}-{value}" for key, value in changed.items())[:200]
    return f"custom-{digest(changed)[:6]}"
