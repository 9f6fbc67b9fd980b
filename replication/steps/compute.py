"""Run one job's tasks, reusing any that another job or another run has finished."""

import json
import time
from pathlib import Path
from pkgutil import resolve_name

from .. import STORE, UserError
from ..files import write
from ..store.tasks import Job, Task


def main(tasks: str, output: str) -> None:
    calls = [Task(resolve_name(address), arguments) for address, arguments in json.loads(tasks)]
    job = Job("", calls, stage=Path(output).name.split("-")[0])
    if job.file != output:
        raise UserError("the code or its packages changed after this run began: start it again.")
    # A job that has finished before runs again only when it is forced to, and must then compute.
    finished = Path(STORE, "finished", job.key)
    forced = finished.exists()
    finished.unlink(missing_ok=True)
    missing = [task for task in job.tasks if forced or not task.path.exists()]
    if len(missing) < len(job.tasks):
        print(f"  reused {len(job.tasks) - len(missing)} of {len(job.tasks)} results")
    for task in missing:
        start = time.perf_counter()
        write(task.path, json.dumps(task.compute()))
        print(f"  computed {task} in {time.perf_counter() - start:.1f} s", flush=True)
    write(Path(output), "")
    write(finished, "")
