"""A row per observation: curve, group, time and value."""

import numpy as np
import pandas as pd

from . import roles
from .axes import require_running_clock
from .doubts import clock_times
from .groups import find_group, group_labels
from .listing import Listing, Readings
from .names import is_group_name, is_time_name, is_value_name, summaries, tidy
from .options import Options
from .refusal import Unclear
from .table import Table


def read(table: Table, options: Options) -> Listing:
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

    def unused() -> list[int]:
        return [at for at in table.columns if at not in [*found.values(), *labels, *subject]]

    def free() -> list[int]:
        return [at for at in unused() if not table.counts_rows(at)]

    if "time" not in found:
        found["time"] = _time_column(table, free())
    if not labels:
        labels = [_curve_column(table, free(), found, subject)]
    # Names may start again in each group, and with each subject.
    naming = list(dict.fromkeys([*subject, *labels]))
    if "value" not in found:
        found["value"] = _value_column(table, free())
    if (group := find_group(table, options, free())) is not None:
        found["group"] = group

    if (blank := (table.body[:, labels] == "").any(axis=1)).any():
        cause = f"the curve's name is missing in line {table.lines[blank.argmax()]}"
        raise Unclear(cause, "curve", skip=table.lines_at_fault(np.flatnonzero(blank)))
    curves = _codes_of(table, naming if group is None else [*naming, group])
    first = np.unique(curves, return_index=True)[1]
    keys = [tuple(row) for row in table.body[first][:, naming]]
    odd = [keys[at][-1] for at in summaries([key[-1] for key in keys])]
    if (odd := sorted(set(odd) - set(options.exclude))) and not options.curve:
        cause = f"{odd} look like summaries. If they are curves, rename them"
        raise Unclear(cause, exclude=odd)

    taken = [role for role in ("time", "value", "group") if role in found]
    said = f"A row per observation: curve from {', '.join(map(table.name, labels))}"
    said += "".join(f", {role} from {table.name(found[role])}" for role in taken)
    notes = [*table.notes, f"{said}.", *table.note_unused(unused())]
    notes += clock_times(table.body[:, found["time"]])
    names, groups = [f"curve {'/'.join(key)!r}" for key in keys], None
    if group is not None:
        groups = group_labels(table.body[first, group].tolist(), options, notes)
        names = [
            f"{name} of group {label!r}" if label else f"{name} (line {line})"
            for name, label, line in zip(names, groups, table.lines[first], strict=True)
        ]

    def read_kept(kept: np.ndarray) -> Readings:
        rows = table.without(np.flatnonzero(~kept[curves]).tolist(), [])
        numbers = (np.cumsum(kept) - 1)[curves[kept[curves]]]
        times = roles.times_in(rows, found["time"], options)
        require_running_clock(rows.body[:, found["time"]], times, numbers, rows.lines)
        return Readings(numbers, times, roles.values_in(rows, [found["value"]], options)[:, 0])

    ids = roles.ids_in(table, options, [*labels, *free()], first)
    axes = roles.axis_name(table, found["time"]), roles.axis_name(table, found["value"])
    axes = axes if options.header else ("", "")
    return Listing(names, [[key] for key in keys], groups, notes, ids, axes, read_kept)


def _tells_apart(*codes: np.ndarray) -> bool:
    return pd.MultiIndex.from_arrays(codes).is_unique


def _time_column(table: Table, free: list[int]) -> int:
    named = [at for at in free if is_time_name(table.header[at])]
    named = [at for at in named if table.repeats(at)] or named
    if len(named) == 1:
        return named[0]
    raise Unclear(roles.doubt_about(table, named, "the times"), "time", "curve", "value")


def _curve_column(table: Table, free: list[int], found: dict[str, int], subject: list[int]) -> int:
    candidates = [at for at in free if table.repeats_several(at) and roles.is_id(table, at)]
    if not candidates:
        times = table.body[:, found["time"]]
        labels = [at for at in free if table.could_label(at)]
        labels = [at for at in labels if not is_value_name(table.header[at])]
        candidates = [at for at in labels if _tells_apart(table.body[:, at], times)]
    own = [at for at in [found.get("group")] if at is not None and roles.is_id(table, at)]
    if len(candidates := candidates or subject or own) == 1:
        return candidates[0]
    raise Unclear(roles.doubt_about(table, candidates, "the curves' names"), "curve")


def _value_column(table: Table, free: list[int]) -> int:
    numeric = [at for at in free if table.is_numeric(at) and not roles.is_id(table, at)]
    numeric = [at for at in numeric if not is_group_name(table.header[at])]
    candidates = [at for at in numeric if is_value_name(table.header[at])] or numeric
    if len(candidates) == 1:
        return candidates[0]
    raise Unclear(roles.doubt_about(table, candidates, "the values"), "value")


def _codes_of(table: Table, columns: list[int]) -> np.ndarray:
    """A number for each row, which rows share if they have the same labels in these columns."""
    # A label stands on many rows, so each is tidied only once.
    distinct = map(pd.factorize, table.body[:, columns].T)
    labels = [np.array(list(map(tidy, names)), object)[rows] for rows, names in distinct]
    return pd.MultiIndex.from_arrays(labels).factorize()[0]
