"""Execute a notebook with papermill, in this environment and apart from the user's own set-up."""

import logging
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from papermill.translators import PythonTranslator

from .. import ONE_THREAD, PYTHONPATH, ROOT, UserError
from ..chapters import OWN_LINE, has_tag, parameters_in
from ..store import watch
from ..store.inputs import unrecorded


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
        "PYTHONPATH": os.environ["PYTHONPATH"] if watch.is_watched() else PYTHONPATH,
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


def execute(
    source: Path, parameters: dict[str, Any], variables: dict[str, str] | None = None
) -> Any:
    """The executed notebook, without anything that differs from run to run."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    notebook = nbformat.read(source, 4)
    for cell in (one for one in notebook.cells if has_tag(one, "parameters")):
        for name, value in parameters.items():
            cell.source = _with_value(cell.source, name, value)
    with _scratch() as scratch, _own_kernel(scratch, variables or {}) as manager:
        options: Any = {"kernel_name": "python3", "language": "python", "progress_bar": False}
        # A build logs all else, but a cell's progress bar goes to this file descriptor.
        if terminal := os.environ.get("ECFPAPER_TERMINAL"):
            options["stderr_file"] = os.fdopen(int(terminal), "w", closefd=False)
        try:
            return _steady(
                papermill.execute_notebook(notebook, None, km=manager, start_timeout=300, **options)
            )
        except papermill.PapermillExecutionError as error:
            trace = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))
            # The workflow's own refusals say all that there is to say.
            cause = error.evalue if error.ename == UserError.__name__ else trace
            raise UserError(
                f"{source.name} failed in cell [{error.exec_count}]:\n\n{error.source}\n\n{cause}"
            ) from None


@contextmanager
def _scratch() -> Iterator[Path]:
    # A socket's path may not be much longer than 100 bytes.
    short = None if len(os.fsencode(tempfile.gettempdir())) < 70 else "/tmp"
    scratch = tempfile.mkdtemp(dir=short)
    try:
        yield Path(scratch).resolve()
    finally:
        with unrecorded():
            shutil.rmtree(scratch, ignore_errors=True)


def _with_value(cell: str, name: str, value: Any) -> str:
    """The value takes the default's line, and not a cell below it as in papermill.

    So the cell that a reader sees is the one that ran, and editing it takes effect. If that line
    sets more than this name, the value gets a line of its own.
    """
    line = f"{name} = {PythonTranslator.translate(value)}"
    in_place = re.sub(rf"(?m)^{name} = [^;\n]*?(?=(  #.*)?$)", lambda _: line, cell, count=1)
    names = {one for part in parameters_in(cell) for one in part}
    for attempt in (in_place, cell.replace(OWN_LINE, f"{line}\n{OWN_LINE}", 1)):
        with suppress(SyntaxError, KeyError, NameError):
            shared, own = parameters_in(attempt)
            if (shared | own)[name] == value and names <= {*shared, *own}:
                return attempt
    return f"{cell}\n{line}"


def _steady(notebook: Any) -> Any:
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not _is_bar(output)]
    return notebook


def _is_bar(output: Any) -> bool:
    return output.get("name") == "stderr" and ("\r" in output.text or not output.text.strip())
