"""What each step of a run read and wrote. It runs again when any of that has changed."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ..files import read_json, write
from ..store import watch
from ..store.inputs import Inputs, changed, fingerprint

FOLDER = ".records"


class Record(NamedTuple):
    inputs: Inputs
    outputs: Inputs  # by their places in the run's folder


def path(folder: str, step: str, name: str) -> str:
    return f"{folder}/{FOLDER}/{step}/{name}.json"


def save(folder: str, step: str, name: str) -> None:
    """The record of this process."""
    inside = (Path(file) for file in sorted(watch.written()) if Path(file).is_relative_to(folder))
    outputs = {str(file.relative_to(folder)): fingerprint(str(file)) for file in inside}
    write(Path(path(folder, step, name)), json.dumps(Record(watch.seen(), outputs), indent=0))


def load(file: str | Path) -> Record | None:
    """None if it is missing or damaged."""
    try:
        return Record(*map(dict, read_json(Path(file))))
    except (OSError, ValueError, TypeError):
        return None


def is_good(folder: str, file: str, now: Callable[[str], str] = fingerprint) -> bool:
    if not (record := load(file)) or not record.inputs:
        return False
    outputs = {f"{folder}/{name}": then for name, then in record.outputs.items()}
    return not changed(record.inputs | outputs, now)


def _all_outputs(folder: str) -> set[tuple[Path, str]]:
    found = filter(None, map(load, Path(folder, FOLDER).glob("*/*.json")))
    return {(Path(folder, name), then) for one in found for name, then in one.outputs.items()}


def copy_edited(folder: str) -> list[Path]:
    """Keep a copy of each output that was changed by hand, since its step will write it again."""
    written, copies = _all_outputs(folder), []
    for file in sorted({file for file, _ in written if file.is_file()}):
        now = fingerprint(str(file))
        copy = file.with_stem(f"{file.stem}.edited-{now[:6]}")
        if (file, now) not in written and not copy.exists():
            copies.append(Path(shutil.copy2(file, copy)))
    return copies


def clear(folder: str) -> None:
    """Remove all that the steps wrote."""
    for file, _ in _all_outputs(folder):
        file.unlink(missing_ok=True)
    shutil.rmtree(Path(folder, FOLDER), ignore_errors=True)
