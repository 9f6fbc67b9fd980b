"""Prose and tables for the notebooks. Everything is escaped, so that text stays text."""

import html
import math
import os
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .. import STRICT

NEUTRAL = "(A comment written for the paper's settings does not apply to this run.)"
WARNING = "Warning: "  # starts a remark that the build repeats when it ends
# The one piece of Markdown that computed sentences may hold, such as [Table R1](#designs).
CROSS_REFERENCE = re.compile(
    r"\[(?P<kind>Figure|Table|Section) (?P<number>[RS]?[\d?][\w.?]*)\]"
    r"\((?P<address>(?:[\w-]+\.ipynb)?#[\w-]+|[\w-]+\.ipynb)\)"
)
_PROSE = "font-family:var(--jp-content-font-family,sans-serif);max-width:52em"


def escape(text: Any, *, literal: bool = False) -> str:
    """HTML for a text. Unless it is `literal`, the names of the statistics are typeset."""
    # MathJax does not look for formulas across elements.
    escaped = re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(str(text)))
    if literal:
        return escaped
    return re.sub(r"\b([TF])_(max|n)\b", r"<var>\1<sub>\2</sub></var>", escaped)


def publish(markup: str, plain: str) -> None:
    from IPython.display import display

    display({"text/html": markup, "text/plain": plain}, raw=True)


def _paragraph(kind: str, text: str, literal: bool = False) -> None:
    markup = escape(text, literal=literal)
    if not literal:
        markup = CROSS_REFERENCE.sub(r'<a href="\g<address>">\g<kind> \g<number></a>', markup)
    publish(f'<p class="{kind}" style="{_PROSE}">{markup}</p>', text)


def say(*parts: str | Iterable[str], literal: bool = False) -> None:
    """Show sentences that are true of any run. In the report, a cell's make one paragraph."""
    text = " ".join(part if isinstance(part, str) else " ".join(part) for part in parts).strip()
    if text and literal:
        _paragraph("literal", text, literal=True)
    elif text:
        finding(text, holds=True)


def finding(text: str, *, holds: Any) -> None:
    """Show what the results mean, if they came out so. The results themselves belong in `say`.

    If it does not hold, or quotes a number that the run lacks, a build at the paper's settings
    fails. Anywhere else the sentence gives way to a neutral line.
    """
    if holds and not re.search(r"(?<![a-z])nan\b", text):
        _paragraph("prose", text)
    elif os.environ.get(STRICT):
        raise AssertionError(f"this finding does not hold at the paper's settings: {text}")
    else:
        _paragraph("prose", NEUTRAL)


def remark(text: str) -> None:
    """Tell the notebook's reader something about the run. The report leaves it out."""
    _paragraph("remark", text, literal=True)


def number_html(kind: str, number: str) -> str:
    return f'<b class="number">{kind} {escape(number, literal=True)}.</b> '


def caption_html(kind: str, caption: str, number: str | None) -> str:
    return (number_html(kind, number) if number else "") + escape(caption)


def table_html(head: str, body: str, name: str | None, caption: str, number: str | None) -> str:
    marks = {"id": name, "data-number": number}
    given = "".join(f' {key}="{html.escape(value)}"' for key, value in marks.items() if value)
    above = ""
    if caption:
        look = "caption-side:top;text-align:left"
        above = f'<caption style="{look}">{caption_html("Table", caption, number)}</caption>'
    return f"<table{given}>{above}<thead>{head}</thead><tbody>\n{body}\n</tbody></table>"


def table(
    frame: pd.DataFrame,
    name: str | None = None,
    *,
    caption: str = "",
    number: str | None = None,
    literal: bool = False,
) -> None:
    """Show a frame whose cells are already formatted.

    A link to `#name` refers to it, and `number` is the one that it has in the original paper.
    """
    if frame.empty:
        publish(
            f'<p class="remark" id="{name or "empty"}">Nothing to show.</p>', "Nothing to show."
        )
        return
    sides = ["right" if _is_numeric(column) else "left" for _, column in frame.items()]

    def row(tag: str, cells: Iterable[Any]) -> str:
        # GitHub reads `align` and drops `style`; Jupyter does the opposite.
        texts = (escape(cell, literal=literal) for cell in cells)
        aligned = (
            f'<{tag} align="{side}" style="text-align:{side}">{text}</{tag}>'
            for side, text in zip(sides, texts, strict=True)
        )
        return f"<tr>{''.join(aligned)}</tr>"

    body = "\n".join(row("td", cells) for cells in frame.itertuples(index=False))
    markup = table_html(row("th", frame.columns), body, name, caption, number)
    publish(markup, f"{caption}\n{frame.to_string(index=False)}".lstrip("\n"))


def _is_numeric(column: pd.Series) -> bool:
    return bool(column.astype(str).str.fullmatch(r"[-+−–\d.,e ±()%*]*|\d+ of \d+").all())


def pick(frame: pd.DataFrame, column: str, **where: Any) -> float:
    """The number in the one row that matches, or NaN if this run has none."""
    if not {column, *where} <= set(frame.columns):
        return np.nan
    found = frame.loc[(frame[list(where)] == pd.Series(where)).all(axis=1), column]
    if len(found) > 1:
        raise ValueError(f"{len(found)} rows match {where}")
    return float(found.iloc[0]) if len(found) else np.nan


def number(value: float, digits: int) -> str:
    """With a true minus sign, and a dash for a missing value."""
    if pd.isna(value):
        return "–"
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")


def pvalue(value: float) -> str:
    """With two significant digits."""
    digits = 1 - math.floor(math.log10(float(f"{value:.1e}"))) if value > 0 else 4
    return f"{value:.{digits}f}" if not value < 1e-6 else f"{value:.1e}"


def with_error(value: float, error: float, digits: int) -> str:
    if pd.isna(error) or not error:
        return number(value, digits)
    return f"{number(value, digits)} ± {error:.{digits}f}"


def listed(names: Iterable[Any], conjunction: str = "and") -> str:
    """Such as "a, b and c"."""
    *others, last = [*map(str, names)] or [""]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def groups_of(sizes: str) -> str:
    """The results' label "5 5 5" as people write it."""
    return listed(sizes.split())


def vector(sizes: str | Iterable[int]) -> str:
    """Sample sizes as a statistician writes them, from the results' label "5 5 5" or a list."""
    return f"({', '.join(sizes.split() if isinstance(sizes, str) else map(str, sizes))})"


def span(values: Sequence[float], digits: int) -> str:
    """The range of some numbers, such as "4.2 to 6.0"."""
    ends = pd.Series(values, dtype=float).agg(["min", "max"])
    return " to ".join(dict.fromkeys(f"{end:.{digits}f}".replace("-", "−") for end in ends))
