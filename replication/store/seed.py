"""The paper's results, committed so that a notebook in a fresh clone need not compute them.

A full build writes them, and no build reads them. So they must never enter the store.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from .. import ROOT
from ..files import digest, read_json
from ..inputs import Inputs, changed
from .tasks import Task

FILE = "paper/results.json"
NOTICE = (
    f"These numbers use results that are committed in {FILE}. To recompute them, run "
    "./run snakemake, and set results to the folder that it names."
)
_ROUNDING_ERROR = 1e-13


def find(tasks: list[Task]) -> dict[str, Any]:
    """By identity, those of the tasks that are committed and whose inputs have not changed."""
    modules = _load()
    found: dict[str, Any] = {}
    for module in modules.keys() & {task.module for task in tasks}:
        if not changed(modules[module]["inputs"]):
            found |= modules[module]["results"]
    return {task.identity: found[task.identity] for task in tasks if task.identity in found}


def _load() -> dict[str, Any]:
    """Nothing if the file is missing, damaged or altered."""
    try:
        content = read_json(ROOT / FILE)
        return content["modules"] if content["digest"] == digest(content["modules"]) else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def as_text(computed: Iterable[tuple[Task, Any, Inputs]]) -> str:
    """JSON with each module's inputs and results, one to a line."""
    modules: dict[str, Any] = {}
    for task, result, inputs in computed:
        entry = modules.setdefault(task.module, {"inputs": {}, "results": {}})
        entry["inputs"] |= inputs
        entry["results"][task.identity] = _steady(result)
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
