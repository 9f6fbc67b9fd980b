"""A reader's file, read under the workflow's settings."""

import ast
import json
import re
import shlex
import warnings
from dataclasses import replace
from typing import Any

from ecfpaper import Curves, RepeatedIdWarning, read_curves

from ... import Settings, UserError
from ...engine import MAX_GROUPS, gather
from ...settings import READING, data_files

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_NAMES = "|".join(READING)
# A quoted name matches by itself first, so that nothing inside it is taken for advice.
_ADVICE = re.compile(
    rf"\b({_NAMES})=(True|False|{_QUOTED}|\[(?:{_QUOTED}|[\d, ])*\])|(?<!\w)(?:{_QUOTED})"
)


def read(settings: Settings) -> tuple[Curves, RepeatedIdWarning | None]:
    """The curves, once they are known to be fit for the tests, and any doubt about their ids."""
    files = data_files(settings)
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            source = files if len(files) > 1 else files[0]
            curves = read_curves(source, **{key: settings[key] for key in READING})
        if settings["between"]:
            curves = curves.between(*settings["between"])
        if curves.groups is None:
            raise ValueError(
                "the curves were read, but there are no groups to compare. Name them in the file, "
                "or give each group a file of its own: 'data=[first.csv, second.csv]'"
            )
        groups = len(gather([curves], None, None).groups)
    except (ValueError, OSError) as error:
        raise UserError(in_settings(str(error))) from None
    if groups > MAX_GROUPS:
        raise UserError(f"{groups} groups are past the limit of {MAX_GROUPS} for this analysis.")
    doubts = (one.message for one in caught if isinstance(one.message, RepeatedIdWarning))
    given = [*settings["axis_names"], "", ""]
    axis_names = given[0] or curves.axis_names[0], given[1] or curves.axis_names[1]
    notes = tuple(map(in_settings, curves.notes))
    return replace(curves, notes=notes, axis_names=axis_names), next(doubts, None)


def in_settings(message: str) -> str:
    """The library's advice, with each Python argument as it is typed after --config."""

    def respelt(found: re.Match[str]) -> str:
        return setting(found[1], ast.literal_eval(found[2])) if found[1] else found[0]

    # The indented lines show the file itself.
    lines = message.split("\n")
    return "\n".join(one if one.startswith("  ") else _ADVICE.sub(respelt, one) for one in lines)


def setting(key: str, value: Any) -> str:
    text = f"{key}={_as_yaml(value)}"
    return text if re.fullmatch(r"[\w=./-]+", text) else shlex.quote(text)


def _as_yaml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_yaml, value))}]"
    is_plain = isinstance(value, str) and re.fullmatch(r"\w[\w./*-]*|\.", value)
    return value if is_plain else json.dumps(value, ensure_ascii=False)
