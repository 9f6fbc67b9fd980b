"""Check settings against workflow/schema.yaml, and say plainly what is wrong."""

import datetime
import difflib
import math
import re
from functools import cache
from typing import Any

import yaml

from .. import ROOT, Settings, UserError

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d*[1-9])?")  # As it would be printed.
_WORDS = {"true": True, "false": False, "null": None, "none": None, "~": None}
_SWITCHES = {"yes": True, "on": True, "no": False, "off": False}  # Where no name can be meant.


class Quoted(str):
    """Text that stood in quotes, and so is a name even if it reads "false" or "null"."""


@cache
def _schema() -> dict[str, Any]:
    return yaml.safe_load((ROOT / "workflow/schema.yaml").read_text("utf-8"))


def kinds_of(key: str) -> list[str]:
    return _kinds(_schema()["properties"].get(key, {}))


def _kinds(schema: dict[str, Any]) -> list[str]:
    kinds = schema.get("type", [])
    return kinds if isinstance(kinds, list) else [kinds]


def validated(given: Settings) -> Settings:
    import jsonschema  # Late, since it is slow to load, and the many jobs check no settings.

    settings = coerced(given)
    for error in jsonschema.Draft202012Validator(_schema()).iter_errors(settings):
        raise UserError(_explain(error))
    return settings


def coerced(value: Any, schema: Any = None) -> Any:
    """Give text the type that the schema, or this part of it, asks for."""
    kinds = _kinds(schema := _schema() if schema is None else schema)
    if isinstance(value, dict):
        others = schema.get("additionalProperties") or {}
        known = schema.get("properties", {})
        return {str(key): coerced(item, known.get(key, others)) for key, item in value.items()}
    if type(value) is str:
        words = _WORDS if "string" in kinds else _WORDS | _SWITCHES
        meant = words.get(value.lower(), value)
        if isinstance(meant, bool) and "boolean" in kinds:
            return meant
        if meant is None and ("null" in kinds or "string" not in kinds):
            return None
    is_list = isinstance(value, list | tuple)
    if "array" in kinds and value is not None and (is_list or "string" not in kinds):
        return [coerced(item, schema["items"]) for item in (value if is_list else [value])]
    if isinstance(value, bool) or not isinstance(value, str | int | float | datetime.date):
        return value
    # Where a name may stand, as for a sheet or a grid point, 010 and 1.10 are names.
    is_name = isinstance(value, str) and "string" in kinds
    is_point = "number" in kinds and not _NUMBER.fullmatch(str(value))
    if is_name and (kinds[0] == "string" or is_point):
        return str(value)
    if not isinstance(value, datetime.date) and ("integer" in kinds or "number" in kinds):
        return _as_number(value, whole="integer" in kinds)
    return str(value) if "string" in kinds else value


def _as_number(value: str | float, *, whole: bool) -> Any:
    if whole and str(value).isdecimal():
        return int(value)
    try:
        number = float(value)
    except ValueError:
        return str(value)
    if not math.isfinite(number):
        return str(value)
    return int(number) if whole and number.is_integer() else number + 0.0


def _explain(error: Any) -> str:
    place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in error.path)[1:]
    if error.validator == "additionalProperties":
        known = list(error.schema["properties"])
        key = next(key for key in error.instance if key not in known)
        close = difflib.get_close_matches(key.lower(), known, n=1)
        hint = f"Did you mean {close[0]!r}?" if close else f"The settings are {', '.join(known)}."
        return f"unknown setting {key!r}{f' in {place}' if place else ''}. {hint}"
    if error.validator == "required":
        return f"in {place}, {error.message}."
    verb = "has" if "propertyNames" in error.schema_path else "is"
    return f"{place} {verb} {error.instance!r}, but must be {error.schema['description']}."
