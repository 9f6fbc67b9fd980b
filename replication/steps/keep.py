"""Gather the stored results that the notebooks read, to be committed."""

from pathlib import Path
from typing import Any

from ..files import write
from ..run import Run
from ..store import committed, fresh, shelves
from ..store.tasks import Job, Results, Task
from ..studies import results


class _RecordingRun(Run):
    """Making a result is the one sure way to learn which tasks it reads."""

    read: list[Task]
    summaries: list[Task]

    def results(self, jobs: list[Job], shorten: str) -> Results:
        self.read += [task for job in jobs for task in job.tasks]
        return super().results(jobs, shorten)

    def summary(self, task: Task) -> Any:
        self.summaries.append(task)
        return super().summary(task)


def main(folder: str, output: str) -> None:
    run = _RecordingRun.of(folder)
    run.read, run.summaries = [], []
    for result in results().values():
        result.make(run)
    stored = shelves.find(run.read, shelves.BUILDS)
    kept = [
        (task, found.result(), found.inputs)
        for task in run.read
        if (found := stored.get(task.identity))
    ]
    # A summary is in no job, so a new process is needed to see what it depends on.
    kept += fresh.computed([task for task in run.summaries if task.address], cores=1)
    write(Path(output), committed.as_text(kept))
