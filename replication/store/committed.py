"""The paper's results, committed so that a notebook in a fresh clone need not compute them.

A full build writes them, and no build reads them. So they must never enter the store.
"""

import json
from collections.abc import Mapping
from typing import Any

from .. import ROOT
from ..files import digest, read_json

FILE = "paper/results.json"
NOTICE = (
    f"These numbers use results that are committed in {FILE}. To recompute them, run "
    "./run snakemake, and set results to the folder that it names."
)
_ROUNDING_ERROR = 1e-13


def load() -> dict[str, Any]:
    """Each result by its task's identity, or none if the file is missing, damaged or altered."""
    try:
        content = read_json(ROOT / FILE)
        return content["results"] if content["digest"] == digest(content["results"]) else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def as_text(results: Mapping[str, Any]) -> str:
    """JSON with a result on each line."""
    steady = {identity: _steady(results[identity]) for identity in sorted(results)}
    lines = ",\n".join(f'"{identity}": {json.dumps(one)}' for identity, one in steady.items())
    return f'{{"digest": "{digest(steady)}", "results": {{\n{lines}\n}}}}\n'


def _steady(value: Any) -> Any:
    """With the ten digits that the CSV files keep. Further ones differ between processors."""
    if isinstance(value, dict):
        return {key: _steady(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_steady(item) for item in value]
    if isinstance(value, float):
        return 0.0 if abs(value) < _ROUNDING_ERROR else float(f"{value:.10g}")
    return value
