"""A notebook's parameters are settings, but for a few that read better in another form."""

from collections.abc import Sequence

from .. import Settings, chapters
from ..datasets import EXAMPLE, nox
from . import (
    CHANGE_NO_NUMBER,
    OWN_DATA,
    READING,
    changes,
    data_resamples,
    paper_settings,
    resolve,
    study_replications,
)


def parameter_names(notebook: str) -> set[str]:
    """Those that are settings. Only one notebook is about a reader's own curves."""
    names = {*paper_settings(), "with_nox"} - set(CHANGE_NO_NUMBER)
    return names | {"reading"} if notebook == chapters.OWN_DATA else names - set(OWN_DATA)


def as_parameters(settings: Settings, names: Sequence[str]) -> Settings:
    """The values that a run with these settings really uses."""
    changed = changes(settings)
    values = settings | {
        "with_nox": settings["nox"],
        "tables": changed.get("tables"),
        "method": settings["method"] or "robust",
        "data": settings["data"] or EXAMPLE,
        "reading": {key: changed[key] for key in READING if key in changed and key not in names},
        "real_resamples": settings[data_resamples(settings)],
        "study_replications": study_replications(settings),
    }
    return {name: values[name] for name in names}


def as_settings(parameters: Settings) -> Settings:
    given = {name: value for name, value in parameters.items() if value is not None}
    with_nox, reading = given.pop("with_nox", False), given.pop("reading", {})
    settings = resolve(given | reading, alone=True)
    if "replications" not in given:  # It would otherwise cap `study_replications`.
        settings["replications"] = max(settings[key] for key in settings if "replications" in key)
    return settings | {"nox": bool(with_nox) and nox.find() is not None}
