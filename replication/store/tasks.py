"""Units of computation, named by their function and its arguments."""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from .. import ROOT
from ..files import digest

_SHOWN = (
    *("data", "interval", "case", "draw", "size", "signal"),
    *("scheme", "scores", "rho", "sizes", "omega", "sup_method", "replications"),
)


@cache
def package_versions() -> list[str]:
    return [version(name) for name in ("numpy", "scipy", "numba")]


@dataclass(frozen=True)
class Task:
    """A call of a function. Its arguments and its result are plain JSON."""

    function: Callable[..., Any]
    arguments: dict[str, Any]
    seconds: float = 0  # roughly, on one core

    @property
    def module(self) -> str:
        return getattr(self.function, "__module__", None) or ""

    @cached_property
    def address(self) -> str | None:
        """The name by which a new Python in the checkout finds this very function, if it has one.

        A lambda, a closure or a function of a notebook's has none, and its result is never stored.
        """
        module, name = sys.modules.get(self.module), getattr(self.function, "__name__", "")
        stem, file = ROOT / self.module.replace(".", "/"), getattr(module, "__file__", None) or ""
        is_in_checkout = Path(file).resolve() in (Path(f"{stem}.py"), stem / "__init__.py")
        # A wrapper may have taken both the name and the place of a module's function.
        is_from_a_cell = getattr(self.function, "__globals__", {}).get("__name__") == "__main__"
        if is_in_checkout and not is_from_a_cell and getattr(module, name, None) is self.function:
            return f"{self.module}:{name}"
        return None

    @cached_property
    def identity(self) -> str:
        """A fingerprint of the call. With an address, it is the same on any machine."""
        # As text, since `digest` takes no account of the order in a dictionary.
        return digest([self.address or id(self.function), json.dumps(self.arguments)])

    @cached_property
    def key(self) -> str:
        """Its name in the store, which also forgets what other packages' versions computed."""
        return digest([self.identity, package_versions()])

    def __str__(self) -> str:
        design = self.arguments.get("design")
        given = self.arguments | (design if isinstance(design, dict) else {})
        shown = ", ".join(f"{key} {given[key]}" for key in _SHOWN if key in given)
        return f"{self.module.rpartition('.')[2]} ({shown})"

    def compute(self) -> Any:
        return self.function(**self.arguments)


Results = Callable[[Task], Any]


@dataclass(frozen=True)
class Job:
    """Tasks that belong together. If they are many, the workflow shares them among processes."""

    label: str
    tasks: list[Task]
    stage: str = "study"  # or "table" or "example", which run sooner


def generator(seed: int, *identity: Any) -> np.random.Generator:
    """Random numbers that depend on the seed and on what is being drawn, and on nothing else."""
    return np.random.Generator(np.random.SFC64([seed, int(digest(identity), 16)]))
