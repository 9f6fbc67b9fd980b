"""What every layout is reduced to: a list of curves, whose values are read last."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from .names import fold
from .notes import LEFT_OUT, some

_MOST_EXCLUDED = 50


class Readings(NamedTuple):
    """One entry in each array for each cell of data."""

    curves: np.ndarray  # numbered from 0, among those that were asked for
    times: np.ndarray
    values: np.ndarray  # NaN if missing

    @classmethod
    def of_matrix(cls, values: np.ndarray, grid: np.ndarray) -> "Readings":
        curves = np.repeat(np.arange(len(values)), len(grid))
        return cls(curves, np.tile(grid, len(values)), values.ravel())

    def only(self, kept: np.ndarray) -> "Readings":
        return Readings(self.curves[kept], self.times[kept], self.values[kept])


@contextmanager
def blaming(source: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        error.args = (f"{source}: {error}",)
        raise


@dataclass
class Listing:
    names: list[str]  # each curve, as a message should call it
    keys: list[list[tuple[str, ...]]]  # what `exclude` may call it, in parts; the best first
    groups: np.ndarray | None
    notes: list[str]
    ids: dict[str, list[str]]  # what may name each curve's subject
    axis_names: tuple[str, str]
    # Takes which curves to read. The others' cells are never looked at, so they have no effect.
    read: Callable[[np.ndarray], Readings]

    @classmethod
    def of_groups(cls, parts: dict[str, "Listing"], sources: list[str]) -> "Listing":
        each, sizes = list(parts.values()), [len(part.names) for part in parts.values()]

        def read(kept: np.ndarray) -> Readings:
            found, start = [], 0
            shares = np.split(kept, np.cumsum(sizes)[:-1])
            for part, source, share in zip(each, sources, shares, strict=True):
                if share.any():
                    with blaming(source):
                        readings = part.read(share)
                    found.append(readings._replace(curves=readings.curves + start))
                start += int(share.sum())
            if len({readings.times.dtype.kind for readings in found}) > 1:
                raise ValueError("some groups have dates for a grid, and others numbers")
            return Readings(*map(np.concatenate, zip(*found, strict=True)))

        return cls(
            [f"{name} of group {group!r}" for group, part in parts.items() for name in part.names],
            [keys for part in each for keys in part.keys],
            np.repeat(np.array(list(parts), object), sizes),
            _notes_of(parts),
            {
                name: [one for part in each for one in part.ids.get(name, [""] * len(part.names))]
                for name in {name: None for part in each for name in part.ids}
            },
            each[0].axis_names,
            read,
        )

    def refusing_gaps(self, cause: str) -> "Listing":
        def read(kept: np.ndarray) -> Readings:
            try:
                readings = self.read(kept)
            except ValueError as error:
                raise ValueError(f"{cause}. Without them, {error}") from None
            if np.isnan(readings.values).any():
                raise ValueError(cause)
            return readings

        return replace(self, read=read)

    @cached_property
    def _aliases(self) -> list[list[str]]:
        """Each curve's names, alone and after its group, and then their leading parts."""
        aliases = []
        for curve, keys in enumerate(self.keys):
            parts = [key[:end] for key in keys for end in range(1, len(key))]
            prefixes = [()] if self.groups is None else [(), (self.groups[curve],)]
            aliases.append(["/".join(start + key) for key in keys + parts for start in prefixes])
        return aliases

    def handles(self, curves: np.ndarray) -> list[str]:
        """For each chosen curve, a name by which `exclude` takes it and no other."""
        bearers = Counter(name for names in self._aliases for name in set(names))
        return [min(names, key=bearers.__getitem__) for names in compress(self._aliases, curves)]

    def at_fault(self, curves: np.ndarray) -> list[str]:
        """These curves as `exclude` takes them, unless they are too many to lose or to list."""
        if not 0 < curves.sum() <= min(_MOST_EXCLUDED, len(curves) / 2):
            return []
        if self.groups is not None:
            left = Counter(self.groups[~curves])
            if any(left[group] < 2 for group in self.groups[curves] if group):
                return []
        return self.handles(curves)

    def named(self, curves: np.ndarray) -> str:
        return some(list(compress(self.names, curves)))

    def _matching(self, name: Any) -> np.ndarray:
        text = "/".join(map(str, name)) if isinstance(name, list | tuple) else str(name)
        for form in (str, fold, _as_number):
            wanted = form(text)
            if any(found := [wanted in map(form, names) for names in self._aliases]):
                return np.array(found)
        examples = self.handles(np.arange(len(self.names)) < 3)
        raise ValueError(f"exclude={name!r} matches no curve; they have names like {examples}")

    def without(self, exclude: list[Any]) -> "Listing":
        if not exclude:
            return self
        kept = ~np.any([self._matching(name) for name in exclude], axis=0)
        if not kept.any():
            raise ValueError("exclude= leaves no curve")

        def read(chosen: np.ndarray) -> Readings:
            return self.read(np.isin(np.arange(len(kept)), np.flatnonzero(kept)[chosen]))

        # A handle must stay true of the whole file, since it is added to the same `exclude`.
        keys: list[list[tuple[str, ...]]] = [[(handle,)] for handle in self.handles(kept)]
        return Listing(
            list(compress(self.names, kept)),
            keys,
            None if self.groups is None else self.groups[kept],
            [*self.notes, f"{LEFT_OUT}{', '.join(compress(self.names, ~kept))} (excluded)."],
            {name: list(compress(labels, kept)) for name, labels in self.ids.items()},
            self.axis_names,
            read,
        )


def _notes_of(parts: dict[str, Listing]) -> list[str]:
    """What holds for every group is said once."""
    shared = set.intersection(*(set(part.notes) for part in parts.values()))
    notes = [
        note if note in shared else f"{group}: {note}"
        for group, part in parts.items()
        for note in part.notes
    ]
    return list(dict.fromkeys(notes))


def _as_number(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return text
