"""Heavy work, named by its function and its arguments."""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import ROOT
from ..files import digest


@dataclass(frozen=True)
class Task:
    """A call of a function. Its arguments and its value are plain JSON."""

    function: Callable[..., Any]
    arguments: dict[str, Any]
    seconds: float = 0  # roughly, on one core

    @property
    def module(self) -> str:
        return getattr(self.function, "__module__", None) or ""

    @cached_property
    def address(self) -> str | None:
        """The name by which a new Python in the checkout finds this very function, if it has one.

        A lambda, a closure or a function of a notebook's has none, and its value is never stored.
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
    def key(self) -> str:
        """A fingerprint of the call. With an address, it is the same on any machine."""
        # As text, since `digest` takes no account of the order in a dictionary.
        return digest([self.address or id(self.function), json.dumps(self.arguments)])

    def __str__(self) -> str:
        given = ", ".join(f"{name}={value}" for name, value in self.arguments.items())
        return f"{self.address}({given})"

    def compute(self) -> Any:
        return self.function(**self.arguments)


def by_module(tasks: list[Task]) -> list[list[Task]]:
    """A process serves one module's tasks only, so that they inherit no other module's inputs."""
    modules = dict.fromkeys(task.module for task in tasks)
    return [[task for task in tasks if task.module == module] for module in modules]


def as_calls(tasks: list[Task]) -> str:
    """What a worker reads."""
    return json.dumps([(task.address, task.arguments) for task in tasks])
