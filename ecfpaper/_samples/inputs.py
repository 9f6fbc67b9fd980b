"""Turn one sample, in any of the accepted forms, into an array and its grid."""

import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from .. import _checks as checks
from .curves import Curves, masks_as_nan
from .grid import parse_points, pattern_of

BASIS_POINTS = 201
_FUNCTIONAL = ("skfda.representation", "FData")
_ID_NAME = re.compile(
    r"(|unnamed:? ?\d*.*|\.\.\.\d+|#|.*[ _.]id|id[ _.].*|index|level_0|rowid|row[ _.]?names?"
    r"|((curve|subject|subj|sample|patient|participant|individual|unit|case|row|record|replicate"
    r"|rep|series|person|child|animal|station)[ _.]?)?(id|no\.?|nr\.?|number|num|name)?)"
)


class Sample(NamedTuple):
    values: np.ndarray
    grid: np.ndarray | None = None
    rows: Any = None  # a DataFrame's index
    subjects: np.ndarray | None = None
    ids: Mapping[Any, np.ndarray] = {}  # a DataFrame's labels that might be subjects, by name


def is_id_name(header: str) -> bool:
    return bool(_ID_NAME.fullmatch(header.strip().lower()))


def is_instance(value: Any, module: str, name: str) -> bool:
    """`isinstance`, without importing a package that the caller has not."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def as_sample(data: Any, name: str, grid: np.ndarray | None) -> Sample:
    if isinstance(data, Curves):
        return Sample(_as_array(data.values, name), np.asarray(data.grid))
    if is_instance(data, "pandas", "Series") and is_instance(data.array, *_FUNCTIONAL):
        return _from_functional(data.array, name, grid)._replace(rows=data.index, ids=_ids(data))
    if is_instance(data, "pandas", "DataFrame"):
        if (column := functional_column(data, name)) is not None:
            return as_sample(data[column], name, grid)._replace(
                ids=_ids(data.drop(columns=[column]))
            )
        values, points = _as_array(data, name), _grid_of_columns(data.columns, name, grid)
        return Sample(values, points, data.index, ids=_ids(data))
    if is_instance(data, *_FUNCTIONAL):
        return _from_functional(data, name, grid)
    return Sample(_as_array(data, name))


def _ids(table: Any) -> dict[Any, np.ndarray]:
    """The levels of the index but for mere row numbers, and the columns with an id's name."""
    levels = map(table.index.get_level_values, range(table.index.nlevels))
    found = {one.name: one for one in levels if one.name is not None or one.dtype.kind not in "iu"}
    found |= {name: table[name] for name in getattr(table, "columns", ()) if is_id_name(str(name))}
    return {name: np.asarray(labels, object) for name, labels in found.items()}


def functional_column(frame: Any, name: str) -> Any:
    """The column of whole curves, if there is one, as scikit-fda's `as_frame` gives it."""
    found = [
        label for label, kind in frame.dtypes.items() if type(kind).__module__.startswith("skfda")
    ]
    if len(found) > 1:
        raise ValueError(f"{name} has several columns of curves, {found}: keep one")
    return found[0] if found else None


def _from_functional(data: Any, name: str, grid: np.ndarray | None) -> Sample:
    if data.dim_domain != 1 or data.dim_codomain != 1:
        raise ValueError(f"{name} must hold real-valued curves of one variable")
    if hasattr(data, "data_matrix"):
        return Sample(_as_array(data.data_matrix[..., 0], name), np.asarray(data.grid_points[0]))
    if not hasattr(data, "basis"):
        raise ValueError(f"{name} has no common grid: convert it with .to_basis() first")
    start, end = data.domain_range[0]
    if grid is None:
        grid = np.linspace(start, end, BASIS_POINTS)
    elif grid.dtype.kind not in "iuf" or grid.min() < start or grid.max() > end:
        raise ValueError(f"grid must lie within the domain of {name}, {start:g} to {end:g}")
    return Sample(_as_array(data(grid)[..., 0], name), grid)


def _grid_of_columns(columns: Any, name: str, grid: np.ndarray | None) -> np.ndarray:
    if columns.dtype.kind in "iufMm":
        return np.asarray(columns.values)
    labels = [str(label) for label in columns]
    patterns = [pattern_of(label) for label in labels]
    common = max(dict.fromkeys(patterns), key=patterns.count, default=None)
    strays = [
        label for label, one in zip(labels, patterns, strict=True) if one is None or one != common
    ]
    for label in strays:
        if grid is None or is_id_name(label):
            raise _stray_column(label, name, "is not a grid point, or not of the others' kind")
    if labels and not strays:
        with suppress(ValueError):  # Dates that can be read two ways serve well enough as names.
            return parse_points(labels)
    return np.array(labels, object)


def _stray_column(label: Any, name: str, fault: str) -> ValueError:
    return ValueError(
        f"column {label!r} of {name} {fault}. Pass subjects={label!r} if it says whose each curve "
        f"is, or groups={label!r} if it holds the groups. A table with a row for each observation "
        "goes through read_curves first, and grid points with other names need grid="
    )


def _as_array(data: Any, name: str) -> np.ndarray:
    shape: Any = getattr(data, "shape", ())
    if len(shape) == 2:
        checks.within_limits(shape[0], shape[1], 2)
    if is_instance(data, "pandas", "DataFrame"):
        for label, kind in data.dtypes.items():
            if kind.kind not in "biuf" and not _are_real_or_missing(data[[label]].values):
                raise _stray_column(label, name, "is not numeric")
        return data.astype("Float64").to_numpy(float, na_value=np.nan)
    try:
        values = np.asarray(masks_as_nan(data))
    except ValueError:
        raise ValueError(
            f"the curves of {name} have grids of different lengths; "
            "read_curves(..., reconstruct=True) puts curves on a common grid"
        ) from None
    if values.ndim != 2:
        hint = ": read a file with read_curves" if isinstance(data, str) else ""
        raise ValueError(
            f"{name} must be a 2-D array of curves by grid points, not of shape "
            f"{values.shape}{hint}"
        )
    if values.dtype.kind not in "biuf" and not _are_real_or_missing(values):
        raise ValueError(f"{name} must hold real numbers, not {values.dtype}")
    return values.astype(float, copy=False)


def _are_real_or_missing(values: np.ndarray) -> bool:
    return all(
        isinstance(value, int | float | np.integer | np.floating | Decimal | None)
        or is_instance(value, "pandas.api.typing", "NAType")
        for value in values.flat
    )
