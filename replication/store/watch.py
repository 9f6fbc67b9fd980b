"""Record a step's inputs as it runs, by Python's audit hooks, as a compiler records its headers.

The step and every Python that it starts append to one log. All that they have read so far counts,
since a later task may be served from what an earlier one left in memory.
"""

import atexit
import json
import os
import re
import shutil
import site
import sys
import tempfile
from collections.abc import Iterable
from functools import cache
from importlib import machinery
from pathlib import Path
from types import CodeType, FrameType
from typing import Any
from urllib.parse import unquote, urlsplit

from .. import PYTHONPATH, ROOT, STORE
from .inputs import (
    ABSENT,
    PACKAGE,
    VARIABLE,
    Inputs,
    fingerprint,
    is_content,
    is_unrecorded,
    name_of,
    unrecorded,
)

LOG = "ECFPAPER_INPUTS"
_EVENTS = frozenset(
    ["open", "exec", "os.listdir", "os.scandir", "os.mkdir", "os.rename", "sqlite3.connect"]
)
_IMPORT_SYSTEM = re.compile(r"importlib\._bootstrap|_frozen_importlib|importlib\.metadata.*")
_WRITTEN = "written"  # stands in the log in place of a fingerprint
_logged: set[tuple[str, bool]] = set()


def is_watched() -> bool:
    return LOG in os.environ


@cache
def start() -> None:
    """Watch this process from now on, and any Python that it starts."""
    if not is_watched():
        scratch = tempfile.mkdtemp()
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        os.environ[LOG] = f"{scratch}/inputs"
        os.environ["PYTHONPATH"] = f"{ROOT / 'workflow/site'}{os.pathsep}{PYTHONPATH}"
    for file in imported_files():
        _log_once(file)
    sys.addaudithook(_notice)
    sys.path_hooks.insert(0, _finder_of_sources)
    sys.path_importer_cache.clear()


def imported_files() -> list[str]:
    """The files of all modules but the installed packages'."""
    modules = (one for name, one in sys.modules.copy().items() if name != "__main__")
    # By their own variables, since asking some modules for an attribute imports others.
    files = (getattr(module, "__dict__", {}).get("__file__") for module in modules)
    return [file for file in files if isinstance(file, str) and not file.startswith(_installed())]


def depends_on(
    *paths: str | Path, variables: Iterable[str] = (), packages: Iterable[str] = ()
) -> None:
    """Declare what cannot be observed: files or whole folders, which need not exist, counted from
    the checkout; environment variables; and the versions of installed packages."""
    if is_watched():
        names = [name_of(one) for path in paths for one in _tree(ROOT / path)]
        names += [VARIABLE + one for one in variables] + [PACKAGE + one for one in packages]
        inherit({name: fingerprint(name) for name in names})


def allow_for_a_readers(source: str | Path) -> None:
    """A reader's own notebook or study depends on all under data/ that is not the project's."""
    with unrecorded():
        shipped = (ROOT / "workflow/shipped.txt").read_text("utf-8").splitlines()
    if is_watched() and name_of(source) not in shipped:
        names = map(name_of, _tree(ROOT / "data"))
        inherit({name: fingerprint(name) for name in names if name not in shipped})


def _tree(path: Path) -> list[Path]:
    with unrecorded():
        inside = sorted(filter(is_content, os.listdir(path))) if path.is_dir() else []
    return [path, *(one for name in inside for one in _tree(path / name))]


def inherit(inputs: Inputs) -> None:
    """A step that uses a stored value depends on all that the value does."""
    if is_watched():
        _append(*inputs.items())


def _log() -> list[tuple[str, str]]:
    with unrecorded():
        return [json.loads(line) for line in Path(os.environ[LOG]).read_text().splitlines()]


def written() -> set[str]:
    """The files that this step has written, and left in place."""
    return {name for name, found in _log() if found == _WRITTEN and (ROOT / name).is_file()}


def seen() -> Inputs:
    """The inputs so far. One that the step changed counts as it was left, unless it is gone."""
    log, inputs = _log(), {}
    own = {Path(name) for name, found in log if found == _WRITTEN}
    changed_here = own | {path.parent for path in own}
    for name, first in dict(entry for entry in reversed(log) if entry[1] != _WRITTEN).items():
        if Path(name) not in changed_here and own.isdisjoint(Path(name).parents):
            inputs[name] = first
        elif (now := fingerprint(name)) != ABSENT:
            inputs[name] = now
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
    path = arguments[1 if event == "os.rename" else 0]
    if event == "exec":
        path = getattr(path, "co_filename", "")
    if isinstance(path, int):  # A file that is open already.
        return
    with unrecorded():
        path = os.fsdecode(path or os.curdir)
        if event == "sqlite3.connect" and path.startswith("file:"):
            path = unquote(urlsplit(path).path)
        path = os.path.abspath(path)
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
    elif event == "os.rename" or flags & (os.O_TRUNC | os.O_EXCL):
        _log_once(path, is_written=True)
    else:
        if not flags & os.O_WRONLY:
            _log_once(path)
        if flags & (os.O_WRONLY | os.O_RDWR):
            _log_once(path, is_written=True)


@cache
def _installed() -> tuple[str, ...]:
    """The folders of Python, its packages and the system."""
    prefixes = {sys.prefix, sys.base_prefix, "/usr", "/usr/local"}
    parts = ("bin", "etc", "lib", "lib64", "share")
    folders = [f"{prefix}/{part}" for prefix in prefixes for part in parts]
    folders += [site.getusersitepackages(), "/etc", "/proc", "/sys", "/System", "/Library"]
    return tuple(f"{folder}/" for folder in folders if not ROOT.is_relative_to(folder))


def _is_housekeeping(path: str) -> bool:
    ours = (f"{ROOT / STORE}/", f"{os.path.dirname(os.environ.get(LOG, os.devnull))}/")
    is_compiled = "/__pycache__" in path or path.endswith((".nbi", ".nbc"))
    is_device = path.startswith("/dev/") and not path.startswith("/dev/shm/")
    return is_compiled or is_device or f"{path}/".startswith(_installed() + ours)


def _is_for_an_import(frame: FrameType | None) -> bool:
    """Whether Python is looking for a module, or an installed package is setting itself up."""
    while frame is not None:
        if _IMPORT_SYSTEM.fullmatch(str(frame.f_globals.get("__name__"))):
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
    with unrecorded(), open(os.environ[LOG], "ab", buffering=0) as log:
        log.write("".join(f"{json.dumps(entry)}\n" for entry in entries).encode())
