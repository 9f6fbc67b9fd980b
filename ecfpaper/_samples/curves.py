"""Labelled curves on a common grid."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .grid import describe_point
from .stretch import points_between


class Treatment(str):
    """A note on something that was done to the curves, which a methods section has to state."""


@dataclass(frozen=True, eq=False, repr=False)
class Curves:
    """What `read_curves` returns. The tests take it as their only sample.

    Attributes
    ----------
    values
        Curves by grid points.
    grid
        The grid, ascending: numbers, hours for times of day, or `datetime64` for dates.
    groups
        Each curve's group, or None for a file that was read with `group=False`.
    notes
        How the file was understood, in words.
    subjects
        Each curve's subject, which the tests then keep together, or None.
    axis_names
        What the file calls the grid and the values; empty where it does not say.
    names
        Each curve as the notes call it, such as "curve 'c3' (line 4)", or None.
    """

    values: np.ndarray
    grid: np.ndarray
    groups: np.ndarray | None
    notes: tuple[str, ...] = ()
    subjects: np.ndarray | None = None
    axis_names: tuple[str, str] = ("", "")
    names: np.ndarray | None = None

    def select(self, *groups: Any) -> "Curves":
        """The curves of these groups alone, in this order. They may also come as one list."""
        known = [] if self.groups is None else list(dict.fromkeys(np.asarray(self.groups).tolist()))
        if len(groups) == 1 and np.iterable(groups[0]) and not isinstance(groups[0], str | tuple):
            groups = tuple(groups[0])
        are_known = all(isinstance(name, Hashable) and name in known for name in groups)
        if not (groups and are_known and len(set(groups)) == len(groups)):
            raise ValueError(f"select takes some of the groups {known}, each once, not {groups}")
        labels = np.asarray(self.groups)
        return self._rows(np.concatenate([np.flatnonzero(labels == name) for name in groups]))

    def between(self, first: Any, last: Any) -> "Curves":
        """The same curves on the grid points from `first` to `last`, both included.

        The ends are numbers, or are written as a file's grid may be: "08:30", "Mar", "2024-03-01".
        A last date without a time includes that whole day. Choose the stretch before looking at
        any result, since trying several makes a small p-value likely by chance.

        >>> Curves(np.eye(4), np.array([0, 10, 50, 100]), None).between(10, 90).grid.tolist()
        [10, 50]
        """
        grid = np.asarray(self.grid)
        kept, notes = points_between(grid, first, last), list(self.notes)
        if not kept.all():
            notes.append(
                Treatment(
                    f"Left out: the {np.sum(~kept):,} of {len(grid):,} grid points that lie "
                    f"outside {describe_point(first)} to {describe_point(last)}."
                )
            )
        values = np.asarray(masks_as_nan(self.values))[:, kept]
        return replace(self, values=values, grid=grid[kept], notes=tuple(notes))

    def within_subjects(self) -> "Curves":
        """Each curve less its subject's mean in that group, for asking about subjects' own scatter.

        A subject's m curves are multiplied by √(m / (m - 1)), which restores their variance. A
        subject with one curve in a group tells nothing of it, and is left out there, with a note.
        """
        if self.subjects is None:
            raise ValueError(
                "within_subjects needs to know whose each curve is: name that column with "
                "read_curves(..., subject=), or give Curves its subjects"
            )
        groups = [None] * len(self.values) if self.groups is None else self.groups
        blocks = defaultdict(list)
        for row, place in enumerate(zip(self.subjects, groups, strict=True)):
            blocks[place].append(row)
        values, kept, lone = np.array(masks_as_nan(self.values), float), [], []
        for (subject, group), rows in blocks.items():
            if len(rows) == 1:
                lone.append(f"{subject}" if group is None else f"{subject} (in {group})")
                continue
            shifted = values[rows] - values[rows[0]]  # Exact, for data with a large offset.
            values[rows] = (shifted - shifted.mean(axis=0)) * np.sqrt(len(rows) / (len(rows) - 1))
            kept += rows
        if not kept:
            raise ValueError(
                "no subject has two curves in one group, so none shows its own scatter"
            )
        notes = [
            *self.notes,
            Treatment("Each subject's own mean curve was taken off, in each group."),
        ]
        if lone:
            notes.append(Treatment(f"Left out: subjects with only one curve: {', '.join(lone)}."))
        return replace(self, values=values, notes=tuple(notes))._rows(np.sort(kept))

    def _rows(self, rows: np.ndarray) -> "Curves":
        each: dict[str, Any] = {"values": np.asarray(masks_as_nan(self.values))[rows]}
        for name in ("groups", "subjects", "names"):
            if (entries := getattr(self, name)) is not None:
                each[name] = np.asarray(entries)[rows]
        return replace(self, **each)

    def __repr__(self) -> str:
        first, last = describe_point(self.grid[0]), describe_point(self.grid[-1])
        lines = [f"{len(self.values)} curves on {len(self.grid)} points from {first} to {last}"]
        if self.groups is not None:
            counts = Counter(self.groups).items()
            lines.append("groups: " + ", ".join(f"{name} ({size})" for name, size in counts))
        return "\n  ".join([*lines, *self.notes])


def masks_as_nan(data: Any) -> Any:
    """NumPy would drop the masks, of an array or of rows in a list, and keep what they hide."""
    if np.ma.isMaskedArray(data):
        return np.ma.filled(data.astype(np.result_type(data.dtype, float)), np.nan)
    if isinstance(data, Sequence) and any(map(np.ma.isMaskedArray, data)):
        return [masks_as_nan(row) for row in data]
    return data
