"""Refusals that offer only arguments which have been run, and say what those give."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from .._samples.curves import Curves
from .._samples.grid import describe_point
from .options import Options

Guess = dict[str, Any]
# These start the notes on what was dropped, and on what could decide a test.
LEFT_OUT, CHECK = "Left out: ", "Check: "
_MOST_OFFERED = 6
_MOST_NAMED = 10
# A guess adds to what these arguments list already.
_GROWING = ("skip", "ignore", "exclude")


class Unclear(ValueError):
    """A refusal, with the arguments that might settle it, likeliest first."""

    def __init__(self, cause: str, *guesses: Guess) -> None:
        super().__init__(cause)
        self.guesses = guesses


class _Trial(NamedTuple):
    rank: tuple[int, ...]  # which guess it followed at each refusal
    options: Options


def advise(
    refusal: Unclear, given: Options, read: Callable[[Options], Curves], attempts: int
) -> str:
    """The refusal's cause, and the readings that its guesses lead to."""
    waiting = deque(_following(_Trial((), given), refusal))
    tried, dead_ends = [given], []
    readings: list[tuple[_Trial, Curves]] = []
    while waiting and len(tried) <= attempts:
        if (trial := waiting.popleft()).options in tried:
            continue
        tried.append(trial.options)
        try:
            curves = read(trial.options)
        except (ValueError, ImportError) as error:
            waiting.extend(_following(trial, error))
            if not getattr(error, "guesses", ()):
                dead_ends.append((trial.rank, str(error)))
        else:
            if _is_plausible(curves) and not any(_are_alike(curves, one) for _, one in readings):
                readings.append((trial, curves))

    lines = [f"{refusal}."]
    if readings:
        lines.append("These arguments were tried. Choose them if they give what you meant:")
    elif dead_ends:
        lines.append(f"Once that is settled, this remains: {min(dead_ends)[1]}.")
    for trial, curves in _best(readings):
        lines += [f"  {_as_arguments(trial.options, given)}", *_described(curves)]
    return "\n".join(lines)


def _following(trial: _Trial, error: Exception) -> Iterable[_Trial]:
    for at, guess in enumerate(getattr(error, "guesses", ())):
        grown = {key: [*getattr(trial.options, key), *guess.get(key, [])] for key in _GROWING}
        yield _Trial((*trial.rank, at), replace(trial.options, **(guess | grown)))


def _is_plausible(curves: Curves) -> bool:
    sizes = [len(curves.values)] if curves.groups is None else Counter(curves.groups).values()
    return len(curves.grid) > 1 and bool(np.median(list(sizes)) > 1)


def _are_alike(one: Curves, other: Curves) -> bool:
    return (
        np.array_equal(one.values, other.values)
        and np.array_equal(one.grid, other.grid)
        and np.array_equal(np.asarray(one.groups), np.asarray(other.groups))
    )


def _best(readings: list[tuple[_Trial, Curves]]) -> list[tuple[_Trial, Curves]]:
    """The likeliest readings, so chosen that no first guess crowds the others out."""
    readings = sorted(readings, key=lambda reading: reading[0].rank)
    branches = [list(some) for _, some in groupby(readings, lambda reading: reading[0].rank[0])]
    share = max(1, _MOST_OFFERED // max(1, len(branches)))
    return [reading for branch in branches for reading in branch[:share]]


def _as_arguments(options: Options, given: Options) -> str:
    changed = {
        field.name: getattr(options, field.name)
        for field in fields(options)
        if getattr(options, field.name) != getattr(given, field.name)
    }
    for name in ("columns", "curve"):
        if len(changed.get(name, ())) == 1:
            changed[name] = changed[name][0]
    if "skip" in changed:
        changed["skip"] = in_ranges(changed["skip"])
    return ", ".join(f"{name}={value!r}" for name, value in changed.items())


def _described(curves: Curves) -> list[str]:
    first, last = describe_point(curves.grid[0]), describe_point(curves.grid[-1])
    groups = "no groups"
    if curves.groups is not None:
        sizes = [f"{name!r} ({size})" for name, size in Counter(curves.groups).items()]
        groups = f"groups {some(sizes)}"
    lines = [
        f"{len(curves.values):,} curves on {len(curves.grid):,} points from {first} to {last}, "
        f"values from {curves.values.min():.6g} to {curves.values.max():.6g}, {groups}.",
        *(note for note in curves.notes if LEFT_OUT in note or note.startswith(CHECK)),
    ]
    return [f"      {line}" for line in lines]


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
