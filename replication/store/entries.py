"""Tasks' values on disk. An entry is good while it is undamaged and its inputs are unchanged.

So it is good again once an edit is undone.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from .. import ROOT, STORE
from ..files import write
from .inputs import Inputs, changed, fingerprint
from .tasks import Task

FOLDER = ROOT / STORE / "tasks"


class Entry(NamedTuple):
    inputs: Inputs
    value: Any


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _files(tasks: Iterable[Task]) -> list[Path]:
    keys = {task.key for task in tasks}
    return [file for file in FOLDER.glob("*.json") if file.name.partition("-")[0] in keys]


def _undamaged(tasks: Iterable[Task]) -> Iterator[tuple[str, Entry]]:
    for file in _files(tasks):
        key, _, checksum = file.stem.partition("-")
        with suppress(OSError):
            if _checksum(content := file.read_bytes()) == checksum:
                yield key, Entry(*json.loads(content))


def find(tasks: Iterable[Task], seed: Iterable[tuple[str, Entry]] = ()) -> dict[str, Entry]:
    """The good entries of these tasks, by key. What was computed here replaces the seed's."""
    now, offered = cache(fingerprint), [*seed, *_undamaged(tasks)]
    return {key: entry for key, entry in offered if not changed(entry.inputs, now)}


def save(task: Task, entry: Entry) -> None:
    content = json.dumps(entry).encode()
    write(FOLDER / f"{task.key}-{_checksum(content)}.json", content)


def forget(tasks: Iterable[Task]) -> None:
    for file in _files(tasks):
        file.unlink()
