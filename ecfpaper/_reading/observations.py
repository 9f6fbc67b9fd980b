"""What every layout is reduced to."""

from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np

from .names import fold
from .numbers import parse_numbers
from .options import Options
from .table import Table


@dataclass
class Observations:
    """One entry of `curves`, `times` and `values` for each cell of data; NaN if missing."""

    curves: np.ndarray  # indices into the lists below
    times: np.ndarray
    values: np.ndarray
    names: list[str]  # each curve, as a message should call it
    keys: list[tuple[str, ...]]  # and as `exclude` does
    groups: np.ndarray | None
    notes: list[str]
    ids: dict[str, list[str]]  # what may name each curve's subject
    axis_names: tuple[str, str]

    @classmethod
    def from_matrix(cls, values: np.ndarray, grid: np.ndarray, **labels: Any) -> "Observations":
        curves = np.repeat(np.arange(len(values)), len(grid))
        return cls(curves, np.tile(grid, len(values)), values.ravel(), **labels)

    @classmethod
    def from_groups(cls, parts: dict[str, "Observations"]) -> "Observations":
        each, sizes = list(parts.values()), [len(part.names) for part in parts.values()]
        if len({part.times.dtype.kind for part in each}) > 1:
            raise ValueError("some groups have dates for a grid, and others numbers")
        starts = np.cumsum([0, *sizes[:-1]])
        return cls(
            np.concatenate([part.curves + start for part, start in zip(each, starts, strict=True)]),
            np.concatenate([part.times for part in each]),
            np.concatenate([part.values for part in each]),
            [f"{name} of group {group!r}" for group, part in parts.items() for name in part.names],
            [key for part in each for key in part.keys],
            np.repeat(np.array(list(parts), object), sizes),
            [f"{group}: {' '.join(part.notes)}" for group, part in parts.items()],
            {
                name: [one for part in each for one in part.ids.get(name, [""] * len(part.names))]
                for name in {name: None for part in each for name in part.ids}
            },
            each[0].axis_names,
        )

    def _paths(self, curve: int) -> list[tuple[str, ...]]:
        """A curve's name, its leading parts such as its subject, and these after its group."""
        starts = [self.keys[curve][:end] for end in range(1, len(self.keys[curve]) + 1)]
        return starts + [(self.groups[curve], *one) for one in starts if self.groups is not None]

    def handle(self, curve: int) -> str:
        """The name by which `exclude` takes this curve alone."""
        is_unique = self.keys.count(self.keys[curve]) == 1
        return "/".join(self.keys[curve] if is_unique else self._paths(curve)[-1])

    def without(self, exclude: list[Any]) -> "Observations":
        keep = np.ones(len(self.names), bool)
        for name in exclude:
            text = "/".join(map(str, name)) if isinstance(name, list | tuple) else str(name)
            for form in (str, fold, _as_number):
                named = [
                    form(text) in (form("/".join(one)) for one in self._paths(at))
                    for at in range(len(keep))
                ]
                if any(named):
                    break
            else:
                examples = [self.handle(at) for at in range(min(3, len(keep)))]
                raise ValueError(
                    f"exclude={name!r} matches no curve; they have names like {examples}"
                )
            keep &= ~np.array(named)
        if not keep.any():
            raise ValueError("exclude= leaves no curve")
        cells = keep[self.curves]
        return replace(
            self,
            curves=(np.cumsum(keep) - 1)[self.curves[cells]],
            times=self.times[cells],
            values=self.values[cells],
            names=list(compress(self.names, keep)),
            keys=list(compress(self.keys, keep)),
            groups=None if self.groups is None else self.groups[keep],
            notes=self.notes
            + [f"Left out: {', '.join(compress(self.names, ~keep))}."] * bool(exclude),
            ids={name: list(compress(labels, keep)) for name, labels in self.ids.items()},
        )


def _as_number(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return text


def values_in(table: Table, columns: list[int], options: Options) -> np.ndarray:
    def place(at: int) -> str:
        row, column = divmod(at, len(columns))
        return f"line {table.lines[row]}, column {table.name(columns[column])}"

    return parse_numbers(table.body[:, columns], options.decimal, table.delimiter, place)


def note_unused(table: Table, columns: list[int]) -> list[str]:
    return [f"Columns not used as data: {', '.join(map(table.name, columns))}."] if columns else []
