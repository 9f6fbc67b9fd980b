"""A row per observation: curve, group, time and value."""

import pandas as pd

from . import roles
from .observations import Observations, note_unused, values_in
from .options import Options
from .table import Table


def read(table: Table, options: Options) -> Observations:
    found = {
        argument: table.find(name, argument)
        for argument in ("time", "value", "curve", "group")
        if (name := getattr(options, argument)) not in (None, False)
    }
    if len(set(found.values())) < len(found):
        raise ValueError("curve=, group=, time= and value= must name different columns")

    def free() -> list[int]:
        taken = found.values()
        return [at for at in table.columns if at not in taken and not table.counts_rows(at)]

    if "time" not in found:
        named = [at for at in free() if roles.is_time_name(table.header[at])]
        named = [at for at in named if table.repeats(at)] or named
        found["time"] = roles.only(table, named, "time", "the times")
    if "curve" not in found:
        found["curve"] = roles.only(
            table, _curve_columns(table, free(), found), "curve", "the curves' names"
        )
    if "value" not in found:
        numeric = [at for at in free() if table.is_numeric(at) and not roles.is_id(table, at)]
        numeric = [at for at in numeric if not roles.is_group_name(table.header[at])]
        named = [at for at in numeric if roles.is_value_name(table.header[at])]
        found["value"] = roles.only(table, named or numeric, "value", "the values")
    group = roles.find_group(table, options, free())

    places = [f"line {line}" for line in table.lines]
    ids = table.body[:, found["curve"]]
    if "" in ids:
        raise ValueError(f"the curve's name is missing in {places[ids.tolist().index('')]}")
    notes = [*table.notes, "A row per observation: " + _describe(table, found, group)]
    notes += note_unused(table, [at for at in free() if at != group])
    if group is None:
        curves, distinct = pd.factorize(ids)
        names, groups = [f"curve {name!r}" for name in distinct], None
    else:
        # Names may start again in each group.
        labels = roles.group_labels(table.body[:, group].tolist(), places, options)
        curves, pairs = pd.MultiIndex.from_arrays([labels, ids]).factorize()
        names = [f"curve {name!r} of group {label!r}" for label, name in pairs]
        groups = pairs.get_level_values(0).to_numpy(object)
    times = roles.times_in(table, found["time"], options)
    values = values_in(table, [found["value"]], options)[:, 0]
    return Observations(curves, times, values, names, groups, notes)


def _curve_columns(table: Table, free: list[int], found: dict[str, int]) -> list[int]:
    repeating = [at for at in free if table.repeats(at) and len(set(table.body[:, at])) > 1]
    if named := [at for at in repeating if roles.is_id(table, at)]:
        return named
    times = table.body[:, found["time"]]
    return [
        at
        for at in repeating
        if (table.is_whole(at) or not table.is_numeric(at))
        and not roles.is_value_name(table.header[at])
        and len(set(zip(table.body[:, at], times, strict=True))) == len(times)
    ]


def _describe(table: Table, found: dict[str, int], group: int | None) -> str:
    columns = {role: found[role] for role in ("curve", "time", "value")}
    columns |= {} if group is None else {"group": group}
    return ", ".join(f"{role} from {table.name(at)}" for role, at in columns.items()) + "."
