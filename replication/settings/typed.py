"""Read settings as they were typed, and leave their types to the schema.

Snakemake reads YAML 1.1, in which 17:00 is 1020, 010 is 8 and a column called `no` is false.
"""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from .. import Settings
from .schema import Quoted, kinds_of


class _Loader(yaml.SafeLoader):
    """Leaves all values as text but plain whole numbers, since those are positions of sheets."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012


for _tag, _pattern in {"int": "0|[1-9][0-9]*", "null": "", "merge": "<<"}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"({_pattern})$"), None)
_Loader.add_constructor(
    "tag:yaml.org,2002:str", lambda _, node: Quoted(node.value) if node.style else node.value
)


def from_file(path: Path) -> Settings:
    text = path.read_text("utf-8")
    with suppress(ValueError):  # JSON may be indented with tabs, which YAML refuses.
        return json.loads(text, parse_float=str)
    return yaml.load(text, _Loader) or {}


def from_entry(entry: str) -> Settings:
    """One KEY=VALUE after --config. Only a list or a mapping is YAML, so `a #2` stays whole."""
    key, _, text = entry.partition("=")
    kinds = kinds_of(key)
    is_list = "array" in kinds and re.fullmatch(r"\[.*\]", text, re.DOTALL)
    if text and (is_list or "object" in kinds):
        with suppress(yaml.YAMLError):
            return {key: yaml.load(text, yaml.BaseLoader)}
    if is_list:  # YAML makes none of [% of stride, angle], whose labels are ordinary all the same.
        return {key: [_unquoted(one.strip()) for one in text[1:-1].split(",")]}
    return {key: _unquoted(text) if text else None}


def _unquoted(text: str) -> str:
    return Quoted(text[1:-1]) if re.fullmatch(r"""(['"]).*\1""", text) else text
