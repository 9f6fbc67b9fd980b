"""Gather and validate the samples of a test, before any work starts."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _checks as checks
from .curves import Curves
from .grid import describe_point, plain_point, same_grid
from .inputs import Sample, as_sample, is_instance

# From benchmarks/small_groups.py; docs/calibration.md has the table.
SMALL_GROUP = 20


class SmallGroupWarning(UserWarning):
    """A group is so small that the permutation test may miss its level."""


@dataclass(frozen=True, eq=False)
class Samples:
    groups: tuple[np.ndarray, ...]
    names: tuple[Any, ...]
    grid: np.ndarray

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(group) for group in self.groups)

    def residuals(self) -> tuple[np.ndarray, int]:
        """The pooled curves (2.4) times 2**-exponent, which keeps their powers in range."""
        # Taking off one curve first is exact for data with a large common offset.
        shifted = (group - group[0] for group in self.groups)
        residuals = np.concatenate([group - group.mean(axis=0) for group in shifted])
        exponent = int(np.frexp(max(residuals.max(), -residuals.min()))[1])
        return np.ldexp(residuals, -exponent, out=residuals), exponent


def gather(data: Sequence[Any], groups: Any, grid: Any) -> Samples:
    """The samples from a test's positional arguments, `groups=` and `grid=`."""
    if grid is not None:
        grid = np.array(grid)
        if grid.ndim != 1 or (grid.dtype.kind == "f" and not np.isfinite(grid).all()):
            raise ValueError("grid must be one finite value for each grid point")
    if len(data) == 1 and isinstance(data[0], Curves) and groups is None:
        groups = data[0].groups
    if groups is not None:
        named = _split_by_label(data, groups, grid)
    else:
        given = data[0] if len(data) == 1 and isinstance(data[0], Mapping) else None
        items = enumerate(data, 1) if given is None else given.items()
        named = {name: as_sample(item, f"group {name!r}", grid) for name, item in items}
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
    checks.within_limits(
        sum(len(sample.values) for sample in named.values()), len(grid), len(named)
    )
    for name, sample in named.items():
        _require_finite(sample, name, grid)
    samples = Samples(tuple(sample.values for sample in named.values()), tuple(named), grid)
    require_variation(samples)
    return samples


def require_variation(samples: Samples) -> None:
    if not any(np.any(group != group[0]) for group in samples.groups):
        names = ", ".join(map(repr, samples.names))
        raise ValueError(f"no variation at all: the curves within each of groups {names} are equal")


def warn_if_small(samples: Samples, method: str) -> None:
    size = min(samples.sizes)
    if method == "permutation" and size < SMALL_GROUP:
        warnings.warn(
            f"group {samples.names[samples.sizes.index(size)]!r} has only {size} curves. With "
            f"fewer than {SMALL_GROUP} in a group the permutation test can reject too often. "
            "For Gaussian curves use method='rotation', which is exact; otherwise use "
            "sup_test with method='bootstrap', which is cautious.",
            SmallGroupWarning,
            stacklevel=3,
        )


def _split_by_label(data: Sequence[Any], groups: Any, grid: np.ndarray | None) -> dict[Any, Sample]:
    import pandas as pd

    if len(data) != 1:
        raise ValueError(
            f"groups= labels the curves of a single sample, but {len(data)} were given"
        )
    table = data[0]
    if np.isscalar(groups):
        if not is_instance(table, "pandas", "DataFrame") or groups not in table.columns:
            raise ValueError(f"groups={groups!r} is neither a column nor a label for each curve")
        table, groups = table.drop(columns=groups), table[groups]
    sample = as_sample(table, "the sample", grid)
    if np.shape(groups) != (len(sample.values),):
        raise ValueError(
            f"groups must have one label for each of the {len(sample.values)} curves, "
            f"not shape {np.shape(groups)}"
        )
    if isinstance(groups, pd.Series) and sample.rows is not None:
        same_rows = groups.index.is_unique and set(groups.index) == set(sample.rows)
        groups = groups.loc[sample.rows] if same_rows else groups
    codes, names = pd.factorize(np.asarray(groups, object))
    if np.any(codes < 0):
        raise ValueError(f"the group label of the curve at row {np.argmin(codes)} is missing")
    checks.within_limits(len(codes), sample.values.shape[1], len(names))
    rows = np.arange(len(codes)) if sample.rows is None else sample.rows
    return {
        plain_point(name): Sample(sample.values[codes == code], sample.grid, rows[codes == code])
        for code, name in enumerate(names)
    }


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
