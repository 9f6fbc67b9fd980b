"""Gather and validate the samples of a test, before any work starts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _checks as checks
from .._null.subjects import Blocks, independent
from .grid import describe_point, plain_point, same_grid
from .inputs import Sample
from .labels import by_group, require_distinct_ids, subject_codes


@dataclass(frozen=True, eq=False)
class Samples:
    groups: tuple[np.ndarray, ...]
    names: tuple[Any, ...]
    grid: np.ndarray
    subjects: tuple[np.ndarray, ...] | None = None  # for each group, a number for each curve

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self.sizes, self.subjects) if self.subjects else independent(self.sizes)

    def pair(self, one: int, other: int) -> "Samples":
        def both(items: Any) -> Any:
            return items and (items[one], items[other])

        return Samples(both(self.groups), both(self.names), self.grid, both(self.subjects))

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(group) for group in self.groups)

    @property
    def unit(self) -> str:
        """What is permuted."""
        return "subjects" if self.subjects else "curves"

    @property
    def unit_counts(self) -> Sequence[int]:
        return [len(set(own)) for own in self.subjects] if self.subjects else self.sizes

    def _centred(self) -> np.ndarray:
        # Taking off one curve first is exact for data with a large common offset.
        shifted = (group - group[0] for group in self.groups)
        return np.concatenate([group - group.mean(axis=0) for group in shifted])

    def standardised(self) -> np.ndarray:
        """The residuals over their pooled deviation, and 0 at points that vary by rounding only."""
        residuals = self._centred()
        heights = np.abs(residuals).max(axis=0)
        is_varied = heights > 1e-14 * np.max(
            [np.abs(one).max(axis=0) for one in self.groups], axis=0
        )
        if not is_varied.any():
            raise ValueError("no variation at all: the curves differ by rounding errors only")
        residuals /= np.where(is_varied, heights, np.inf)
        free = len(residuals) - len(self.groups)
        variances = np.einsum("ij,ij->j", residuals, residuals) / free
        return np.divide(residuals, np.sqrt(variances), out=residuals, where=is_varied)

    @cached_property
    def residuals(self) -> tuple[np.ndarray, int]:
        """The pooled curves (2.4) times 2**-exponent, which keeps their powers in range."""
        residuals = self._centred()
        exponent = int(np.frexp(max(residuals.max(), -residuals.min()))[1])
        np.ldexp(residuals, -exponent, out=residuals).setflags(write=False)
        return residuals, exponent


def gather(data: Sequence[Any], groups: Any, grid: Any, subjects: Any = None) -> Samples:
    """The samples from a test's positional arguments, `groups=`, `grid=` and `subjects=`."""
    if len(data) == 1 and isinstance(data[0], Samples):  # A simulation gathers once for all tests.
        return data[0]
    if grid is not None:
        grid = np.array(grid)
        if grid.ndim != 1 or (grid.dtype.kind == "f" and not np.isfinite(grid).all()):
            raise ValueError("grid must be one finite value for each grid point")
    named = by_group(data, groups, subjects, grid)
    if len(named) < 2:
        raise ValueError(
            f"at least two samples are needed, not {len(named)}: pass one for each group, "
            "or a single one with groups= naming two groups or more"
        )
    for name, sample in named.items():
        if len(sample.values) < 2:
            count = "only one curve" if len(sample.values) else "no curves"
            raise ValueError(f"group {name!r} has {count}; each group needs at least two")
    grid = _common_grid(named, grid)
    values = tuple(sample.values for sample in named.values())
    checks.within_limits(sum(map(len, values)), len(grid), len(named))
    for name, sample in named.items():
        _require_finite(sample, name, grid)
    if subjects is None:
        require_distinct_ids(named)
    samples = Samples(values, tuple(named), grid, subject_codes(named))
    require_variation(samples)
    return samples


def varies(samples: Samples) -> bool:
    return any(np.any(group != group[0]) for group in samples.groups)


def require_variation(samples: Samples) -> None:
    if not varies(samples):
        names = ", ".join(map(repr, samples.names))
        raise ValueError(f"no variation at all: the curves within each of groups {names} are equal")


def _common_grid(named: dict[Any, Sample], grid: np.ndarray | None) -> np.ndarray:
    lengths = [sample.values.shape[1] for sample in named.values()]
    if len(set(lengths)) > 1:
        raise ValueError(f"the samples have grids of different lengths: {lengths}")
    if lengths[0] == 0:
        raise ValueError("the curves have no grid points")
    if grid is not None and len(grid) != lengths[0]:
        raise ValueError(f"grid has {len(grid)} points, but the curves have {lengths[0]}")
    own = [(name, sample.grid) for name, sample in named.items() if sample.grid is not None]
    for name, other in own[1:]:
        if not same_grid(own[0][1], other):
            at = int(np.argmax(own[0][1].astype(object) != other.astype(object)))
            raise ValueError(
                f"groups {own[0][0]!r} and {name!r} are on different grids: "
                f"{describe_point(own[0][1][at])} against {describe_point(other[at])}"
            )
    if grid is not None:
        return grid
    return own[0][1].copy() if own else np.arange(lengths[0])


def _require_finite(sample: Sample, name: Any, grid: np.ndarray) -> None:
    finite = np.isfinite(sample.values)
    if finite.all():
        return
    row, point = divmod(int(finite.argmin()), len(grid))
    curve = row if sample.rows is None else plain_point(sample.rows[row])
    where = f"in group {name!r}, curve {curve!r}, at grid point {describe_point(grid[point])}"
    if np.isinf(sample.values[row, point]):
        raise ValueError(f"infinity {where}: values must be finite")
    raise ValueError(
        f"NaN (a missing value) {where}. Nothing is dropped or filled silently; "
        "read_curves(..., reconstruct=True) smooths curves onto a common grid"
    )
