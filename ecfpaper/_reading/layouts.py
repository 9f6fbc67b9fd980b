"""Recognise a table's layout."""

from . import by_column, by_observation, by_row, roles
from .observations import Observations
from .options import Options
from .table import Table


def observations_in(table: Table, options: Options) -> Observations:
    layout = options.layout or _find_layout(table, options)
    unusable = {"rows": ("time", "value"), "columns": ("curve", "value"), "long": ()}[layout]
    for argument in unusable:
        if getattr(options, argument) is not None:
            raise ValueError(f"{argument}= does not apply to layout={layout!r}")
    read = {"rows": by_row.read, "columns": by_column.read, "long": by_observation.read}[layout]
    return read(table, options)


def _find_layout(table: Table, options: Options) -> str:
    if options.value is not None or (options.curve is not None and options.time is not None):
        return "long"
    if by_column.group_row(by_column.without_id_rows(table, options)[0], options) is not None:
        return "columns"
    families = roles.grid_families(table)
    in_family = {column for family in families for column in family}
    others = [column for column in table.columns if column not in in_family]
    if options.time is not None:
        return "long" if table.repeats(table.find(options.time, "time")) else "columns"

    times = [column for column in others if roles.is_time_name(table.header[column])]
    unique = [column for column in others if table.header.count(table.header[column]) == 1]
    labelled = bool(roles.group_candidates(table, set(unique) - set(times), options))
    if families and (labelled or options.group):
        return "rows"
    if by_column.has_named_groups(table, options) and not any(map(table.repeats, times)):
        return "columns"
    ids = [column for column in others if roles.is_id(table, column) and table.repeats(column)]
    if times and not families and (labelled or ids or options.group):
        return "long"
    if len(families) == 1 and not times and options.group is False:
        return "rows"
    if times and options.group is False:
        return "columns"
    raise ValueError(
        f"the layout and the groups are not plain from the header {table.header[:5]}: say "
        "layout='rows' (a row per curve), 'columns' (a column per curve) or 'long' (a row per "
        "observation), and name the groups with group="
    )
