"""Run one job's tasks, reusing any that another job or another run has finished."""

import json
import time
from pathlib import Path
from pkgutil import resolve_name

from ..files import write
from ..inputs import watch
from ..store import fresh, shelves
from ..store.tasks import Task
from .jobs import AFRESH


def main(calls: str, flag: str) -> None:
    watch.start()  # A module may read files as it is imported.
    tasks = [Task(resolve_name(address), arguments) for address, arguments in json.loads(calls)]
    stored = {} if flag.endswith(AFRESH) else shelves.find(tasks, shelves.BUILDS)
    missing = [task for task in tasks if task.identity not in stored]
    if len(missing) < len(tasks):
        print(f"  reused {len(tasks) - len(missing)} of {len(tasks)} results")
    for task in missing:
        start = time.perf_counter()
        result, inputs = fresh.watched(str(task.address), json.dumps(task.arguments))
        shelves.save(shelves.BUILDS, task, result, inputs)
        print(f"  computed {task} in {time.perf_counter() - start:.1f} s", flush=True)
    write(Path(flag), "")
