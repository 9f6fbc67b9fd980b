"""Units of computation, named by everything that their results depend on."""

import importlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from .. import ROOT, STORE
from ..files import digest, digest_files, sources

_SHOWN = (
    *("data", "interval", "case", "draw", "size", "signal"),
    *("scheme", "scores", "rho", "sizes", "omega", "sup_method", "replications"),
)
DATA_FILES = ("data/canadian_weather*.csv", "data/growth.csv")


@dataclass(frozen=True)
class Task:
    """A call of `compute` in the module `replication.<kind>`, whose result is plain JSON."""

    kind: str
    arguments: dict[str, Any]
    seconds: float = 0  # roughly, on one core

    @cached_property
    def key(self) -> str:
        return digest([self.kind, self.arguments, code_digest(self.kind)])

    @property
    def path(self) -> Path:
        return ROOT / STORE / "tasks" / f"{self.key}.json"

    def __str__(self) -> str:
        given = self.arguments | self.arguments.get("design", {})
        shown = ", ".join(f"{key} {given[key]}" for key in _SHOWN if key in given)
        return f"{self.kind.rpartition('.')[2]} ({shown})"

    def compute(self) -> Any:
        return importlib.import_module(f"replication.{self.kind}").compute(**self.arguments)


Results = Callable[[Task], Any]


@dataclass(frozen=True)
class Job:
    """Tasks that share one process, which saves starting Python for each."""

    label: str
    tasks: list[Task]
    stage: str = "study"  # or "table", which runs sooner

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
        load += task.arguments["replications"]
        # The tasks travel on a command line, which has room for only so many.
        if not parts or load > job_size or len(parts[-1]) == 100:
            parts.append([])
            load = task.arguments["replications"]
        parts[-1].append(task)
    suffix = f", part {{}} of {len(parts)}" if len(parts) > 1 else ""
    return [Job(label + suffix.format(at), part, stage) for at, part in enumerate(parts, 1)]


def generator(seed: int, *identity: Any) -> np.random.Generator:
    """Random numbers that depend on the seed and on what is being drawn, and on nothing else."""
    return np.random.Generator(np.random.SFC64([seed, int(digest(identity), 16)]))


@cache
def code_digest(kind: str) -> str:
    """Changes with any code that could change a result of this kind, but not with the plots."""
    files = sources("ecfpaper/**/*.py") - sources("ecfpaper/_plot.py", "ecfpaper/_reading/*.py")
    files |= sources("replication/store/tasks.py", f"replication/{kind.replace('.', '/')}.py")
    files |= sources("replication/engine.py", "replication/datasets/*.py", *DATA_FILES)
    return digest([digest_files(files), [version(name) for name in ("numpy", "scipy", "numba")]])
