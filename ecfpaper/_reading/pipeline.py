"""Bytes, a table of cells, the role of each column, and then curves."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from .._samples.curves import Curves
from .assemble import assemble
from .by_column import by_column
from .by_row import by_observation, by_row
from .cells import Cells, from_bytes, from_frame
from .options import Options
from .readings import GROUP, PLACE, Readings
from .refusal import quoted, refusal
from .roles import roles_in
from .table import Table
from .workbook import SUFFIXES, sheets_of

MAX_BYTES = 200_000_000


@dataclass
class _Progress:
    """How far the reading has got, for a refusal to show."""

    source: str = ""
    rows: Any = None
    header: Any = ()


def read(given: Any, options: Options) -> Curves:
    sources = list(given) if isinstance(given, list | tuple) else [given]
    are_groups = len(sources) > 1 or options.sheet == "*" or type(options.sheet) in (list, tuple)
    if are_groups and options.group:
        raise ValueError("group= does not apply when each file or sheet is a group")
    parts, notes = [], []
    with _refusing() as progress:
        for source in sources:
            is_frame = isinstance(source, pd.DataFrame)
            name = progress.source = "the DataFrame" if is_frame else Path(source).name
            progress.rows, progress.header = None, ()
            for sheet, cells in _cells_of(source, options).items():
                progress.source = f"{name}, sheet {quoted(sheet)}" if sheet else name
                progress.rows, progress.header = cells.top, ()
                table = Table(cells, options)
                progress.header = table.header
                parts.append(_readings(table, options.group is not False and not are_groups))
                if are_groups:
                    group = sheet if len(sources) == 1 else "" if is_frame else Path(source).stem
                    _as_group(parts, group or str(len(parts)))
                    table.notes = [
                        type(one)(f"{one[:-1]}, in {quoted(group)}.") for one in table.notes
                    ]
                notes += table.notes
        options.require_all_used()
        return assemble(parts, options, notes)


def _cells_of(source: Any, options: Options) -> dict[str, Cells]:
    """A workbook's sheets by name, or else the only table."""
    if not isinstance(source, pd.DataFrame):
        if not (source := Path(source).expanduser()).is_file():
            raise FileNotFoundError(f"there is no file {str(source)!r}")
        if (size := source.stat().st_size) > MAX_BYTES:
            raise ValueError(f"{size / 1e6:,.0f} MB is past the limit of {MAX_BYTES // 10**6} MB")
        if source.suffix.lower() in SUFFIXES:
            return sheets_of(source, options.sheet, options.skip)
    if options.sheet is not None:
        raise ValueError("sheet= applies to Excel workbooks only")
    if isinstance(source, pd.DataFrame):
        return {"": from_frame(source, options.skip)}
    return {"": from_bytes(source.read_bytes(), options.encoding, options.skip)}


def _readings(table: Table, wants_groups: bool) -> Readings:
    roles = roles_in(table, wants_groups)
    if roles.layout == "columns":
        return by_column(table, roles, wants_groups)
    return by_row(table, roles) if roles.layout == "rows" else by_observation(table, roles)


def _as_group(parts: list[Readings], group: str) -> None:
    if any((one.curves[GROUP] == group).any() for one in parts[:-1]):
        raise ValueError(f"two files or sheets would both be the group {quoted(group)}")
    curves = parts[-1].curves
    parts[-1].curves = curves.assign(**{GROUP: group, PLACE: curves[PLACE] + f" of {group}"})


@contextmanager
def _refusing() -> Iterator[_Progress]:
    try:
        yield (progress := _Progress())
    except ValueError as error:
        message = refusal(progress.source, str(error), progress.rows or {}, progress.header)
        raise ValueError(message) from None
