"""What is too heavy to compute in a notebook. Each module or package here lists its RESULTS."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from .. import Settings
from ..store.tasks import Job


@dataclass(frozen=True)
class Result:
    """A table of numbers, which the workflow writes as NAME.csv and notebooks read."""

    name: str
    make: Callable[[Any], Any]  # from a Run to the table, as a DataFrame
    jobs: Callable[[Settings], list[Job]] = lambda _: []  # whose tasks `make` reads
    reads: tuple[str, ...] = ()  # the other results that `make` reads
    committed: bool = True  # whether the paper's copy goes into paper/tables/
    needs_nox: bool = False


@cache
def studies() -> dict[str, tuple[Result, ...]]:
    names = [module.name for module in iter_modules(__path__)]
    return {name: import_module(f"{__name__}.{name}").RESULTS for name in names}


def results() -> dict[str, Result]:
    return {result.name: result for study in studies().values() for result in study}
