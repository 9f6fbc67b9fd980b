"""Prose and tables for the notebooks. Everything is escaped, so that text stays text."""

import html
import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from .. import TESTS

_CELL = "padding:2px 8px;text-align:{}"


def escape(text: Any, *, literal: bool = False) -> str:
    """HTML for a text. Unless it is `literal`, the names of the statistics are typeset."""
    # MathJax does not look for formulas across elements.
    escaped = re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(str(text)))
    return escaped if literal else re.sub(r"\b([TF])_(max|n)\b", r"\1<sub>\2</sub>", escaped)


def publish(markup: str, plain: str) -> None:
    from IPython.display import display

    display({"text/html": markup, "text/plain": plain}, raw=True)


def say(*parts: str | Iterable[str], literal: bool = False) -> None:
    """Show sentences as one paragraph."""
    text = " ".join(part if isinstance(part, str) else " ".join(part) for part in parts)
    if text := text.strip():
        style = "font-family:var(--jp-content-font-family,sans-serif);max-width:52em"
        publish(f'<p style="{style}">{escape(text, literal=literal)}</p>', text)


def table(frame: pd.DataFrame, *, literal: bool = False) -> None:
    """Show a frame whose cells are already formatted."""
    if frame.empty:
        return say("Nothing to show.")
    sides = [_CELL.format("right" if is_numeric(frame[name]) else "left") for name in frame]

    def row(tag: str, cells: Iterable[Any]) -> str:
        texts = (escape(cell, literal=literal) for cell in cells)
        pairs = zip(sides, texts, strict=True)
        return "<tr>" + "".join(f'<{tag} style="{s}">{text}</{tag}>' for s, text in pairs) + "</tr>"

    body = "\n".join(row("td", cells) for cells in frame.itertuples(index=False))
    markup = f"<table><thead>{row('th', frame.columns)}</thead><tbody>\n{body}\n</tbody></table>"
    publish(markup, frame.to_string(index=False))


def is_numeric(column: pd.Series) -> bool:
    return bool(column.astype(str).str.fullmatch(r"[-+−–\d.,e ±()%]*|\d+ of \d+").all())


def number(value: float, digits: int) -> str:
    if pd.isna(value):
        return "–"
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")


def with_error(value: float, error: float, digits: int) -> str:
    return number(value, digits) + (f" ± {error:.{digits}f}" if error else "")


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def span(values: Any, digits: int) -> str:
    """The range of some numbers, such as 4.2–6.0."""
    return "–".join(dict.fromkeys(number(end, digits) for end in (min(values), max(values))))


def some_of(count: int, total: int) -> str:
    """To go before a plural: "all 12", "none of the 12" or "7 of the 12"."""
    if count == total:
        return "both" if total == 2 else f"all {total:,}"
    return f"{count:,} of the {total:,}" if count else f"none of the {total:,}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def called(tests: Sequence[str]) -> str:
    """Some of the paper's four tests, by name."""
    names = [TESTS[test] for test in tests]
    if len(names) == len(TESTS):
        return "all four tests"
    if {"l2_naive", "l2_bias_reduced"} <= set(tests):
        names[:2] = ["the two χ² tests"]
    return listed(names)
