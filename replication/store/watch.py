"""Record a step's inputs as it runs, by Python's audit hooks, as a compiler records its headers.

The step and every Python that it starts append to one log. All that they have read so far counts,
since a later task may be served from what an earlier one left in memory.
"""

import atexit
import json
import os
import shutil
import site
import sys
import tempfile
from functools import cache
from importlib import machinery
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from .. import PYTHONPATH, ROOT, STORE
from . import Inputs, fingerprint, is_unrecorded, name_of, unrecorded

_LOG = "ECFPAPER_INPUTS"
_EVENTS = frozenset(["open", "exec", "os.listdir", "os.scandir", "os.mkdir", "sqlite3.connect"])
_IMPORT_SYSTEM = ("importlib._bootstrap", "_frozen_importlib", "importlib.metadata")
_WRITTEN = "written"  # stands in the log in place of a fingerprint
_logged: set[tuple[str, bool]] = set()


def environment(scratch: Path) -> dict[str, str]:
    """The variables with which a Python watches itself. Nothing in `scratch` is an input."""
    (log := scratch / "inputs").touch()
    return {_LOG: str(log), "PYTHONPATH": f"{ROOT / 'workflow/site'}{os.pathsep}{PYTHONPATH}"}


def is_watched() -> bool:
    return _LOG in os.environ


@cache
def start() -> None:
    """Watch this process from now on. The modules that it has imported so far count too."""
    if not is_watched():
        scratch = tempfile.mkdtemp()
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        os.environ.update(environment(Path(scratch)))
    for file in imported_files():
        _log_once(file)
    sys.addaudithook(_notice)
    sys.path_hooks.insert(0, _finder_of_sources)
    sys.path_importer_cache.clear()


def imported_files() -> list[str]:
    """The files of all modules but the installed packages', and those of the workflow's steps."""
    modules = (one for name, one in sys.modules.copy().items() if name != "__main__")
    # By their own variables, since asking some modules for an attribute imports others.
    files = (getattr(module, "__dict__", {}).get("__file__") for module in modules)
    skipped = (*_installed(), f"{ROOT}/replication/steps/")
    return [file for file in files if isinstance(file, str) and not file.startswith(skipped)]


def inherit(inputs: Inputs) -> None:
    """A step that uses a stored result depends on all that the result does."""
    if is_watched():
        _append(*inputs.items())


def seen(scratch: Path | None = None) -> Inputs:
    """The inputs so far: of this process, or of the one that was given `environment(scratch)`."""
    with unrecorded():
        log = scratch / "inputs" if scratch else Path(os.environ[_LOG])
        entries = [json.loads(line) for line in log.read_text().splitlines()]
    inputs: Inputs = {}
    own: set[Path] = set()
    for name, found in entries:
        if found == _WRITTEN and name in inputs:  # Such as a reader's own cache.
            inputs[name] = fingerprint(name)
        elif found == _WRITTEN:
            own.add(Path(name))
        elif name not in inputs and own.isdisjoint([Path(name), *Path(name).parents]):
            inputs[name] = found
    return dict(sorted(inputs.items()))


class _SourceLoader(machinery.SourceFileLoader):
    """Python's cache of compiled code misses an edit that keeps a file's length and its second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


def _finder_of_sources(folder: str) -> machinery.FileFinder:
    if not os.path.isdir(folder) or f"{folder}/".startswith(_installed()):
        raise ImportError("left to Python's own finders")
    extensions = machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES
    return machinery.FileFinder(folder, extensions, (_SourceLoader, machinery.SOURCE_SUFFIXES))


def _notice(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in _EVENTS or is_unrecorded():
        return
    path = getattr(arguments[0], "co_filename", "") if event == "exec" else arguments[0]
    if isinstance(path, int):  # A file that is open already.
        return
    with unrecorded():
        path = os.path.abspath(os.fsdecode(path or os.curdir))
        if _is_housekeeping(path):
            return
        if event == "exec":
            if os.path.isfile(path):  # A notebook's cell has a name, but no file.
                _log_once(path)
        elif not _is_for_an_import(sys._getframe().f_back):
            _notice_access(event, path, flags=arguments[2] if event == "open" else os.O_RDONLY)


def _notice_access(event: str, path: str, flags: int) -> None:
    if event == "os.mkdir":
        if not os.path.exists(path):
            _log_once(path, is_written=True)
    elif event == "open" and os.path.isdir(path):
        pass  # Only listing a folder tells anything about it.
    elif flags & (os.O_TRUNC | os.O_EXCL):
        _log_once(path, is_written=True)
    else:
        if not flags & os.O_WRONLY:
            _log_once(path)
        if flags & os.O_APPEND and (name_of(path), False) in _logged:
            _log_once(path, is_written=True)


@cache
def _installed() -> tuple[str, ...]:
    """The folders of Python, its packages and the system."""
    prefixes = {sys.prefix, sys.base_prefix, "/usr", "/usr/local"}
    parts = ("bin", "etc", "lib", "lib64", "share")
    folders = [f"{prefix}/{part}" for prefix in prefixes for part in parts]
    folders += [site.getusersitepackages(), "/dev", "/etc", "/proc", "/sys", "/System", "/Library"]
    return tuple(f"{folder}/" for folder in folders if not ROOT.is_relative_to(folder))


def _is_housekeeping(path: str) -> bool:
    ours = (f"{ROOT / STORE}/", f"{os.path.dirname(os.environ.get(_LOG, os.devnull))}/")
    is_compiled = "/__pycache__" in path or path.endswith((".nbi", ".nbc"))
    return is_compiled or f"{path}/".startswith(_installed() + ours)


def _is_for_an_import(frame: FrameType | None) -> bool:
    """Whether Python is looking for a module, or an installed package is setting itself up."""
    while frame is not None:
        if str(frame.f_globals.get("__name__")).startswith(_IMPORT_SYSTEM):
            return True
        if not frame.f_code.co_filename.startswith(("<frozen", *_installed())):
            return False
        frame = frame.f_back
    return False


def _log_once(path: str, is_written: bool = False) -> None:
    if (entry := (name := name_of(path), is_written)) not in _logged:
        _logged.add(entry)
        _append((name, _WRITTEN if is_written else fingerprint(name)))


def _append(*entries: tuple[str, str]) -> None:
    with unrecorded(), open(os.environ[_LOG], "ab", buffering=0) as log:
        log.write("".join(f"{json.dumps(entry)}\n" for entry in entries).encode())
