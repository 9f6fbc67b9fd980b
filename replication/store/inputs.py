"""What a result depends on: the files that were opened or imported while it was computed."""

import ast
import hashlib
import json
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from .. import ROOT
from ..files import digest, read_json, write

# Each file or listed folder, by `name_of`, with its fingerprint at the time.
Inputs = dict[str, str]
# These start the name of an input that is no file.
VARIABLE, PACKAGE = "variable:", "package:"
ABSENT = "absent"
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef)
_KEPT = Path(__file__).parent / "__pycache__/fingerprints"
_THIS_MODULE = Path(__file__).read_bytes()
_thread = threading.local()


def name_of(path: str | Path) -> str:
    """Relative to the checkout if it lies there, so that the checkout can be moved or cloned."""
    whole = Path(os.path.abspath(path))
    return str(whole.relative_to(ROOT) if whole.is_relative_to(ROOT) else whole)


def fingerprint(name: str) -> str:
    """Of a file's bytes, a folder's names, or a module's code without comments and docstrings."""
    path = ROOT / name
    with unrecorded():
        try:
            if name.startswith(VARIABLE):
                return digest(os.environ.get(name.removeprefix(VARIABLE)))
            if name.startswith(PACKAGE):
                return version(name.removeprefix(PACKAGE))
            if path.is_dir():
                return digest(sorted(filter(is_content, os.listdir(path))))
            if not path.is_file():  # Reading a pipe would empty it.
                return ABSENT
            if path.suffix == ".py":
                return _code_fingerprint(path.read_bytes())
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()[:16]
        except (OSError, ValueError, PackageNotFoundError):
            return ABSENT


def changed(inputs: Inputs, now: Callable[[str], str] = fingerprint) -> str | None:
    """The first of these that is no longer as it was."""
    return next((name for name, then in inputs.items() if now(name) != then), None)


@contextmanager
def unrecorded() -> Iterator[None]:
    """What is read inside this block is no input."""
    before, _thread.is_unrecorded = is_unrecorded(), True
    try:
        yield
    finally:
        _thread.is_unrecorded = before


def is_unrecorded() -> bool:
    return getattr(_thread, "is_unrecorded", False)


def is_content(name: str) -> bool:
    """False for what Python and editors leave in a folder."""
    return not (name.startswith((".", "#", "__pycache__")) or name.endswith("~"))


@cache
def _code_fingerprint(source: bytes) -> str:
    """Kept on disk by the module's bytes, since each step would parse the same hundred again."""
    kept = _KEPT / hashlib.sha256(_THIS_MODULE + source).hexdigest()
    with suppress(OSError, ValueError):
        return read_json(kept)
    try:
        found = digest(_plain(ast.parse(source)))
    except SyntaxError:
        return digest(source.hex())
    with suppress(OSError):
        write(kept, json.dumps(found))
    return found


def _plain(node: Any) -> Any:
    """A syntax tree as nested lists. Unlike `ast.dump`, they are the same on every Python."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):  # Python 3.12 leaves empty texts in some f-strings.
        return ["JoinedStr", [part for part in _plain(node.values) if part != "''"]]
    if isinstance(node, _DOCUMENTED) and ast.get_docstring(node, clean=False) is not None:
        del node.body[0]
    if isinstance(node, ast.AST):
        given = [[name, _plain(value)] for name, value in ast.iter_fields(node) if value]
        return [type(node).__name__, given]
    return [_plain(one) for one in node] if isinstance(node, list) else node
