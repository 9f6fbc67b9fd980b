"""The layouts that a table's shape allows. They are only guesses, and advice.py tries them."""

import glob
import re

import numpy as np
import pandas as pd

from .._samples.grid import pattern_of
from . import roles
from .advice import Guess
from .names import is_group_name, is_time_name, stems, tidy
from .numbers import is_number
from .options import Options
from .table import Table

_MOST_LABELS = 8
# Leaves room for the odd row that was entered twice.
NEARLY_ALL = 0.9


def possible_layouts(table: Table, options: Options) -> list[Guess]:
    """Those with the longest grid first."""
    headerless = [{"header": False}] if options.header and _could_be_data(table) else []
    if headerless:
        is_grid = roles.is_monotone(list(filter(is_number, table.header)))
        if not is_grid or roles.is_monotone([table.header[0], *table.body[:, 0]]):
            return headerless
    found = _by_row(table, options) + long_layouts(table, options)
    # R's row numbers pass for a grid only if nothing suggests another reading.
    is_numbered = roles.is_id(table, 0) and table.counts_rows(0)
    if not (is_numbered and (found or any(map(table.repeats_several, table.columns)))):
        found = _by_column(table, options) + found
    return [guess for _, guess in sorted(found, key=lambda one: -one[0])] + headerless


def _could_be_data(table: Table) -> bool:
    """Whether each cell of the header is like the cells below it."""
    return all(
        is_number(name)
        if table.is_numeric(at)
        else stems([name])[0] in stems(table.body[:, at].tolist())
        for at, name in enumerate(table.header)
    )


def _by_row(table: Table, options: Options) -> list[tuple[float, Guess]]:
    if (
        options.time is not None
        or options.value is not None
        or options.layout not in (None, "rows")
    ):
        return []
    numeric = [at for at in table.columns if table.is_numeric(at)]
    if not options.header and len(table.body) > 3 and _grid_column(table) == 0:
        return [(0, {"layout": "rows", "curve": ["1"]})] if table.is_whole(0) else []
    if not options.header:
        ends = dict.fromkeys([*table.columns[:2], table.columns[-1]])
        labels = [at for at in ends if options.group is None and table.could_label(at)]
        groups: list[Guess] = [{"group": table.header[at]} for at in labels]
        return [(len(numeric), {"layout": "rows", **group}) for group in groups or [{}]]
    if options.columns:
        return [(len(table.matching(options.columns, "columns")), {"layout": "rows"})]
    families = roles.grid_families(table)[: roles.MOST_GUESSES]
    # WT1, WT2, KO1 and KO2 beside a grid name curves, and not grid points.
    if _grid_column(table) is not None and is_time_name(table.header[0]) and not options.layout:
        patterns = [pattern_of(table.header[family[0]]) or "" for family in families]
        if len(families) > 1 or any(re.match(r"[a-z]{3,}#", one) for one in patterns):
            return []
    measures = {at for at in numeric if not (roles.is_id(table, at) or roles.is_group(table, at))}
    found: list[tuple[float, Guess]] = []
    for family in families:
        chosen = {} if measures <= set(family) else {"columns": _pattern(table, family)}
        found += [(len(family), chosen), (len(family), {"layout": "rows", **chosen})]
    return found


def _pattern(table: Table, columns: list[int]) -> list[str]:
    """A short value of `columns=` that matches these and no others."""
    names = [table.header[column] for column in columns]
    prefix = glob.escape(re.split(r"\d", names[0])[0])
    start = prefix.rstrip("-.")
    for pattern in (f"{prefix}*", f"{start}*", f"{start}[0-9]*", f"{start}[-.0-9]*"):
        if table.like(pattern) == columns:
            return [pattern]
    return names


def _grid_column(table: Table) -> int | None:
    named = [at for at in table.columns if is_time_name(table.header[at])]
    for at in [*named, 0]:
        if not (table.repeats(at) or roles.has_id_name(table, at)) and roles.looks_like_grid(
            table, at
        ):
            return at
    return None


def _by_column(table: Table, options: Options) -> list[tuple[float, Guess]]:
    others = [at for at in table.columns if not table.is_numeric(at) and table.repeats_several(at)]
    if (
        options.curve
        or options.value is not None
        or others
        or options.layout not in (None, "columns")
    ):
        return []
    if options.time is not None or (grid := _grid_column(table)) is None:
        return [] if options.time is None else [(len(table.body), {"layout": "columns"})]
    time = {"time": table.header[grid]} if table.header[grid] else {}
    return [(len(table.body), {"layout": "columns", **time})]


def long_layouts(table: Table, options: Options) -> list[tuple[float, Guess]]:
    if options.columns or options.layout not in (None, "long"):
        return []
    found: list[tuple[float, Guess]] = []
    for time in _possible_times(table, options):
        naming = [table.find(name, "curve") for name in options.curve]
        naming = naming or curve_naming(table, time, options)
        points = len(table.body) / len(set(codes_of(table, naming))) if naming else 0
        if points >= 3:
            found.append((points, {"curve": table.names(naming), "time": table.header[time]}))
    return found


def _possible_times(table: Table, options: Options) -> list[int]:
    if options.time is not None:
        return [table.find(options.time, "time")]
    columns = [at for at in table.columns if table.header[at] != options.group]
    if named := [at for at in columns if is_time_name(table.header[at])]:
        columns = named
    else:
        columns = [at for at in columns if not roles.is_id(table, at) and table.repeats_several(at)]
        columns = [at for at in columns if not is_group_name(table.header[at])]
    columns = [at for at in columns[:_MOST_LABELS] if roles.looks_like_times(table.body[:, at])]
    # Labels such as d1 and d2 could be times, but more often name the curves.
    plain = [at for at in columns if "#" not in (pattern_of(table.body[0, at]) or "")]
    return (plain or columns)[: roles.MOST_GUESSES]


def curve_naming(table: Table, time: int, options: Options) -> list[int]:
    """The columns of labels that, with the group, it takes to give a curve one value at a time."""
    if options.group:
        group = [table.find(options.group, "group")]
    else:
        group = [at for at in table.columns if options.group is None and roles.is_group(table, at)]
    labels = [
        at
        for at in table.columns
        if at not in [time, *group]
        and table.header[at] != options.value
        and table.repeats_several(at)
        and (table.could_label(at) or roles.is_id(table, at))
    ]
    labels.sort(key=lambda at: (not roles.is_id(table, at), table.is_numeric(at)))
    if not labels or not is_nearly_unique(table, [*labels[:_MOST_LABELS], *group, time]):
        return []
    naming = labels[:_MOST_LABELS]
    for column in naming[::-1]:
        fewer = [at for at in naming if at != column]
        if fewer and is_nearly_unique(table, [*fewer, *group, time]):
            naming = fewer
    return sorted(naming)


def is_nearly_unique(table: Table, columns: list[int]) -> bool:
    return codes_of(table, columns).max() + 1 > NEARLY_ALL * len(table.body)


def codes_of(table: Table, columns: list[int]) -> np.ndarray:
    """A number for each row, which rows share if they have the same labels in these columns."""
    # A label stands on many rows, so each is tidied only once.
    distinct = map(pd.factorize, table.body[:, columns].T)
    labels = [np.array(list(map(tidy, names)), object)[rows] for rows, names in distinct]
    return pd.MultiIndex.from_arrays(labels).factorize()[0]
