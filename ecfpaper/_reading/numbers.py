"""Numbers as people write them, with either decimal mark."""

import re
from collections.abc import Callable

import numpy as np

from .refusal import Unclear

_MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "missing", ".", "-", "–", "?"}
_SPACES = " \u00a0\u202f\u2009'’"


def _form(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}{_SPACES}]\d{{3}})+"
    digits = rf"(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)"
    return re.compile(rf"[-+−]?{digits}(?:[eE][-+−]?\d+)?")


_FORMS = {".": _form(".", ","), ",": _form(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("−", "-", "," + _SPACES),
    ",": str.maketrans("−,", "-.", "." + _SPACES),
}


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    return any(form.fullmatch(cell) for form in _FORMS.values())


class NotNumbers(ValueError):
    """`positions` are those of the faulty cells, among the flat cells."""

    positions: list[int]


def parse_numbers(
    cells: np.ndarray, decimal: str | None, delimiter: str | None, place: Callable[[int], str]
) -> np.ndarray:
    """Floats, with NaN for missing values. `place` describes a position in the flat cells."""
    texts = cells.ravel().tolist()
    decimal = decimal or _decimal_mark(texts, delimiter, place)
    form, to_plain = _FORMS[decimal], _TO_PLAIN[decimal]
    values, faulty = np.full(len(texts), np.nan), []
    for at, text in enumerate(texts):
        if form.fullmatch(text):
            values[at] = float(text.translate(to_plain))
        elif not is_missing(text):
            faulty.append(at)
    if faulty:
        cause = f"{texts[faulty[0]][:40]!r} ({place(faulty[0])}) is not a finite number"
        if is_number(texts[faulty[0]]):
            raise Unclear(f"{cause} with {decimal!r} as the decimal mark", "decimal")
        error = NotNumbers(f"{cause}: correct it, or write NA if the value is missing")
        error.positions = faulty
        raise error
    if np.isinf(values).any():
        at = int(np.isinf(values).argmax())
        raise ValueError(f"{texts[at][:40]!r} ({place(at)}) is too large a number")
    return values.reshape(cells.shape)


def _decimal_mark(texts: list[str], delimiter: str | None, place: Callable[[int], str]) -> str:
    """The mark that the first telling number shows. One like 1,234 does not tell."""
    unclear, plain = None, False
    for at, text in enumerate(texts):
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(text)]
        if len(fits) == 1:
            return fits[0]
        if fits and ("," in text or "." in text):
            unclear = at if unclear is None else unclear
        elif fits:
            plain = True
    if unclear is None:
        return "."
    mark = "," if "," in texts[unclear] else "."
    usual = "," if delimiter == ";" else "."
    if (mark == usual == ".") or (delimiter == ";" and not plain):
        return mark
    raise Unclear(
        f"in {texts[unclear]!r} ({place(unclear)}) the {mark!r} could mark decimals or thousands",
        "decimal",
    )
