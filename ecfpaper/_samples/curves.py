"""Labelled curves on a common grid."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from .grid import describe_point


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
    """

    values: np.ndarray
    grid: np.ndarray
    groups: np.ndarray | None
    notes: tuple[str, ...] = ()
    subjects: np.ndarray | None = None
    axis_names: tuple[str, str] = ("", "")

    def __repr__(self) -> str:
        first, last = describe_point(self.grid[0]), describe_point(self.grid[-1])
        lines = [f"{len(self.values)} curves on {len(self.grid)} points from {first} to {last}"]
        if self.groups is not None:
            counts = Counter(self.groups).items()
            lines.append("groups: " + ", ".join(f"{name} ({size})" for name, size in counts))
        return "\n  ".join([*lines, *self.notes])
