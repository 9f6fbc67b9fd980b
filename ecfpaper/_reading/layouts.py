"""Recognise a table's layout."""

import re

from .._samples.grid import pattern_of
from . import by_column, by_observation, by_row, roles
from .blocks import require_one_grid, require_one_table
from .groups import group_candidates
from .listing import Listing
from .names import are_groups, could_name_subjects, is_time_name, is_value_name, stems
from .numbers import is_number
from .options import Options
from .refusal import Unclear
from .table import Table


def listing_of(table: Table, options: Options) -> Listing:
    if options.header:
        require_one_table(table)
    if not options.columns:
        require_one_grid(table, options)
    layout = options.layout or _find_layout(table, options)
    unusable = {"rows": ("time", "value"), "columns": ("curve", "value"), "long": ("columns",)}
    for argument in unusable[layout]:
        if getattr(options, argument) not in (None, []):
            raise ValueError(f"{argument}= does not apply to layout={layout!r}")
    if options.header and options.time is None and _has_no_header(table, layout):
        raise Unclear("the first row is all numbers, like those below it", "header", "layout")
    read = {"rows": by_row.read, "columns": by_column.read, "long": by_observation.read}[layout]
    try:
        return read(table, options)
    except Unclear as error:
        if options.layout:
            error.arguments.pop("layout", None)
        elif layout != "long" and not any(error.arguments.values()):
            # The fault may lie with the layout, which the user has not confirmed.
            kind, other = ("row", "column") if layout == "rows" else ("column", "row")
            taken = f"This takes a curve for a {kind}, and not for a {other} or several rows"
            error.args = (f"{error}. {taken}",)
            error.arguments |= {name: [] for name in ("layout", "time", "curve", "value")}
        raise


def _has_no_header(table: Table, layout: str) -> bool:
    """Whether the first row is numbers that start the columns below, or are in no order."""
    if not all(map(is_number, table.header)):
        return False
    if layout != "rows":
        return table.header != [str(at) for at in table.columns]  # as pandas numbers them
    return roles.is_even([table.header[0], *table.body[:, 0]])


def _find_layout(table: Table, options: Options) -> str:
    if options.value is not None or (options.curve and options.time is not None):
        return "long"
    if options.time is not None:
        return "long" if table.repeats(table.find(options.time, "time")) else "columns"
    if not options.header:
        return "rows" if options.group or options.curve else _refuse(table, options)
    if by_column.has_row_of_groups(table, options):
        return "columns"
    families = roles.grid_families(table)
    chosen = table.matching(options.columns, "columns")
    taken = {column for family in [*families, chosen] for column in family}
    others = [column for column in table.columns if column not in taken]
    times = [column for column in others if is_time_name(table.header[column])]
    unique = [column for column in others if table.header.count(table.header[column]) == 1]
    labelled = bool(group_candidates(table, set(unique) - set(times), options))
    ids = [column for column in others if roles.is_id(table, column) and table.repeats(column)]
    cycling = [at for at in times if table.repeats(at) and table.is_numeric(at)]
    cycling = [at for at in cycling if table.header[at] != options.group]
    # Numbered measures, such as f1 and f2, look like grid points but stand beside a real grid.
    numbered = all("#" in (pattern_of(table.header[family[0]]) or "") for family in families)
    if ids and cycling and numbered and not chosen:
        has_values = any(map(is_value_name, table.header))
        return "long" if has_values or not families else _refuse(table, options)
    if (families or chosen) and (labelled or options.group):
        return "rows"
    first = table.header[0]
    if not any(map(table.repeats, times)) and (times or _could_head_grid(table, first, families)):
        named = [name for at, name in enumerate(table.header) if at and at not in times]
        if options.group is None and (are_groups(stems(named)) or (times and len(named) > 3)):
            return "columns"
        if options.group is False and (
            times or (first and not pattern_of(first) and roles.looks_like_grid(table, 0))
        ):
            return "columns"
    if times and not families and (labelled or ids or options.group):
        return "long"
    if (len(families) == 1 or chosen) and not times and options.group is False:
        return "rows"
    return _refuse(table, options)


def _could_head_grid(table: Table, first: str, families: list[list[int]]) -> bool:
    """Not if the first column lists subjects, or all the others are points such as t_0.25."""
    if could_name_subjects(first) and not re.match(r"(?i)index|#|unnamed|no\b|row", first):
        return False
    is_one_family = bool(families) and len(families[0]) >= len(table.header) - 1
    return not is_one_family or (
        bool(first)
        and "#" in (pattern_of(table.header[1]) or "")
        and not re.search(r"\d\.\d\d", "".join(table.header))
    )


def _refuse(table: Table, options: Options) -> str:
    arguments = ["skip", "layout", "group", "columns", "time", "curve", "value"]
    if not options.header:
        cause = "without a header, it is not plain whether a curve is a row or a column"
    elif all(map(is_number, table.header)):
        cause = "the first row is all numbers, so it may be the grid or no header at all"
        arguments = ["header", "layout", "group", "time"]
    else:
        cause = "it is not plain whether a curve is a row, a column or several rows"
        cause += "" if options.group is not None else ", or where the groups are"
    given = [name for name in ("group", "time", "value") if getattr(options, name) is not None]
    raise Unclear(cause, *(name for name in arguments if name not in given))
