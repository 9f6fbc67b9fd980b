"""What is too heavy to compute in a notebook. A study is a module here that lists its RESULTS."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from .. import ROOT, Settings, UserError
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
    found = {module.name: _results_of(module.name) for module in iter_modules(__path__)}
    declared_in: dict[str, str] = {}
    for study, declared in found.items():
        for name in (result.name for result in declared):
            if name in declared_in:
                raise UserError(
                    f"the studies {declared_in[name]} and {study} both have a result named "
                    f"{name!r}: rename one, or move the copy out of replication/studies/."
                )
            declared_in[name] = study
    return {study: declared for study, declared in found.items() if declared}


def _results_of(module: str) -> tuple[Result, ...]:
    try:
        declared = getattr(import_module(f"{__name__}.{module}"), "RESULTS", ())
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        ours = [frame for frame in frames if frame.filename.startswith(f"{ROOT}/")]
        cause = "".join(traceback.format_list(ours[-3:]) + traceback.format_exception_only(error))
        raise UserError(
            f"{module} in replication/studies/ cannot be imported.\n{cause.rstrip()}"
        ) from None
    return (declared,) if isinstance(declared, Result) else tuple(declared)


def results() -> dict[str, Result]:
    return {result.name: result for study in studies().values() for result in study}


def result_named(name: str) -> Result:
    if name not in results():
        raise UserError(
            f"no study lists a result named {name!r} in its RESULTS. "
            f"There are {', '.join(sorted(results()))}."
        )
    return results()[name]
