"""The arguments of `read_curves`, validated."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _checks as checks


@dataclass
class Options:
    group: str | bool | None
    subject: str | bool | None
    layout: str | None
    curve: str | None
    time: str | None
    value: str | None
    ignore: Any
    sheet: str | int | None
    encoding: str | None
    decimal: str | None
    dayfirst: bool | None
    reconstruct: bool
    bandwidth: float | None

    def __post_init__(self) -> None:
        if self.layout is not None:
            checks.one_of("layout", self.layout, ("rows", "columns", "long"))
        if self.decimal is not None:
            checks.one_of("decimal", self.decimal, (".", ","))
        if self.group is True or not (self.group is None or np.isscalar(self.group)):
            raise ValueError("group must name a column, or be False for a file without groups")
        if self.subject is True or not (self.subject is None or np.isscalar(self.subject)):
            raise ValueError(
                "subject must name a column, or be False if the curves are independent"
            )
        for name in ("dayfirst", "reconstruct"):
            if getattr(self, name) not in (None, True, False):
                raise ValueError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if self.bandwidth is not None:
            if not (checks.is_finite_number(self.bandwidth) and self.bandwidth > 0):
                raise ValueError(f"bandwidth must be a positive number, not {self.bandwidth!r}")
            if not self.reconstruct:
                raise ValueError("bandwidth applies only with reconstruct=True")
        self.ignore = [self.ignore] if np.isscalar(self.ignore) else list(self.ignore or ())
