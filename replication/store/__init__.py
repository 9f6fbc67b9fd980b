"""Finished tasks, which all runs and notebooks share."""

import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from ..inputs import watch
from . import fresh, shelves
from .tasks import Results, Task

_LONG_SECONDS = 10
_WORTH_CORES_SECONDS = 6  # Each process has to import the packages and load the kernels.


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
    """The tasks' results. Those that are neither `known` nor stored are computed."""
    wanted, results = {task.identity: task for task in tasks}, dict(known or {})
    # A step of a build trusts only the build's jobs. What they lack it computes for itself.
    is_in_a_build = watch.is_watched()
    stores = [shelves.BUILDS] if is_in_a_build else [shelves.BUILDS, shelves.NOTEBOOKS]
    unknown = [task for task in wanted.values() if task.identity not in results]
    for identity, stored in shelves.find(unknown, *stores).items():
        results[identity] = stored.result()
        watch.inherit(stored.inputs)
    missing = [task for task in unknown if task.identity not in results]
    if not is_in_a_build and (storable := [task for task in missing if task.address]):
        results |= _compute_and_keep(storable, len(wanted), shorten)
    results |= {task.identity: task.compute() for task in missing if task.identity not in results}

    def result_of(task: Task) -> Any:
        # Holding on to `wanted` also keeps a function with no address from giving up its id.
        if task.identity not in wanted:
            raise KeyError(f"the task {task} is in none of the jobs whose results were asked for")
        return results[task.identity]

    return result_of


def _compute_and_keep(tasks: list[Task], wanted: int, shorten: str) -> dict[str, Any]:
    from joblib import effective_n_jobs
    from tqdm import tqdm

    seconds, results = sum(task.seconds for task in tasks), {}
    cores = min(len(tasks), effective_n_jobs(workers())) if seconds >= _WORTH_CORES_SECONDS else 1
    announce(seconds / cores, shorten)
    look = "{l_bar}{bar}| {elapsed}, {remaining} to go"
    label = f"Computing {len(tasks)} of {wanted} results"
    with tqdm(desc=label, total=seconds + 1e-9, bar_format=look, disable=_is_quiet()) as bar:
        for task, result, inputs in fresh.computed(tasks, cores):
            results[task.identity] = result
            with suppress(OSError):  # A read-only checkout still shows its notebooks.
                shelves.save(shelves.NOTEBOOKS, task, result, inputs)
            bar.update(task.seconds)
    return results
