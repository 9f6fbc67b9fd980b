"""Check settings against workflow/schema.yaml, and say plainly what is wrong."""

import datetime
import difflib
import math
from functools import cache
from typing import Any

import yaml

from .. import ROOT, Settings, UserError

_WORDS = {"true": True, "false": False, "null": None, "none": None, "~": None}


@cache
def _schema() -> dict[str, Any]:
    return yaml.safe_load((ROOT / "workflow/schema.yaml").read_text("utf-8"))


def validated(given: Settings) -> Settings:
    import jsonschema  # Late, since it is slow to load, and the many jobs check no settings.

    settings = _coerce(given, _schema())
    for error in jsonschema.Draft202012Validator(_schema()).iter_errors(settings):
        raise UserError(_explain(error))
    return settings


def _coerce(value: Any, schema: dict[str, Any]) -> Any:
    """Undo what YAML and --config do to values: 1e3 and nested numbers arrive as text."""
    kinds = schema["type"] if isinstance(schema.get("type"), list) else [schema.get("type")]
    if isinstance(value, dict):
        others = schema.get("additionalProperties") or {}
        known = schema.get("properties", {})
        return {str(key): _coerce(item, known.get(key, others)) for key, item in value.items()}
    is_list = isinstance(value, list | tuple)
    if "array" in kinds and value is not None and (is_list or "string" not in kinds):
        items = value if is_list else [value]
        return [_coerce(item, schema["items"]) for item in items]
    if isinstance(value, str) and value.lower() in _WORDS:
        meant = _WORDS[value.lower()]
        return meant if ("null" if meant is None else "boolean") in kinds else value
    if isinstance(value, datetime.date):
        return str(value)
    # Where text is the first choice, as for a sheet, it stays text even if it looks like a number.
    if isinstance(value, str) and kinds[0] == "string":
        return value
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return value
    if "integer" in kinds or "number" in kinds:
        return _as_number(value, whole="integer" in kinds)
    return str(value) if "string" in kinds else value


def _as_number(value: str | float, *, whole: bool) -> Any:
    if whole and str(value).isdecimal():
        return int(value)
    try:
        number = float(value)
    except ValueError:
        return value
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
