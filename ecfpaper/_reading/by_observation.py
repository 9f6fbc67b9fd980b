"""A row per observation: curve, group, time and value."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from . import roles
from .advice import Unclear
from .doubts import clock_times
from .groups import find_group, group_labels
from .guesses import NEARLY_ALL, codes_of, curve_naming, is_nearly_unique, long_layouts
from .listing import Listing, Readings
from .names import is_group_name, is_time_name, is_value_name, summaries
from .options import Options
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
        found["time"] = _time_column(table, free(), options)
    if not labels:
        labels = [_curve_column(table, free(), found, subject, options)]
    # Names may start again in each group, and with each subject.
    naming = list(dict.fromkeys([*subject, *labels]))

    def constant() -> list[int]:
        return _constant_within_curves(table, naming, found["time"], free(), options)

    if "value" not in found:
        found["value"] = _value_column(table, free(), constant)
    if (group := find_group(table, options, free(), lambda: [*constant(), *labels])) is not None:
        found["group"] = group

    if (blank := (table.body[:, labels] == "").any(axis=1)).any():
        cause = f"the curve's name is missing in line {table.lines[blank.argmax()]}"
        raise Unclear(cause, *table.skipping_few(np.flatnonzero(blank)))
    curves = codes_of(table, naming if group is None else [*naming, group])
    _require_named_curves(table, curves, found["time"], labels, options)
    first = np.unique(curves, return_index=True)[1]
    keys = [tuple(row) for row in table.body[first][:, naming]]
    odd = [keys[at][-1] for at in summaries([key[-1] for key in keys])]
    if (odd := sorted(set(odd) - set(options.exclude))) and not options.curve:
        cause = f"{odd} look like summaries. If they are curves, rename them"
        raise Unclear(cause, {"exclude": odd})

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
        return Readings(
            (np.cumsum(kept) - 1)[curves[kept[curves]]],
            roles.times_in(rows, found["time"], options),
            roles.values_in(rows, [found["value"]], options)[:, 0],
        )

    ids = roles.ids_in(table, options, [*labels, *free()], first)
    axes = roles.axis_name(table, found["time"]), roles.axis_name(table, found["value"])
    axes = axes if options.header else ("", "")
    return Listing(names, [[key] for key in keys], groups, notes, ids, axes, read_kept)


def _tells_apart(*codes: np.ndarray) -> bool:
    return pd.MultiIndex.from_arrays(codes).is_unique


def _time_column(table: Table, free: list[int], options: Options) -> int:
    named = [at for at in free if is_time_name(table.header[at])]
    named = [at for at in named if table.repeats(at)] or named
    if len(named) == 1:
        return named[0]
    guesses = [guess for _, guess in long_layouts(table, options)]
    raise Unclear(roles.doubt_about(table, named, "time", "the times"), *guesses)


def _curve_column(
    table: Table, free: list[int], found: dict[str, int], subject: list[int], options: Options
) -> int:
    candidates = [at for at in free if table.repeats_several(at) and roles.is_id(table, at)]
    if not candidates:
        times = table.body[:, found["time"]]
        labels = [at for at in free if table.could_label(at)]
        labels = [at for at in labels if not is_value_name(table.header[at])]
        candidates = [at for at in labels if _tells_apart(table.body[:, at], times)]
    own = [at for at in [found.get("group")] if at is not None and roles.is_id(table, at)]
    if len(candidates := candidates or subject or own) == 1:
        return candidates[0]
    naming = curve_naming(table, found["time"], options)
    guesses = [{"curve": table.names(naming)}] if naming else []
    raise Unclear(roles.doubt_about(table, candidates, "curve", "the curves' names"), *guesses)


def _constant_within_curves(
    table: Table, naming: list[int], time: int, free: list[int], options: Options
) -> list[int]:
    """The columns that describe a whole curve, or that part curves which share a name."""
    curves = codes_of(table, naming)
    if not is_nearly_unique(table, [*naming, time]):
        return [at for at in curve_naming(table, time, replace(options, group=False)) if at in free]
    return [at for at in free if codes_of(table, [*naming, at]).max() == curves.max()]


def _value_column(table: Table, free: list[int], constant: Callable[[], list[int]]) -> int:
    numeric = [at for at in free if table.is_numeric(at) and not roles.is_id(table, at)]
    numeric = [at for at in numeric if not is_group_name(table.header[at])]
    candidates = [at for at in numeric if is_value_name(table.header[at])] or numeric
    if len(candidates) == 1:
        return candidates[0]
    varying = sorted(set(candidates) - set(constant()))[: roles.MOST_GUESSES]
    guesses = [{"value": table.header[at]} for at in varying]
    raise Unclear(roles.doubt_about(table, candidates, "value", "the values"), *guesses)


def _require_named_curves(
    table: Table, curves: np.ndarray, time: int, labels: list[int], options: Options
) -> None:
    """Refuse names that several curves share, if further columns tell those apart."""
    if len(set(zip(curves, table.body[:, time], strict=True))) > NEARLY_ALL * len(curves):
        return
    naming = sorted({*labels, *curve_naming(table, time, options)})
    if more := [at for at in naming if at not in labels]:
        raise Unclear(
            f"{table.names(labels)} gives several values at one grid point, which "
            f"{table.names(more)} tells apart. If those are different measures, and not repeats "
            "of one, keep only one",
            {"curve": table.names(naming)},
        )
