"""A row per observation: curve, group, time and value."""

import numpy as np
import pandas as pd

from . import roles
from .names import is_group_name, is_time_name, is_value_name, summaries, tidy
from .observations import Observations, note_unused, values_in
from .options import Options
from .table import Table


def read(table: Table, options: Options) -> Observations:
    found = {
        argument: table.find(name, argument)
        for argument in ("time", "value", "group")
        if (name := getattr(options, argument)) is not None and name is not False
    }
    labels = [table.find(name, "curve") for name in options.curve]
    subject = roles.subject_columns(table, options, [])
    measures = {found.get("time"), found.get("value")}
    if len(set(found.values())) < len(found) or measures & set(labels):
        raise ValueError("curve=, group=, time= and value= must name different columns")

    def free() -> list[int]:
        taken = [*found.values(), *labels, *subject]
        return [at for at in table.columns if at not in taken and not table.counts_rows(at)]

    if "time" not in found:
        named = [at for at in free() if is_time_name(table.header[at])]
        named = [at for at in named if table.repeats(at)] or named
        found["time"] = roles.only(table, named, "time", "the times")
    times = roles.times_in(table, found["time"], options)
    if not labels:
        own = [at for at in [found.get("group")] if at is not None and roles.is_id(table, at)]
        candidates = _curve_columns(table, free(), found) or subject or own
        labels = candidates[:1] if len(candidates) == 1 else _only_curve(table, candidates, times)
    if "value" not in found:
        numeric = [at for at in free() if table.is_numeric(at) and not roles.is_id(table, at)]
        numeric = [at for at in numeric if not is_group_name(table.header[at])]
        named = [at for at in numeric if is_value_name(table.header[at])]
        found["value"] = roles.only(table, named or numeric, "value", "the values")
    if (group := roles.find_group(table, options, free())) is not None:
        found["group"] = group

    if (blank := (table.body[:, labels] == "").any(axis=1)).any():
        raise ValueError(f"the curve's name is missing in line {table.lines[blank.argmax()]}")
    # Names may start again in each group, and with each subject.
    naming = list(dict.fromkeys([*subject, *labels]))
    curves = _codes(table, naming if group is None else [*naming, group])
    _require_one_curve_each(table, curves, times, labels, free())
    first = np.unique(curves, return_index=True)[1]
    keys = [tuple(row) for row in table.body[first][:, naming]]
    odd = [keys[at][-1] for at in summaries([key[-1] for key in keys])]
    if (odd := sorted(set(odd) - set(options.exclude))) and not options.curve:
        raise ValueError(
            f"{odd} look like summaries and not curves: leave them out with "
            f"exclude={options.exclude + odd}, or keep them with curve={table.names(labels)}"
        )

    taken = [role for role in ("time", "value", "group") if role in found]
    said = f"A row per observation: curve from {', '.join(map(table.name, labels))}"
    said += "".join(f", {role} from {table.name(found[role])}" for role in taken)
    notes = [*table.notes, f"{said}.", *note_unused(table, free())]
    names, groups = [f"curve {'/'.join(key)!r}" for key in keys], None
    if group is not None:
        places = [f"line {line}" for line in table.lines[first]]
        groups = roles.group_labels(table.body[first, group].tolist(), places, options, notes)
        names = [f"{name} of group {label!r}" for name, label in zip(names, groups, strict=True)]
    values = values_in(table, [found["value"]], options)[:, 0]
    ids = roles.ids_in(table, options, [*labels, *free()], first)
    x, y = (roles.axis_name(table, found[role]) * options.header for role in ("time", "value"))
    return Observations(curves, times, values, names, keys, groups, notes, ids, (x, y))


def _codes(table: Table, columns: list[int]) -> np.ndarray:
    # A label stands on many rows, so each is tidied only once.
    distinct = map(pd.factorize, table.body[:, columns].T)
    labels = [np.array(list(map(tidy, names)), object)[rows] for rows, names in distinct]
    return pd.MultiIndex.from_arrays(labels).factorize()[0]


def _tells_apart(codes: np.ndarray, *more: np.ndarray) -> bool:
    return pd.MultiIndex.from_arrays([codes, *more]).is_unique


def _only_curve(table: Table, candidates: list[int], times: np.ndarray) -> list[int]:
    if candidates and _tells_apart(_codes(table, candidates), times):
        raise ValueError(
            f"columns {table.names(candidates)} could each name the curves: name one with curve=, "
            f"or all with curve={table.names(candidates)}"
        )
    return [roles.only(table, candidates, "curve", "the curves' names")]


def _require_one_curve_each(
    table: Table, curves: np.ndarray, times: np.ndarray, labels: list[int], free: list[int]
) -> None:
    if _tells_apart(curves, times):
        return
    repeating = list(filter(table.repeats_several, free))
    for more in [*([at] for at in repeating), repeating]:
        if more and _tells_apart(curves, times, _codes(table, more)):
            raise ValueError(
                f"{table.names(labels)} gives several values at one grid point, which "
                f"{table.names(more)} tells apart. If those are repeats of one measurement, say "
                f"curve={table.names(labels + more)}; if they are different measures, keep one"
            )


def _curve_columns(table: Table, free: list[int], found: dict[str, int]) -> list[int]:
    repeating = list(filter(table.repeats_several, free))
    if named := [at for at in repeating if roles.is_id(table, at)]:
        return named
    times = table.body[:, found["time"]]
    labels = [at for at in free if table.could_label(at) and not is_value_name(table.header[at])]
    return [at for at in labels if _tells_apart(table.body[:, at], times)]
