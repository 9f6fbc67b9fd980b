"""The one form in which a file is refused, and the words of the notes."""

from collections.abc import Iterable, Sequence

import numpy as np

from .._samples.curves import Treatment

_LINES_SHOWN, _WIDTH, _CELL_WIDTH = 7, 100, 16
# Each is spelled so that it works in Python, in a notebook's parameters and after --config.
_ARGUMENTS = """\
The arguments, each with an example. A column may be given by its place, as "column 2".
  layout="rows"     a curve in each row; or "columns", or "long" for an observation in each row
  group="sex"       the column of groups, or their line, as "line 1"; False if there are none
  subject="id"      the same for subjects; False if all curves are independent
  curve="id"        the column that names the curves, or a list of several
  time="age"        the column of grid points
  value="height"    the column of measurements, in the long layout
  columns="p*"      the columns that hold the curves, which are then taken as they stand
  ignore=["bmi"]    columns to leave out
  exclude=["c2"]    curves to leave out
  skip=[2,"6-9"]    lines to leave out
  header=False      the file has no header
  sheet="Day1"      a workbook's sheet; with "*" or a list, each is a group
  missing=[-999]    codes for a missing value; [] if all values are data
  reconstruct=True  smooth curves that have gaps, or times of their own, onto one grid
  decimal=","  dayfirst=True  encoding="cp1251"    how numbers, dates and text are written"""


def refusal(source: str, cause: str, rows: dict[int, list[str]], header: Sequence[str]) -> str:
    """`rows` are a file's first lines, and `header` the names of its columns, if it got so far."""
    parts = [f"{source}: {cause}."]
    if shown := dict(list(rows.items())[:_LINES_SHOWN]):
        parts += ["The first lines, as they were split:", *_aligned(shown)]
    if header:
        names = [_harmless(name) or f"column {at + 1}" for at, name in enumerate(header)]
        parts += ["The columns:", f"  {some(names, 12)}"]
    return "\n".join([*parts, _ARGUMENTS])


def _aligned(rows: dict[int, list[str]]) -> list[str]:
    cut = {line: [_harmless(cell) for cell in row[:_WIDTH]] for line, row in rows.items()}
    columns = range(max(map(len, cut.values())))
    widths = [max(len(row[at]) for row in cut.values() if at < len(row)) for at in columns]
    lines = (
        f"{line:>4}: " + "|".join(map(str.ljust, row, widths)).rstrip() for line, row in cut.items()
    )
    return [_shortened(line, _WIDTH) for line in lines]


def _harmless(cell: str) -> str:
    return "".join(one if one.isprintable() else "?" for one in _shortened(cell, _CELL_WIDTH))


def _shortened(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 1]}…"


def quoted(label: object) -> str:
    return repr(_shortened(str(label), 40))


def some(names: Iterable[str], most: int = 5) -> str:
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if names[most:] else "")


def left_out(what: str, reason: str) -> list[str]:
    """A note, unless there is nothing to tell."""
    kind = Treatment if reason in ("skipped", "ignored", "excluded", "no readings") else str
    return [kind(f"Left out: {what} ({reason}).")] if what else []


def lines_called(numbers: Iterable[int]) -> str:
    """Such as "lines 1-3, 7"."""
    lines = np.unique(np.fromiter(numbers, int))
    if not len(lines):
        return ""
    runs = np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1)
    spans = (f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
    return f"line{'s' * (len(lines) > 1)} {some(spans, 20)}"
