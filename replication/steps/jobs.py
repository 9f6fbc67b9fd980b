"""Which tasks a result needs, and how they are shared among processes."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .. import STORE, Settings
from ..files import digest
from ..run import Run
from ..store.tasks import Task, as_calls, by_module
from ..studies import result_named

# A task that is no cell of a table counts as so many replications as would take its time.
_SECONDS_PER_REPLICATION = 6e-4
_MOST_CHARACTERS = 40_000  # The tasks travel on a command line.


class Rehearsal(Run):
    """Notes the tasks that a function asks for, and answers None.

    The function fails when it first uses an answer. What it would have asked for after that is
    computed by whichever step needs it.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._requests: list[list[Task]] = []
        self._of_results: dict[str, list[list[Task]]] = {}

    def requests(self, function: Callable[[Run], Any]) -> list[list[Task]]:
        outer, self._requests = self._requests, []
        with suppress(Exception):
            function(self)
        own, self._requests = self._requests, outer
        return own

    def compute(self, tasks: Iterable[Task]) -> list[Any]:
        tasks = list(tasks)
        self._requests.append([task for task in tasks if task.address])
        return [None] * len(tasks)

    def frame(self, name: str) -> Any:
        if name not in self._of_results:
            self._of_results[name] = self.requests(result_named(name).make)
        self._requests += self._of_results[name]


@dataclass(frozen=True)
class Job:
    """Tasks that share one process, which saves starting Python for each."""

    label: str
    tasks: list[Task]

    @cached_property
    def key(self) -> str:
        return digest([task.key for task in self.tasks])

    @property
    def flag(self) -> str:
        return f"{STORE}/jobs/{self.key}"

    @property
    def minutes(self) -> int:
        """A generous guess at its time, for a cluster's scheduler."""
        return 10 + math.ceil(5 * sum(task.seconds for task in self.tasks) / 60)

    @property
    def megabytes(self) -> int:
        cells = (task for task in self.tasks if task.module == "replication.cell")
        designs = (task.arguments["design"] for task in cells)
        values = ((sum(d["sizes"]) + len(d["sizes"]) * d["points"]) * d["q"] ** 2 for d in designs)
        return 1000 + 4 * max(values, default=0) // 10**6


def split(label: str, tasks: list[Task], job_size: int) -> list[Job]:
    """Jobs of at most `job_size` replications each, or of one task."""
    parts: list[list[Task]] = []
    for alike in by_module(tasks):
        load, characters = math.inf, 0
        for task in alike:
            weight, length = _weight(task), len(as_calls([task]))
            if load + weight > job_size or characters + length > _MOST_CHARACTERS:
                parts.append([])
                load, characters = 0, 0
            parts[-1].append(task)
            load, characters = load + weight, characters + length
    if len(parts) == 1:
        return [Job(label, parts[0])]
    return [Job(f"{label}, part {at} of {len(parts)}", one) for at, one in enumerate(parts, 1)]


def _weight(task: Task) -> float:
    replications = task.arguments.get("replications")
    by_time = task.seconds / _SECONDS_PER_REPLICATION
    return max(replications, by_time) if isinstance(replications, int) else by_time
