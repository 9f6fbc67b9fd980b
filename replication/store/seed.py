"""The paper's entries, committed so that a notebook in a fresh clone need not compute them.

A full build writes them. No build reads them, since its purpose is to compute them again.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from .. import ROOT
from ..files import digest, read_json
from .entries import Entry
from .inputs import PACKAGE
from .tasks import Task

FILE = "paper/results.json"
NOTICE = (
    f"These numbers use results that are committed in {FILE}. To recompute them, run "
    "./run snakemake, and set results to the folder that it names."
)
_ROUNDING_ERROR = 1e-13


def entries(tasks: list[Task]) -> Iterator[tuple[str, Entry]]:
    """Those of these tasks. There are none if the file is missing, damaged, altered or older."""
    try:
        content = read_json(ROOT / FILE)
        modules = content["modules"] if content["digest"] == digest(content["modules"]) else {}
        stored = {
            key: Entry(own["inputs"], value)
            for own in modules.values()
            for key, value in own["values"].items()
        }
    except (OSError, ValueError, KeyError, TypeError):
        return
    yield from ((task.key, stored[task.key]) for task in tasks if task.key in stored)


def as_text(tasks: list[Task], found: Mapping[str, Entry]) -> str:
    """JSON with each module's inputs and values, one to a line."""
    modules: dict[str, Any] = {}
    for task in tasks:
        inputs, value = found[task.key]
        own = modules.setdefault(task.module, {"inputs": {}, "values": {}})
        # Other machines have other pins, which change none of the digits that are kept.
        own["inputs"] |= {name: inputs[name] for name in inputs if not name.startswith(PACKAGE)}
        own["values"][task.key] = _steady(value)
    return _in_lines({"digest": digest(modules), "modules": modules}, depth=4) + "\n"


def _in_lines(value: Any, depth: int) -> str:
    if not (depth and isinstance(value, Mapping)):
        return json.dumps(value)
    lines = (f"{json.dumps(key)}: {_in_lines(value[key], depth - 1)}" for key in sorted(value))
    return "{\n" + ",\n".join(lines) + "\n}"


def _steady(value: Any) -> Any:
    """With the ten digits that the CSV files keep. Further ones differ between processors."""
    if isinstance(value, dict):
        return {key: _steady(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_steady(item) for item in value]
    if isinstance(value, float):
        return 0.0 if abs(value) < _ROUNDING_ERROR else float(f"{value:.10g}")
    return value
