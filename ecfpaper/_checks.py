"""Limits on the input, and checks of single arguments."""

import math
import numbers
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

MAX_CURVES = 50_000
MAX_POINTS = 10_000
MAX_VALUES = 50_000_000
MAX_GROUPS = 1_000
MAX_RESAMPLES = 10_000_000

Seed = int | np.random.Generator | np.random.SeedSequence | None


def whole_number(name: str, value: Any, least: int, most: float = math.inf) -> int:
    if not (is_finite_number(value) and value == int(value) and value >= least):
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if value > most:
        raise ValueError(f"{name} is {int(value):,}, past the limit of {most:,}")
    return int(value)


def is_finite_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)


def between_zero_and_one(name: str, value: Any) -> float:
    if not (is_finite_number(value) and 0 < value < 1):
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {value!r}")
    return float(value)


def one_of(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"unknown {name} {value!r}: choose from {', '.join(map(repr, choices))}")
    return value


def switch(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def generator(rng: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise ValueError(f"rng must be a seed of 0 or more or a Generator, not {rng!r}") from error


def workers(value: Any) -> int:
    if not (is_finite_number(value) and value == int(value) and (value > 0 or value == -1)):
        raise ValueError(f"workers must be a whole number from 1 up, or -1 for all, not {value!r}")
    if value > 0:
        return int(value)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def within_limits(curves: int, points: int, groups: int) -> None:
    for count, limit, what in [
        (curves, MAX_CURVES, "curves"),
        (points, MAX_POINTS, "grid points"),
        (groups, MAX_GROUPS, "groups"),
        (curves * points, MAX_VALUES, "values (curves times grid points)"),
    ]:
        if count > limit:
            raise ValueError(f"{count:,} {what} are past the limit of {limit:,}")
