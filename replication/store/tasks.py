"""Units of computation, named by everything that their results depend on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .. import ROOT, STORE
from ..files import digest
from .code import code_digest, package_versions

_SHOWN = (
    *("data", "interval", "case", "draw", "size", "signal"),
    *("scheme", "scores", "rho", "sizes", "omega", "sup_method", "replications"),
)


@dataclass(frozen=True)
class Task:
    """A call of one of this package's functions. Its arguments and result are plain JSON."""

    function: Callable[..., Any]
    arguments: dict[str, Any]
    seconds: float = 0  # roughly, on one core

    @property
    def address(self) -> str:
        """The function's name, as `pkgutil.resolve_name` takes it."""
        return f"{self.function.__module__}:{self.function.__name__}"

    @cached_property
    def identity(self) -> str:
        """A fingerprint of the arguments and the code, which is the same on any machine."""
        return digest([self.address, self.arguments, code_digest(*self.address.split(":"))])

    @cached_property
    def key(self) -> str:
        """Its name in the store, which also forgets what other packages' versions computed."""
        return digest([self.identity, package_versions()])

    @property
    def path(self) -> Path:
        return ROOT / STORE / "tasks" / f"{self.key}.json"

    def __str__(self) -> str:
        given = self.arguments | self.arguments.get("design", {})
        shown = ", ".join(f"{key} {given[key]}" for key in _SHOWN if key in given)
        return f"{self.function.__module__.rpartition('.')[2]} ({shown})"

    def compute(self) -> Any:
        return self.function(**self.arguments)


Results = Callable[[Task], Any]


@dataclass(frozen=True)
class Job:
    """Tasks that share one process, which saves starting Python for each."""

    label: str
    tasks: list[Task]
    stage: str = "study"  # or "table" or "example", which run sooner

    @property
    def key(self) -> str:
        return f"{self.stage}-{digest([task.key for task in self.tasks])}"

    @property
    def file(self) -> str:
        return f"{STORE}/jobs/{self.key}"


def pack(label: str, tasks: Iterable[Task], job_size: int, stage: str = "study") -> list[Job]:
    """Jobs of at most `job_size` replications each, or of one task."""
    parts: list[list[Task]] = []
    load = 0
    for task in tasks:
        load += (weight := task.arguments.get("replications", 0))
        # The tasks travel on a command line, which has room for only so many.
        if not parts or load > job_size or len(parts[-1]) == 100:
            parts.append([])
            load = weight
        parts[-1].append(task)
    suffix = f", part {{}} of {len(parts)}" if len(parts) > 1 else ""
    return [Job(label + suffix.format(at), part, stage) for at, part in enumerate(parts, 1)]


def apart_from_nox(label: str, tasks: list[Task], job_size: int = 1) -> list[Job]:
    """A job is known by its tasks, so those that may have to do without their data stay apart."""
    nox = [task for task in tasks if task.arguments.get("data") == "nox"]
    others = [task for task in tasks if task not in nox]
    return pack(label, others, job_size) + pack(f"{label}, NOx", nox, job_size)


def generator(seed: int, *identity: Any) -> np.random.Generator:
    """Random numbers that depend on the seed and on what is being drawn, and on nothing else."""
    return np.random.Generator(np.random.SFC64([seed, int(digest(identity), 16)]))
