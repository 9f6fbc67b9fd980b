"""What is too heavy to compute in a notebook. A study is a module here that declares results."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from inspect import getfile
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any

from .. import ROOT, UserError
from ..store.tasks import Task
from ..store.watch import allow_for_a_readers, depends_on

if TYPE_CHECKING:
    from ..run import Run
else:  # That module imports this one, and no task should depend on it.
    Run = Any

__all__ = ["Run", "Task", "depends_on", "result"]


@dataclass(frozen=True)
class _Result:
    function: Callable[[Any], Any]
    committed: bool
    needs_nox: bool

    @property
    def study(self) -> str:
        return self.function.__module__.split(".")[2]

    def make(self, run: Any) -> Any:
        allow_for_a_readers(getfile(self.function))
        return self.function(run)


_declared: dict[tuple[str, str], _Result] = {}


def result(function: Any = None, *, committed: bool = True, needs_nox: bool = False) -> Any:
    """Declare a function from a run to a DataFrame.

    The workflow writes it as NAME.csv, which is `committed` to paper/tables/ too, and a notebook
    gets it by `run.frame("NAME")`. Ask `run.compute` and `run.frame` for all that it needs before
    using any answer, so that the workflow can share that work out.
    """
    if function is None:
        return partial(result, committed=committed, needs_nox=needs_nox)
    _declared[function.__module__, function.__name__] = _Result(function, committed, needs_nox)
    return function


@cache
def _import_studies() -> None:
    for module in iter_modules(__path__):
        try:
            import_module(f"{__name__}.{module.name}")
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)[1:]
            ours = [frame for frame in frames if frame.filename.startswith(f"{ROOT}/")]
            cause = traceback.format_list(ours[-3:]) + traceback.format_exception_only(error)
            raise UserError(
                f"{module.name} in replication/studies/ cannot be imported.\n{''.join(cause)}"
            ) from None


def results() -> dict[str, _Result]:
    _import_studies()
    found: dict[str, _Result] = {}
    for (_, name), one in sorted(_declared.items()):
        if found.setdefault(name, one) is not one:
            raise UserError(
                f"the studies {found[name].study} and {one.study} both have a result named "
                f"{name!r}: rename one, or move the copy out of replication/studies/."
            )
    return found


def result_named(name: str) -> _Result:
    if name not in results():
        raise UserError(
            f"no study declares a result named {name!r}. There are {', '.join(sorted(results()))}."
        )
    return results()[name]
