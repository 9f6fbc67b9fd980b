"""A fingerprint of the code that a function runs, which comments and layout do not change."""

import ast
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from .. import ROOT
from ..files import digest, digest_files, sources

DATA_FILES = ("data/canadian_weather*.csv", "data/growth.csv")
_PACKAGE = "replication"
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef)


@cache
def code_digest(module: str, function: str) -> str:
    """Covers the library's statistics, and all in this package that the function can reach."""
    reached: dict[tuple[str, str], list[Any]] = {}
    waiting = [(module, function)]
    while waiting:
        if (place := waiting.pop()) not in reached:
            statements = _statements(place[0]).get(place[1], [])
            reached[place] = [_plain(one) for one in statements if not _is_ours(one, place[0])]
            waiting += [used for one in statements for used in _uses(one, *place)]
    return digest([library_digest(), sorted(item for item in reached.items() if item[1])])


@cache
def library_digest() -> str:
    files = sources("ecfpaper/**/*.py") - sources("ecfpaper/_plot.py", "ecfpaper/_reading/*.py")
    code = [_plain(_parsed(path)) for path in sorted(files)]
    return digest([code, digest_files(sources(*DATA_FILES))])


@cache
def package_versions() -> list[str]:
    return [version(name) for name in ("numpy", "scipy", "numba")]


def _plain(node: Any) -> Any:
    """A syntax tree as nested lists. Unlike `ast.dump`, they are the same on every Python."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):  # Python 3.12 leaves empty texts in some f-strings.
        return ["JoinedStr", [part for part in _plain(node.values) if part != "''"]]
    if isinstance(node, ast.AST):
        given = [[name, _plain(value)] for name, value in ast.iter_fields(node) if value]
        return [type(node).__name__, given]
    return [_plain(one) for one in node] if isinstance(node, list) else node


def _parsed(path: Path) -> ast.Module:
    tree = ast.parse(path.read_bytes())
    _drop_docstrings(tree)
    return tree


def _drop_docstrings(node: Any) -> None:
    if isinstance(node, _DOCUMENTED) and ast.get_docstring(node, clean=False) is not None:
        del node.body[0]
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):  # Most nodes are in expressions, which have none.
            _drop_docstrings(child)


def _file_of(module: str) -> Path | None:
    stem = ROOT / module.replace(".", "/")
    files = (stem / "__init__.py", stem.with_suffix(".py"))
    return next((file for file in files if file.is_file()), None)


@cache
def _statements(module: str) -> dict[str, list[ast.stmt]]:
    """For each of a module's names, the statements that define it or may change it."""
    found: dict[str, list[ast.stmt]] = {"": []}
    for statement in _parsed(file).body if (file := _file_of(module)) else []:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            names = [statement.name]
        elif isinstance(statement, ast.Import | ast.ImportFrom):
            names = [(one.asname or one.name).partition(".")[0] for one in statement.names]
        elif isinstance(statement, ast.Assign):
            names = [name for target in statement.targets for name in _names_in(target)]
        elif isinstance(statement, ast.AnnAssign | ast.AugAssign):
            names = _names_in(statement.target)
        else:
            names = [""]  # It could change anything, so every function here depends on it.
        for name in names:
            found.setdefault(name, []).append(statement)
    return found


def _names_in(node: ast.AST) -> list[str]:
    return [one.id for one in ast.walk(node) if isinstance(one, ast.Name)]


def _source_of(statement: ast.ImportFrom, module: str) -> str:
    is_package = (file := _file_of(module)) is not None and file.name == "__init__.py"
    package = module if is_package else module.rpartition(".")[0]
    return resolve_name("." * statement.level + (statement.module or ""), package)


def _is_ours(statement: ast.stmt, module: str) -> bool:
    """Whether it imports from this package, in which case the definitions count instead."""
    if not isinstance(statement, ast.ImportFrom):
        return False
    return _source_of(statement, module).startswith(_PACKAGE)


def _uses(statement: ast.stmt, module: str, name: str) -> Iterator[tuple[str, str]]:
    """The module and name of all that a statement may refer to."""
    yield module, ""
    for node in ast.walk(statement):
        if isinstance(node, ast.Name):
            yield module, node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            for one in _statements(module).get(node.value.id, []):
                for source, imported in _imported(one, module, node.value.id):
                    yield f"{source}.{imported}", node.attr
        elif isinstance(node, ast.ImportFrom):
            for source, imported in _imported(node, module, name if node is statement else None):
                yield source, imported
                if node is not statement:  # Inside a function, a module counts as a whole.
                    inner = f"{source}.{imported}"
                    yield from ((inner, each) for each in _statements(inner))


def _imported(statement: ast.stmt, module: str, name: str | None) -> Iterator[tuple[str, str]]:
    if isinstance(statement, ast.ImportFrom) and _is_ours(statement, module):
        for one in statement.names:
            if name in (None, one.asname or one.name):
                yield _source_of(statement, module), one.name
