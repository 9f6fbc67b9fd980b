"""Gather the stored results that the notebooks read, to be committed."""

from pathlib import Path
from typing import Any

from ..files import write
from ..run import Run
from ..store import committed
from ..store.tasks import Job, Results, Task
from ..studies import results


class _RecordingRun(Run):
    """Making a result is the one sure way to learn which tasks it reads."""

    read: dict[str, Any]

    def results(self, jobs: list[Job], shorten: str) -> Results:
        found = super().results(jobs, shorten)
        self.read |= {task.identity: found(task) for job in jobs for task in job.tasks}
        return found

    def summary(self, task: Task) -> Any:
        self.read[task.identity] = super().summary(task)
        return self.read[task.identity]


def main(folder: str, output: str) -> None:
    run = _RecordingRun.of(folder)
    run.read = {}
    for result in results().values():
        result.make(run)
    write(Path(output), committed.as_text(run.read))
