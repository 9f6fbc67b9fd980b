"""From sources to curves: cells, a table, a listing of its curves, then a common grid."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._samples.curves import Curves
from .advice import Unclear, advise
from .assemble import assemble
from .cells import Cells
from .groups import check_groups
from .layouts import listing_of
from .listing import Listing, blaming
from .options import Options
from .sources import Source
from .subjects import subjects_of, warn_of_repeats
from .table import read_table

# Advice takes up to this many further readings, and fewer of a large file.
_ATTEMPTS = range(8, 81)
_CELLS_FOR_ADVICE = 5_000_000


def read(path: Any, options: Options) -> Curves:
    if isinstance(path, pd.DataFrame):
        options = replace(options, decimal=options.decimal or ".")
    sources = _sources(path, options)
    several = isinstance(path, list | tuple)

    def attempt(options: Options) -> tuple[Curves, Listing]:
        listing = _files(sources, options) if several else _tables(sources[0], options)
        listing = listing.without(options.exclude)
        check_groups(listing, options)
        curves = assemble(listing, options)
        curves = replace(curves, subjects=subjects_of(listing, options))
        notes, names = tuple(listing.notes), np.array(listing.names, object)
        return replace(curves, notes=notes, names=names, axis_names=listing.axis_names), listing

    with _naming(sources):
        try:
            curves, listing = attempt(options)
        except Unclear as refusal:
            affordable = _CELLS_FOR_ADVICE // max(1, sum(source.size for source in sources))
            attempts = min(max(affordable, _ATTEMPTS[0]), _ATTEMPTS[-1])
            on_trial = replace(options, on_trial=True)
            message = advise(refusal, on_trial, lambda other: attempt(other)[0], attempts)
            raise ValueError(message) from None
    if options.subject is None:
        warn_of_repeats(listing)
    return curves


def _sources(path: Any, options: Options) -> list[Source]:
    if isinstance(path, str | os.PathLike | pd.DataFrame):
        return [Source(path)]
    is_list = isinstance(path, list | tuple) and len(path) > 0
    if not (is_list and all(isinstance(one, str | os.PathLike) for one in path)):
        raise ValueError(
            f"path must be the name of a file, a list of them or a DataFrame, "
            f"not {type(path).__name__}"
        )
    if _names_several(options.sheet):
        raise ValueError("give several files or several sheets, but not both")
    if len({Path(one).resolve() for one in path}) < len(path):
        raise ValueError("a file is given twice")
    return list(map(Source, path))


@contextmanager
def _naming(sources: list[Source]) -> Iterator[None]:
    """Start an error with the files' names, unless it starts with that of the one at fault."""
    names = [source.name for source in sources]
    try:
        yield
    except ValueError as error:
        if str(error).startswith(tuple(f"{name}: " for name in names)):
            raise ValueError(str(error)) from None
        raise ValueError(f"{', '.join(names)}: {error}") from None


def _as_one_group(options: Options) -> Options:
    if options.group:
        raise ValueError("group= does not apply when each file or sheet is a group")
    return replace(options, group=False)


def _files(sources: list[Source], options: Options) -> Listing:
    groups = [Path(source.given).stem for source in sources]
    if len(set(groups)) < len(groups):
        groups = [str(source.given) for source in sources]
    parts, options = {}, _as_one_group(options)
    for group, source in zip(groups, sources, strict=True):
        with blaming(source.name):
            parts[group] = _tables(source, options)
    return Listing.of_groups(parts, [source.name for source in sources])


def _names_several(sheet: Any) -> bool:
    return isinstance(sheet, list | tuple) or sheet == "*"


def _tables(source: Source, options: Options) -> Listing:
    tables = source.tables(options)
    if not _names_several(options.sheet):
        return _listing(next(iter(tables.values())), options)
    if not tables:
        raise ValueError("sheet= lists no sheet")
    parts, options = {}, _as_one_group(options)
    for name, cells in tables.items():
        with blaming(f"sheet {name!r}"):
            parts[name] = _listing(cells, options)
    return Listing.of_groups(parts, [f"sheet {name!r}" for name in parts])


def _listing(cells: Cells, options: Options) -> Listing:
    if not cells.unsaved:
        return listing_of(read_table(cells, options), options)
    unsaved = (
        f"{len(cells.unsaved)} cells, from {', '.join(cells.unsaved[:3])} on, are formulas with no "
        "saved value: open the workbook in a spreadsheet and save it again"
    )
    try:
        listing = listing_of(read_table(cells, options), options)
    except ValueError as error:
        error.args = (f"{unsaved}. Without them, {error}",)
        raise
    return listing.refusing_gaps(unsaved)
