"""Execute a notebook with papermill, in this environment and apart from the user's own set-up."""

import logging
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from papermill.translators import PythonTranslator

from .. import ONE_THREAD, PYTHONPATH, ROOT, UserError, cells
from ..inputs import Inputs, watch


@contextmanager
def _own_kernel(scratch: Path, variables: dict[str, str]) -> Iterator[Any]:
    # With no folders to search, "python3" can only be this interpreter's ipykernel.
    # Socket files, unlike ports, cannot be taken by a kernel that starts at the same moment.
    manager = KernelManager(
        kernel_name="python3",
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        client_class="jupyter_client.asynchronous.AsyncKernelClient",
        connection_file=str(scratch / "kernel.json"),
        transport="ipc",
        ip=str(scratch / "k"),
    )
    environment = os.environ | {
        "IPYTHONDIR": str(scratch / "ipython"),
        "JUPYTER_CONFIG_DIR": str(scratch / "jupyter"),
        "PYTHONPATH": PYTHONPATH,
        "ECFPAPER_QUIET": "1",
        **ONE_THREAD,
        **variables,
    }
    options = [
        "--HistoryManager.enabled=False",
        "--IPKernelApp.code_to_run=__import__('gc').set_threshold(100_000)",  # As in __main__.py.
    ]
    manager.start_kernel(cwd=str(ROOT), env=environment, extra_arguments=options)
    try:
        yield manager
    finally:
        manager.shutdown_kernel(now=True)


def execute(source: Path, parameters: dict[str, Any]) -> Any:
    """The executed notebook, without anything that differs from run to run."""
    with _scratch() as scratch:
        return _execute(source, parameters, scratch, {})


def execute_watched(
    source: Path, parameters: dict[str, Any], variables: dict[str, str]
) -> tuple[Any, Inputs]:
    """The same as a step of a build, with the files that the kernel read."""
    with _scratch() as scratch:
        notebook = _execute(source, parameters, scratch, variables | watch.environment(scratch))
        return notebook, watch.seen(scratch)


@contextmanager
def _scratch() -> Iterator[Path]:
    # A socket's path may not be much longer than 100 bytes.
    short = None if len(os.fsencode(tempfile.gettempdir())) < 70 else "/tmp"
    with tempfile.TemporaryDirectory(dir=short) as scratch:
        yield Path(scratch).resolve()


def _execute(
    source: Path, parameters: dict[str, Any], scratch: Path, variables: dict[str, str]
) -> Any:
    logging.getLogger("papermill").setLevel(logging.ERROR)
    with _own_kernel(scratch, variables) as manager:
        try:
            notebook = papermill.execute_notebook(
                _with_parameters(nbformat.read(source, 4), parameters),
                None,
                kernel_name="python3",
                language="python",
                km=manager,
                progress_bar=False,
                start_timeout=300,
            )
        except papermill.PapermillExecutionError as error:
            trace = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))
            # The workflow's own refusals say all that there is to say.
            cause = error.evalue if error.ename == UserError.__name__ else trace
            raise UserError(
                f"{source.name} failed in cell [{error.exec_count}]:\n\n{error.source}\n\n{cause}"
            ) from None
    return _steady(notebook)


def _with_parameters(notebook: Any, parameters: dict[str, Any]) -> Any:
    """The values stand in place of the defaults, and not in a cell below them as papermill's do.

    So the cell that a reader sees is the one that ran, and editing it takes effect.
    """
    values = {name: PythonTranslator.translate(value) for name, value in parameters.items()}
    for cell in notebook.cells:
        if "parameters" in cell.metadata.get("tags", []):
            cell.source = cells.with_values(cell.source, values)
    return notebook


def _steady(notebook: Any) -> Any:
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
    return notebook
