"""The arguments of `read_curves`, validated."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import _checks as checks


@dataclass
class Options:
    group: Any
    subject: Any
    layout: str | None
    header: bool
    skip: Any
    columns: Any
    curve: Any
    time: Any
    value: Any
    ignore: Any
    exclude: Any
    sheet: Any
    encoding: str | None
    decimal: str | None
    dayfirst: bool | None
    missing: Any
    reconstruct: bool
    bandwidth: float | None
    used: list[tuple[str, Any]] = field(default_factory=list)  # of `ignore` and `exclude`

    def __post_init__(self) -> None:
        if self.layout is not None:
            checks.one_of("layout", self.layout, ("rows", "columns", "long"))
        if self.decimal is not None:
            checks.one_of("decimal", self.decimal, (".", ","))
        for name in ("group", "subject"):
            if (given := getattr(self, name)) is True or not (given is None or np.isscalar(given)):
                raise ValueError(f"{name} must name a column, or be False if there is none")
            setattr(self, name, given if given is None or given is False else str(given))
        self.header = checks.switch("header", self.header)
        for name in ("dayfirst", "reconstruct"):
            if getattr(self, name) not in (None, True, False):
                raise ValueError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if self.bandwidth is not None:
            if not (checks.is_finite_number(self.bandwidth) and self.bandwidth > 0):
                raise ValueError(f"bandwidth must be a positive number, not {self.bandwidth!r}")
            if not self.reconstruct:
                raise ValueError("bandwidth applies only with reconstruct=True")
        for name in ("skip", "columns", "curve", "ignore", "exclude"):
            given = getattr(self, name)
            setattr(
                self, name, [] if given is None else [given] if np.isscalar(given) else list(given)
            )
        self.skip = {line for entry in self.skip for line in _lines(entry)}
        if self.missing is not None:
            self.missing = [self.missing] if np.isscalar(self.missing) else list(self.missing)
            if not all(map(checks.is_finite_number, self.missing)):
                raise ValueError(f"missing must list numbers, not {self.missing!r}")

    def require_all_used(self) -> None:
        """With several files or sheets, a name need only be in one."""
        for argument, kind in [("ignore", "column"), ("exclude", "curve")]:
            for one in getattr(self, argument):
                if (argument, one) not in self.used:
                    raise ValueError(f"{argument}={one!r} matches no {kind}")


def _lines(entry: Any) -> range:
    """One line, or a range written like "6-300"."""
    if isinstance(entry, str) and (ends := re.fullmatch(r"(\d+) ?[-–] ?(\d+)", entry)):
        first = checks.whole_number("each line to skip", int(ends[1]), 1)
        last = checks.whole_number(f"the end of {entry!r}", int(ends[2]), first, checks.MAX_VALUES)
        return range(first, last + 1)
    line = checks.whole_number("each line to skip", entry, 1)
    return range(line, line + 1)
