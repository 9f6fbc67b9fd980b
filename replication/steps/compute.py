"""Run one job's tasks, reusing any that another job or another run has finished."""

import json
import time
from pathlib import Path

from .. import UserError
from ..files import read_json, write
from ..tasks import Job, Task


def main(tasks: str, output: str) -> None:
    job = Job("", [Task(*task) for task in json.loads(tasks)], Path(output).stem.split("-")[0])
    if job.key != Path(output).stem:
        raise UserError("the code or its packages changed after this run began: start it again.")
    store = Path(output).parent.parent
    # A job that has finished before runs again only when it is forced to, and must then compute.
    finished = store / "finished" / Path(output).stem
    forced = finished.exists()
    finished.unlink(missing_ok=True)
    results, reused = {}, 0
    for task in job.tasks:
        start = time.perf_counter()
        path = store / "tasks" / f"{task.kind}-{task.key}.json"
        if path.exists() and not forced:
            results[task.key] = read_json(path)
            reused += 1
        else:
            results[task.key] = task.compute()
            write(path, json.dumps(results[task.key]))
            print(f"  computed {task} in {time.perf_counter() - start:.1f} s", flush=True)
    if reused:
        print(f"  reused {reused} of {len(results)} results")
    write(Path(output), json.dumps(results))
    write(finished, "")
