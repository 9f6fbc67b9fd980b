"""From sources to curves: cells, then a table, then a layout, then a common grid."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._samples.curves import Curves
from .assemble import assemble
from .cells import Cells
from .layouts import observations_in
from .observations import Observations
from .options import Options
from .sources import name_of, tables_in
from .subjects import subjects_of
from .table import read_table


def read(path: Any, options: Options) -> Curves:
    if isinstance(path, pd.DataFrame):
        options = replace(options, decimal=options.decimal or ".")
    several = isinstance(path, list | tuple)
    if several and path and all(isinstance(one, str | os.PathLike) for one in path):
        seen = _files(path, options)
    elif isinstance(path, str | os.PathLike | pd.DataFrame):
        with _blaming(name_of(path)):
            seen = _tables(tables_in(path, options), options)
    else:
        raise ValueError(
            f"path must be the name of a file, a list of them or a DataFrame, "
            f"not {type(path).__name__}"
        )
    with _blaming(", ".join(map(name_of, path if several else [path]))):
        seen = seen.without(options.exclude)
        curves = assemble(seen, options)
        subjects = subjects_of(seen, options)
    return replace(curves, notes=tuple(seen.notes), subjects=subjects, axis_names=seen.axis_names)


@contextmanager
def _blaming(source: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from None


def _as_one_group(options: Options) -> Options:
    if options.group:
        raise ValueError("group= does not apply when each file or sheet is a group")
    return replace(options, group=False)


def _files(paths: Any, options: Options) -> Observations:
    if _names_several(options.sheet):
        raise ValueError("give several files or several sheets, but not both")
    names = [Path(path).stem for path in paths]
    if len(set(names)) < len(names):
        names = list(map(str, paths))
    if len({Path(path).resolve() for path in paths}) < len(paths):
        raise ValueError("a file is given twice")
    parts, options = {}, _as_one_group(options)
    for name, path in zip(names, paths, strict=True):
        with _blaming(name_of(path)):
            parts[name] = _tables(tables_in(path, options), options)
    return Observations.from_groups(parts)


def _names_several(sheet: Any) -> bool:
    return isinstance(sheet, list | tuple) or sheet == "*"


def _tables(tables: dict[str, Cells], options: Options) -> Observations:
    if not _names_several(options.sheet):
        return _observations(next(iter(tables.values())), options)
    if not tables:
        raise ValueError("sheet= lists no sheet")
    parts, options = {}, _as_one_group(options)
    for name, cells in tables.items():
        with _blaming(f"sheet {name!r}"):
            parts[name] = _observations(cells, options)
    return Observations.from_groups(parts)


def _observations(cells: Cells, options: Options) -> Observations:
    unsaved = (
        f"{len(cells.unsaved)} cells, from {', '.join(cells.unsaved[:3])} on, are formulas with no "
        "saved value: open the workbook in a spreadsheet and save it again"
    )
    try:
        seen = observations_in(read_table(cells, options), options)
    except ValueError as error:
        raise ValueError(f"{unsaved}. Without them, {error}" if cells.unsaved else error) from None
    if cells.unsaved and np.isnan(seen.values).any():
        raise ValueError(unsaved)
    return seen
