"""From sources to curves: cells, a table, a listing of its curves, then a common grid."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._samples.curves import Curves
from .assemble import assemble
from .groups import check_groups
from .layouts import listing_of
from .listing import Listing, blaming
from .notes import some
from .options import Options
from .refusal import Opened, Unclear, explained
from .sources import Source
from .subjects import subjects_of, warn_of_repeats
from .table import read_table


def read(path: Any, options: Options) -> Curves:
    if isinstance(path, pd.DataFrame):
        options = replace(options, decimal=options.decimal or ".")
    sources = _sources(path, options)
    opened: list[Opened] = []
    try:
        if isinstance(path, list | tuple):
            listing = _files(sources, options, opened)
        else:
            listing = _tables(sources[0], options, opened)
        listing = listing.without(options.exclude)
        check_groups(listing, options)
        curves = replace(assemble(listing, options), subjects=subjects_of(listing, options))
    except ValueError as error:
        raise ValueError(_refusal(error, sources, opened, options)) from None
    if options.subject is None:
        warn_of_repeats(listing)
    notes, names = tuple(listing.notes), np.array(listing.names, object)
    return replace(curves, notes=notes, names=names, axis_names=listing.axis_names)


def _refusal(
    error: ValueError, sources: list[Source], opened: list[Opened], options: Options
) -> str:
    """It starts with the name of the file at fault or, if none is, with all their names."""
    blamed = [one for one in opened if str(error).startswith(f"{one.source}: ")]
    names = [source.name for source in sources]
    if str(error).startswith(tuple(f"{name}: " for name in names)):
        return explained(error, next(reversed(blamed), None), options)
    return f"{some(names)}: {explained(error, next(iter(blamed + opened), None), options)}"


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


def _as_one_group(options: Options) -> Options:
    if options.group:
        raise ValueError("group= does not apply when each file or sheet is a group")
    return replace(options, group=False)


def _files(sources: list[Source], options: Options, opened: list[Opened]) -> Listing:
    groups = [Path(source.given).stem for source in sources]
    if len(set(groups)) < len(groups):
        groups = [str(source.given) for source in sources]
    parts, options = {}, _as_one_group(options)
    for group, source in zip(groups, sources, strict=True):
        with blaming(source.name):
            parts[group] = _tables(source, options, opened, source.name)
    return Listing.of_groups(parts, [source.name for source in sources])


def _names_several(sheet: Any) -> bool:
    return isinstance(sheet, list | tuple) or sheet == "*"


def _tables(source: Source, options: Options, opened: list[Opened], label: str = "") -> Listing:
    """Each table joins `opened` as it is reached, so that a refusal can show it."""
    tables = source.tables(options)
    if not _names_several(options.sheet):
        (name, cells), *others = tables.items()
        opened.append(Opened(label or (name and f"sheet {name!r}"), cells))
        if others:
            with suppress(ValueError):
                opened[-1].table = read_table(cells, options)
            raise Unclear(f"sheets {some(list(map(repr, tables)))} all hold numbers", "sheet")
        return _listing(opened[-1], options)
    if not tables:
        raise ValueError("sheet= lists no sheet")
    parts, options = {}, _as_one_group(options)
    for name, cells in tables.items():
        opened.append(Opened(f"sheet {name!r}", cells))
        with blaming(opened[-1].source):
            parts[name] = _listing(opened[-1], options)
    return Listing.of_groups(parts, [f"sheet {name!r}" for name in parts])


def _listing(opened: Opened, options: Options) -> Listing:
    cells = opened.cells
    unsaved = (
        f"{len(cells.unsaved)} cells, from {', '.join(cells.unsaved[:3])} on, are formulas with no "
        "saved value: open the workbook in a spreadsheet and save it again"
    )
    try:
        opened.table = read_table(cells, options)
        listing = listing_of(opened.table, options)
    except ValueError as error:
        if cells.unsaved:
            raise ValueError(f"{unsaved}. Without them, {error}") from None
        raise
    return listing.refusing_gaps(unsaved) if cells.unsaved else listing
