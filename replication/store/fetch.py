"""The values of tasks, from the store. Workers compute those that it lacks."""

import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any

from .. import ONE_THREAD, PYTHONPATH, ROOT, UserError
from . import entries, watch
from .tasks import Task, as_calls, by_module
from .worker import DONE

_LONG_SECONDS = 10
_WORTH_CORES_SECONDS = 6  # Each process has to import the packages and load the kernels.


def workers() -> int:
    """How many cores a notebook may use; -1 means all."""
    return int(os.environ.get("ECFPAPER_WORKERS", -1))


def _is_quiet() -> bool:
    return bool(os.environ.get("ECFPAPER_QUIET"))


def announce(seconds: float) -> bool:
    """Before a long computation, say how long and what would shorten it; return whether it is."""
    if seconds < _LONG_SECONDS or _is_quiet():
        return False
    unit, size = ("hours", 3600) if seconds > 6000 else ("minutes", 60)
    span = f"{seconds / size:.0f} {unit}" if seconds > 100 else f"{round(seconds, -1):.0f} seconds"
    print(f"This should take about {span}. Fewer replications shorten it.", file=sys.stderr)
    return True


def values(tasks: list[Task], found: dict[str, entries.Entry]) -> list[Any]:
    """In the tasks' order, given the entries that have been found already."""
    distinct = {task.key: task for task in tasks}
    missing = [task for key, task in distinct.items() if key not in found and task.address]
    if missing and os.access(ROOT, os.W_OK):  # A read-only checkout still shows its notebooks.
        _compute_in_workers(missing, len(distinct))
        found = found | entries.find(missing)
    watch.inherit({name: then for one in found.values() for name, then in one.inputs.items()})
    known = {
        key: found[key].value if key in found else task.compute() for key, task in distinct.items()
    }
    return [known[task.key] for task in tasks]


def _compute_in_workers(tasks: list[Task], wanted: int) -> None:
    from joblib import effective_n_jobs
    from tqdm import tqdm

    seconds = sum(task.seconds for task in tasks)
    cores = min(len(tasks), effective_n_jobs(workers())) if seconds >= _WORTH_CORES_SECONDS else 1
    announce(seconds / cores)
    label = f"Computing {len(tasks)} of {wanted} results"
    look = "{l_bar}{bar}| {elapsed}, {remaining} to go"
    with tqdm(desc=label, total=len(tasks), bar_format=look, disable=_is_quiet()) as bar:
        for alike in by_module(sorted(tasks, key=lambda task: -task.seconds)):
            with ThreadPoolExecutor(cores) as threads, ExitStack() as running:
                shares = [alike[core::cores] for core in range(min(cores, len(alike)))]
                started = [_start_worker(running) for _ in shares]
                list(threads.map(_follow, started, shares, [bar.update] * cores))


def _start_worker(running: ExitStack) -> subprocess.Popen[str]:
    """In the environment with which this Python began, so that no cell's patch reaches it."""
    import psutil

    environment = psutil.Process().environ() | ONE_THREAD | {"PYTHONPATH": PYTHONPATH}
    environment |= {name: os.environ[name] for name in os.environ if name.startswith("ECFPAPER_")}
    environment.pop(watch.LOG, None)
    pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    command = [sys.executable, "-m", f"{__package__}.worker"]
    worker = subprocess.Popen(command, cwd=ROOT, env=environment, text=True, **pipes)
    running.callback(worker.wait)
    running.callback(worker.kill)  # After an interrupt, or another worker's failure.
    return worker


def _follow(worker: Any, tasks: list[Task], advance: Callable[[], Any]) -> None:
    with worker.stdin:
        worker.stdin.write(as_calls(tasks))
    said = []
    with worker.stdout:
        for line in worker.stdout:
            if line.startswith(DONE):
                advance()
            else:
                said.append(line)
    if worker.wait():
        raise UserError(f"a task of {tasks[0].module} failed.\n{''.join(said[-30:])}")
