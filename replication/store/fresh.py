"""Computing what is to be stored: in a new Python, which runs the code as it is on disk.

A process serves one module's tasks only, so that they inherit no other module's inputs.
"""

import json
import os
from collections.abc import Iterator
from concurrent.futures import as_completed
from pkgutil import resolve_name
from typing import Any

from .. import ONE_THREAD, ROOT, UserError
from ..inputs import Inputs, changed, watch
from .tasks import Task


def watched(address: str, arguments: str) -> tuple[Any, Inputs]:
    """A task's result and its inputs. The process must be a new one, and the arguments JSON."""
    watch.start()
    result = resolve_name(address)(**json.loads(arguments))
    if name := changed(inputs := watch.seen()):
        raise UserError(f"{name} changed while {address} was being computed: start again.")
    return json.loads(json.dumps(result)), inputs


def by_module(tasks: list[Task]) -> list[list[Task]]:
    modules = dict.fromkeys(task.module for task in tasks)
    return [[task for task in tasks if task.module == module] for module in modules]


def computed(tasks: list[Task], cores: int) -> Iterator[tuple[Task, Any, Inputs]]:
    """Each task with its result and its inputs, as soon as it is finished."""
    from joblib.externals.loky import ProcessPoolExecutor

    # The longest go first, so that no core is left with one at the end.
    for alike in by_module(sorted(tasks, key=lambda task: -task.seconds)):
        as_in_a_build = {"initializer": os.chdir, "initargs": (ROOT,), "env": ONE_THREAD}
        pool = ProcessPoolExecutor(min(cores, len(alike)), **as_in_a_build)
        try:
            started = {
                pool.submit(watched, task.address, json.dumps(task.arguments)): task
                for task in alike
            }
            for future in as_completed(started):
                result, inputs = future.result()
                yield started[future], result, inputs
        except BaseException:
            pool.shutdown(kill_workers=True)
            raise
        pool.shutdown()
