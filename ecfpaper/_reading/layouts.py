"""Recognise a table's layout."""

import re

from .._samples.grid import pattern_of
from . import by_column, by_observation, by_row, roles
from .advice import Unclear
from .blocks import require_one_grid, require_one_table
from .groups import group_candidates
from .guesses import possible_layouts
from .listing import Listing
from .names import are_groups, could_name_subjects, is_time_name, is_value_name, stems
from .numbers import is_number
from .options import Options
from .table import Table


def listing_of(table: Table, options: Options) -> Listing:
    if options.header:
        require_one_table(table)
    if not options.columns:
        require_one_grid(table)
    layout = options.layout or _find_layout(table, options)
    unusable = {"rows": ("time", "value"), "columns": ("curve", "value"), "long": ("columns",)}
    for argument in unusable[layout]:
        if getattr(options, argument) not in (None, []):
            raise ValueError(f"{argument}= does not apply to layout={layout!r}")
    if options.header and options.time is None and _has_no_header(table, layout):
        raise Unclear("the first row is all numbers, like those below it", {"header": False})
    read = {"rows": by_row.read, "columns": by_column.read, "long": by_observation.read}[layout]
    return read(table, options)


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
    if not options.header:
        cause = "without a header the layout is not plain (curves in columns need a grid in one)"
    elif all(map(is_number, table.header)):
        cause = "the first row is all numbers, so it may be the grid or no header at all"
    else:
        cause = f"the layout and the groups are not plain from the header {table.header[:6]}"
    raise Unclear(
        f"{cause}. With layout=, a curve is a row ('rows'), a column ('columns') or several rows "
        "('long')",
        *possible_layouts(table, options),
    )
