"""Finished tasks, which all runs and notebooks share."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from tqdm import tqdm

from .. import UserError
from ..files import read_json, write
from .tasks import Results, Task

_LONG_SECONDS = 10
_WORTH_PROCESSES_SECONDS = 6  # Each one has to import the packages and load the kernels.


def workers() -> int:
    """How many cores a notebook may use; -1 means all."""
    return int(os.environ.get("ECFPAPER_WORKERS", -1))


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


def fetch(tasks: Iterable[Task], shorten: str, known: Mapping[str, Any] | None = None) -> Results:
    """The tasks' results. Those that are neither `known` nor stored are computed, and kept."""
    wanted, results = {task.identity: task for task in tasks}, dict(known or {})
    for identity, task in wanted.items():
        if identity not in results and task.path.exists():
            results[identity] = read_json(task.path)
    if missing := [task for task in wanted.values() if task.identity not in results]:
        seconds, cores = sum(task.seconds for task in missing), _cores_for(missing)
        announce(seconds / cores, shorten)
        look = "{l_bar}{bar}| {elapsed}, {remaining} to go"
        label = f"Computing {len(missing)} of {len(wanted)} results"
        with tqdm(desc=label, total=seconds + 1e-9, bar_format=look, disable=_is_quiet()) as bar:
            for task, result in _computed(missing, cores):
                results[task.identity] = result
                with suppress(OSError):  # A read-only checkout still shows its notebooks.
                    write(task.path, json.dumps(result))
                bar.update(task.seconds)
    return lambda task: results[task.identity]


def _cores_for(tasks: list[Task]) -> int:
    from joblib import effective_n_jobs

    if sum(task.seconds for task in tasks) < _WORTH_PROCESSES_SECONDS:
        return 1
    return min(len(tasks), effective_n_jobs(workers()))


def _computed(tasks: list[Task], cores: int) -> Iterator[tuple[Task, Any]]:
    """Each task with its result, as soon as it is finished."""
    from joblib import Parallel, delayed, parallel_config

    # The longest go first, so that no core is left with one at the end.
    ordered = sorted(tasks, key=lambda task: -task.seconds)
    with parallel_config("loky", inner_max_num_threads=1):
        parallel = Parallel(cores, return_as="generator_unordered", batch_size=1)
    return parallel(delayed(_with_result)(task) for task in ordered)


def _with_result(task: Task) -> tuple[Task, Any]:
    # Another process imports the code anew, and a copy of the task is named by that code.
    if replace(task).key != task.key:
        raise UserError("the code or its packages changed after this kernel began: restart it.")
    return task, task.compute()
