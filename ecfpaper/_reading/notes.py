"""The wording that notes and refusals share."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

# These start the notes on what was dropped, and on what could decide a test.
LEFT_OUT, CHECK = "Left out: ", "Check: "
_MOST_NAMED = 10


def some(names: Sequence[Any], most: int = _MOST_NAMED) -> str:
    """The first few of a list, and how many more it has."""
    shown = ", ".join(map(str, names[:most]))
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def left_out(kind: str, names: Sequence[Any], reason: str) -> list[str]:
    """The note on some dropped lines, columns or sheets, if there are any."""
    if not names:
        return []
    plural = "s" if len(names) > 1 or (kind == "line" and "-" in str(names[0])) else ""
    return [f"{LEFT_OUT}{kind}{plural} {some(names, 30)} ({reason})."]


def in_ranges(lines: Iterable[int]) -> list[int | str]:
    """Lines as `skip` takes them, with a long run written like "6-300"."""
    written: list[int | str] = []
    for _, numbered in groupby(enumerate(sorted(lines)), lambda pair: pair[1] - pair[0]):
        run = [int(line) for _, line in numbered]
        written += [f"{run[0]}-{run[-1]}"] if len(run) > 6 else run
    return written
