"""The readings of a table with a curve, or an observation, in each row."""

import numpy as np
import pandas as pd

from .._samples.grid import axis_name
from .names import fold, is_number, is_unit
from .readings import (
    GROUP,
    ID,
    NAME,
    PLACE,
    SUBJECT,
    Readings,
    called,
    from_matrix,
    has_readings,
    not_excluded,
    require_one_direction,
    require_original_header,
)
from .refusal import left_out, lines_called, some
from .roles import Roles, account_for_the_rest
from .table import Table


def by_row(table: Table, roles: Roles) -> Readings:
    labels = [table.header[at] for at in roles.measured]
    if not table.options.header:
        labels = [str(number + 1) for number in range(len(labels))]
    elif not table.options.columns:
        require_original_header(labels)
    units = _split(table, roles, labels)
    _require_a_header(table, roles, labels)
    curves = _curves(table, roles, table.body.index)
    kept = not_excluded(table, curves)
    is_empty = kept & ~has_readings(table, roles.measured)
    _leave_out_empty(table, roles, curves[is_empty], table.body.index[~is_empty].max())
    table.body, curves = table.body[kept & ~is_empty], curves[kept & ~is_empty]
    _require_one_header(table, roles)
    account_for_the_rest(table, roles)
    values = table.numbers(roles.measured)
    is_counter = len(values) > 4 and np.all(np.diff(values[:, 0]) == 1)
    if is_counter and not table.options.columns and table.options.header:
        raise ValueError(f"{table.name(roles.measured[0])} counts the rows, and is no grid point")
    table.notes.append("A row per curve.")
    return from_matrix(table, curves, labels, values, ("", units.get(roles.measured[0], "")))


def by_observation(table: Table, roles: Roles) -> Readings:
    assert roles.time is not None
    keys = [at for at in (roles.group, roles.subject, *roles.ids) if at is not None]
    if not roles.ids and roles.subject is None:
        raise ValueError("no column plainly names the curves")
    units = _split(table, roles, [])
    times = table.labels(roles.time)
    is_empty = ~has_readings(table, roles.measured) & (times == "").to_numpy()
    if is_empty.any():
        empty = _curves(table, roles, times.index[is_empty])
        _leave_out_empty(table, roles, empty, times.index[~is_empty].max())
        table.body = table.body[~is_empty]
    curve = np.zeros(len(table.body), np.int64)
    for labels in map(table.labels, dict.fromkeys(keys)):
        curve = pd.factorize(curve * len(labels.cat.categories) + labels.cat.codes.to_numpy())[0]
    # The codes count up in the order of first appearance.
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(curve), prepend=-1))
    curves = _curves(table, roles, table.body.index[firsts])
    if not (kept := not_excluded(table, curves)).all():
        table.body, curves = table.body[kept[curve]], curves[kept]
        curve = (np.cumsum(kept) - 1)[curve[kept[curve]]]
    _require_one_header(table, roles)
    account_for_the_rest(table, roles)
    times = table.labels(roles.time).cat.remove_unused_categories()
    if (labels := times.cat.categories.tolist()) and "" in labels:
        raise ValueError(f"line {(times == '').idxmax()} has no grid point")
    grid, point = table.points(labels), times.cat.codes.to_numpy()
    require_one_direction(curve, point, grid, labels)
    axes = [
        with_unit(table.header[at] if table.options.header else "", units.get(at, ""))
        for at in (roles.time, *roles.measured)
    ]
    table.notes.append(f"A row per observation, with the values in {table.names(roles.measured)}.")
    values = table.numbers(roles.measured).ravel()
    return Readings(curves, grid, curve, point, values, (axes[0] or axis_name(labels[0]), axes[1]))


def _require_a_header(table: Table, roles: Roles, labels: list[str]) -> None:
    """With no name of a column beside them, numbers are a header only if they look like a grid."""
    is_named = any(
        at is not None and table.header[at] for at in (roles.group, roles.subject, *roles.ids)
    )
    if table.options.header and not is_named and len(labels) > 1 and all(map(is_number, labels)):
        steps = np.diff(table.points(labels))
        is_in_order = np.all(steps > 0) or np.all(steps < 0)
        if not (is_in_order and (table.options.layout or np.allclose(steps, steps.mean(), 0.05))):
            raise ValueError(f"line {table.header_line} could be a header, or the first curve")


def with_unit(name: str, unit: str) -> str:
    unit = unit.strip("()[]")
    return f"{name} ({unit})" if name and unit else name or unit


def _split(table: Table, roles: Roles, grid: list[str]) -> dict[int, str]:
    """Split the lines below the header, and return the units if the first of them has those."""
    below = table.below(table.header_line)
    line, row = next(iter(below.items()))
    filled, units = [row[at] for at in roles.measured if row[at]], {}
    if filled and all(map(is_unit, filled)) and not any(map(is_number, row)):
        table.notes.append(f"Line {line} gives units.")
        line, units = line + 1, dict(enumerate(row))
    if roles.time is not None:
        grid = [row[roles.time] for row in below.values()]
    table.split(table.header_line, line, roles.measured, grid)
    if roles.group is not None:
        table.notes.append(f"Groups from {table.name(roles.group)}.")
    return units


def _curves(table: Table, roles: Roles, lines: pd.Index) -> pd.DataFrame:
    """What these lines say of their curves."""
    rows = table.body.index.get_indexer(lines)

    def text(at: int | None) -> np.ndarray:
        return (
            np.full(len(rows), "", object)
            if at is None
            else np.asarray(table.labels(at).iloc[rows])
        )

    naming: list[int | None] = [*roles.ids]
    columns = {
        NAME: ["/".join(parts) for parts in zip(*map(text, naming or [roles.subject]), strict=True)]
    }
    columns[PLACE] = [f"line {line}" for line in lines]
    labels = {GROUP: text(roles.group), SUBJECT: text(roles.subject)}
    labels |= {ID + table.name(at): text(at) for at in roles.ids + roles.other_ids}
    return pd.DataFrame(columns | labels, lines, dtype=object)


def _leave_out_empty(table: Table, roles: Roles, empty: pd.DataFrame, last: int) -> None:
    """Lines without a reading: blank ones, curves that have none, and remarks beneath the table."""
    texts = [at for at in range(table.width) if at not in roles.measured] if len(empty) else []
    filled = sum((table.labels(at)[empty.index] != "" for at in texts), pd.Series(0, empty.index))
    is_remark = (filled > 0) & ((empty[GROUP] == "") | (empty[NAME] == "") & (filled == 1))
    is_remark &= roles.group is not None or roles.layout == "long"
    if len(inside := empty.index[is_remark & (empty.index < last)]):
        raise ValueError(f"line {inside[0]} has no readings, and may start a second table")
    table.notes += left_out(lines_called(empty.index[is_remark]), "below the table")
    table.notes += left_out(some(called(empty[(filled > 0) & ~is_remark]), 20), "no readings")


def _require_one_header(table: Table, roles: Roles) -> None:
    if table.body.empty:
        raise ValueError("no curve is left")
    for at in (one for one in (roles.group, *roles.ids) if one is not None and table.header[one]):
        labels = table.labels(at)
        again = [one for one in labels.cat.categories if fold(one) == fold(table.header[at])]
        if table.options.header and (found := labels.isin(again)).any():
            raise ValueError(f"line {found.idxmax()} repeats the header, as a second table would")
