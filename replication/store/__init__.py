"""Finished tasks, which all runs and notebooks share."""

import json
import os
import sys
from collections.abc import Iterable
from contextlib import suppress

from tqdm import tqdm

from ..files import read_json, write
from .tasks import Results, Task

_LONG_SECONDS = 10


def _is_quiet() -> bool:
    return bool(os.environ.get("ECFPAPER_QUIET"))


def announce(seconds: float, shorten: str) -> bool:
    """Before a long computation, say how long and what would shorten it; return whether it is."""
    if seconds < _LONG_SECONDS or _is_quiet():
        return False
    unit, size = ("hours", 3600) if seconds > 6000 else ("minutes", 60)
    span = f"{seconds / size:.0f} {unit}" if seconds > 100 else f"{round(seconds, -1):.0f} seconds"
    print(f"This should take about {span}. To shorten it, lower `{shorten}`.", file=sys.stderr)
    return True


def fetch(tasks: Iterable[Task], shorten: str) -> Results:
    """The tasks' results. Those that are not in the store are computed here, and kept."""
    wanted = {task.key: task for task in tasks}
    results = {key: read_json(task.path) for key, task in wanted.items() if task.path.exists()}
    if missing := [task for key, task in wanted.items() if key not in results]:
        announce(seconds := sum(task.seconds for task in missing), shorten)
        look = "{l_bar}{bar}| {elapsed}, {remaining} to go"
        label = f"Computing {len(missing)} of {len(wanted)} results"
        with tqdm(desc=label, total=seconds + 1e-9, bar_format=look, disable=_is_quiet()) as bar:
            for task in missing:
                results[task.key] = task.compute()
                with suppress(OSError):  # A read-only checkout still shows its notebooks.
                    write(task.path, json.dumps(results[task.key]))
                bar.update(task.seconds)
    return lambda task: results[task.key]
