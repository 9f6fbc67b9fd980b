"""A notebook's code, read as Python."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

# In a cell of parameters, the workflow sets only those above this line.
OWN_VALUES = "# From here on"
_SCOPES = (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.comprehension)


@cache
def statements(source: str) -> list[ast.stmt]:
    """None if the cell is no Python. Running the notebook will show that, in its cell."""
    without_magics = re.sub(r"(?m)^([ \t]*)[%!].*", r"\1pass", source)
    for text in (source, without_magics):
        try:
            return ast.parse(text).body
        except SyntaxError:
            pass
    return []


def assigned(nodes: Iterable[ast.AST]) -> list[str]:
    """The notebook's variables that these statements set."""
    names = []
    for node in nodes:
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.append(node.id)
        elif not isinstance(node, _SCOPES):
            names += assigned(ast.iter_child_nodes(node))
    return list(dict.fromkeys(names))


def shared_and_own(parameters: str) -> tuple[list[ast.stmt], list[ast.stmt]]:
    """The statements above the line OWN_VALUES, and those below it."""
    above, line, _ = parameters.partition(OWN_VALUES)
    own = [one for one in statements(parameters) if line and one.lineno > above.count("\n") + 1]
    return [one for one in statements(parameters) if one not in own], own


def calls(source: str, *functions: str) -> list[ast.Call]:
    """The calls of these functions, in the order in which they are written."""
    nodes = (node for statement in statements(source) for node in ast.walk(statement))
    found = [
        one for one in nodes if isinstance(one, ast.Call) and ast.unparse(one.func) in functions
    ]
    return sorted(found, key=lambda call: (call.lineno, call.col_offset))


def literal_arguments(call: ast.Call, position: int, keyword: str) -> Iterator[str]:
    """The texts that a call gives as one argument, or as its keys."""
    named = [one.value for one in call.keywords if one.arg == keyword]
    for argument in [*call.args[position : position + 1], *named]:
        for one in argument.keys if isinstance(argument, ast.Dict) else [argument]:
            if isinstance(one, ast.Constant) and isinstance(one.value, str):
                yield one.value


def values_in(statement: ast.stmt) -> dict[str, ast.expr]:
    """What a plain assignment gives each name, as in `a = 1`, `a: int = 1` or `a, b = 1, 2`."""
    pairs: Iterable[tuple[Any, Any]] = []
    if isinstance(statement, ast.AnnAssign) and statement.value:
        pairs = [(statement.target, statement.value)]
    elif isinstance(statement, ast.Assign) and len(statement.targets) == 1:
        names, values = statement.targets[0], statement.value
        pairs = [(names, values)]
        if isinstance(names, ast.Tuple) and isinstance(values, ast.Tuple):
            has_star = any(isinstance(one, ast.Starred) for one in names.elts + values.elts)
            pairs = [] if has_star else zip(names.elts, values.elts, strict=False)
    return {name.id: value for name, value in pairs if isinstance(name, ast.Name)}


def with_values(source: str, values: Mapping[str, str]) -> str:
    """The cell with these pieces of code in place of its own values for those names."""
    # Python counts columns in bytes.
    code = source.encode()
    line_starts = [0, *(found.end() for found in re.finditer(rb"\r\n?|\n", code))]

    def span(node: Any) -> tuple[int, int]:
        start = line_starts[node.lineno - 1] + node.col_offset
        return start, line_starts[node.end_lineno - 1] + node.end_col_offset

    edits = []
    for statement in statements(source):
        plain, end = values_in(statement), span(statement)[1]
        for name in filter(values.__contains__, assigned([statement])):
            if name in plain:
                edits.append((*span(plain[name]), values[name]))
            else:  # Its value cannot be told from the others', so it is set again afterwards.
                edits.append((end, end, f"\n{name} = {values[name]}"))
    for start, end, text in sorted(edits, reverse=True):
        code = code[:start] + text.encode() + code[end:]
    return code.decode()
