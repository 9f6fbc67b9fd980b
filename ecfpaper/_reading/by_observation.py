"""A row per observation: curve, group, time and value."""

import numpy as np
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

    subject = roles.subject_columns(table, options, [])

    def free() -> list[int]:
        taken = [*found.values(), *subject]
        return [at for at in table.columns if at not in taken and not table.counts_rows(at)]

    if "time" not in found:
        named = [at for at in free() if roles.is_time_name(table.header[at])]
        named = [at for at in named if table.repeats(at)] or named
        found["time"] = roles.only(table, named, "time", "the times")
    if "curve" not in found:
        candidates = _curve_columns(table, free(), found) or subject
        found["curve"] = roles.only(table, candidates, "curve", "the curves' names")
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
    labels = (
        None
        if group is None
        else roles.group_labels(table.body[:, group].tolist(), places, options)
    )
    # Names may start again in each group, and with each subject.
    keys = [ids, *table.body[:, subject].T, *([] if labels is None else [labels])]
    curves = pd.MultiIndex.from_arrays(keys).factorize()[0]
    first = np.unique(curves, return_index=True)[1]
    names = [
        f"curve {ids[row]!r}" + ("" if labels is None else f" of group {labels[row]!r}")
        for row in first
    ]
    owners = roles.subject_columns(
        table, options, [found["curve"], *(at for at in free() if at != group)]
    )
    return Observations(
        curves,
        roles.times_in(table, found["time"], options),
        values_in(table, [found["value"]], options)[:, 0],
        names,
        None if labels is None else labels[first],
        notes,
        {table.header[at]: table.body[first, at].tolist() for at in owners},
        (table.header[found["time"]], table.header[found["value"]]),
    )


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
