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

from .. import ONE_THREAD, PYTHONPATH, ROOT, UserError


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


def execute(source: Path, parameters: dict[str, Any], **variables: str) -> Any:
    """The executed notebook, without anything that differs from run to run."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    # A socket's path may not be much longer than 100 bytes.
    short = None if len(os.fsencode(tempfile.gettempdir())) < 70 else "/tmp"
    with (
        tempfile.TemporaryDirectory(dir=short) as scratch,
        _own_kernel(Path(scratch), variables) as manager,
    ):
        try:
            notebook = papermill.execute_notebook(
                nbformat.read(source, 4),
                None,
                parameters,
                kernel_name="python3",
                language="python",
                km=manager,
                progress_bar=False,
                start_timeout=300,
            )
        except papermill.PapermillExecutionError as error:
            trace = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))
            raise UserError(
                f"{source.name} failed in cell [{error.exec_count}]:\n\n{error.source}\n\n{trace}"
            ) from None
    return _steady(_merged(notebook) if parameters else notebook)


def _merged(notebook: Any) -> Any:
    """Put the injected values in place of the defaults, where editing them takes effect."""
    at = [cell.metadata.get("tags") for cell in notebook.cells].index(["parameters"])
    injected = notebook.cells.pop(at + 1).source.splitlines()
    lines = {line.partition(" = ")[0]: line for line in injected}
    notebook.cells[at].source = re.sub(
        r"(?m)^(\w+) = .*?(?=  # |$)",
        lambda default: lines.get(default[1], default[0]),
        notebook.cells[at].source,
    )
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
