"""Results on disk. A shelf is a folder of results that were computed from the same inputs.

It counts for as long as those are unchanged, and counts again if an edit is undone.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from .. import ROOT, STORE
from ..files import digest, read_json, write
from ..inputs import Inputs, changed, fingerprint
from .tasks import Task

# Only the workflow's own jobs write to the first, and no build reads the second.
BUILDS, NOTEBOOKS = ROOT / STORE / "builds", ROOT / STORE / "notebooks"
_INPUTS = "inputs.json"


@dataclass(frozen=True)
class Stored:
    file: Path
    inputs: Inputs

    def result(self) -> Any:
        return read_json(self.file)


def save(store: Path, task: Task, result: Any, inputs: Inputs) -> None:
    shelf = store / digest(inputs)
    if not (shelf / _INPUTS).exists():
        write(shelf / _INPUTS, json.dumps(inputs, indent=0))
    write(shelf / f"{task.key}.json", json.dumps(result))


def find(tasks: Iterable[Task], *stores: Path) -> dict[str, Stored]:
    """By identity, those of the tasks that are stored and whose inputs have not changed since."""
    wanted, now = {task.key: task for task in tasks}, cache(fingerprint)
    current = []
    for listing in (file for store in stores for file in store.glob(f"*/{_INPUTS}")):
        files = [file for file in listing.parent.iterdir() if file.stem in wanted]
        if files and not changed(inputs := read_json(listing), now):
            current += [Stored(file, inputs) for file in files]
    # A task that was forced to run again may be on two shelves, and the later result counts.
    current.sort(key=lambda stored: stored.file.stat().st_mtime_ns)
    return {wanted[stored.file.stem].identity: stored for stored in current}
