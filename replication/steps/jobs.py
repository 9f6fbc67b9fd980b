"""The processes among which a study's tasks are shared, and which of them have to run."""

import json
import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .. import STORE
from ..files import digest
from ..store.fresh import by_module
from ..store.tasks import Job, Task

AFRESH = ".afresh"  # ends the flag of a job that must compute even what is stored
# A task that is no cell of a table counts as so many replications as would take its time.
_SECONDS_PER_REPLICATION = 6e-4
_MOST_CHARACTERS = 40_000  # The tasks travel on a command line.


@dataclass(frozen=True)
class Part(Job):
    """Those of a job's tasks that share one process, which saves starting Python for each."""

    @cached_property
    def key(self) -> str:
        return digest([task.key for task in self.tasks])

    @property
    def calls(self) -> str:
        return json.dumps([(task.address, task.arguments) for task in self.tasks])

    @property
    def minutes(self) -> int:
        """A generous guess at its time, for a cluster's scheduler."""
        return 10 + math.ceil(5 * sum(task.seconds for task in self.tasks) / 60)

    @property
    def megabytes(self) -> int:
        cells = (task for task in self.tasks if task.module == "replication.store.cell")
        designs = (task.arguments["design"] for task in cells)
        values = ((sum(d["sizes"]) + len(d["sizes"]) * d["points"]) * d["q"] ** 2 for d in designs)
        return 1000 + 4 * max(values, default=0) // 10**6

    def flag(self, is_stored: bool, is_forced: bool) -> str:
        """The file that Snakemake is asked for: its last run's, or a new one if it must run."""
        folder = Path(STORE, "jobs", self.stage, self.key)
        runs = {int(flag.stem): flag for flag in folder.glob("[0-9]*")}
        last = max(runs, default=0)
        if last and is_stored and not is_forced:
            return str(runs[last])
        return f"{folder}/{last + 1}{AFRESH if is_forced else ''}"


def split(job: Job, job_size: int) -> list[Part]:
    """Parts of at most `job_size` replications each, or of one task.

    A task that cannot be stored is in none, and is computed by whatever asks for its result.
    """
    parts: list[list[Task]] = []
    for alike in by_module([task for task in job.tasks if task.address]):
        load, characters = math.inf, 0
        for task in alike:
            weight, length = _weight(task), len(json.dumps(task.arguments))
            if load + weight > job_size or characters + length > _MOST_CHARACTERS:
                parts.append([])
                load, characters = 0, 0
            parts[-1].append(task)
            load, characters = load + weight, characters + length
    if len(parts) == 1:
        return [Part(job.label, parts[0], job.stage)]
    return [
        Part(f"{job.label}, part {number} of {len(parts)}", tasks, job.stage)
        for number, tasks in enumerate(parts, 1)
    ]


def _weight(task: Task) -> float:
    replications = task.arguments.get("replications")
    by_time = task.seconds / _SECONDS_PER_REPLICATION
    return max(replications, by_time) if isinstance(replications, int) else by_time
