"""The layout, and the role of each column: from the arguments first, and then from plain names."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from .._samples.grid import pattern_of
from .names import are_groups, fold, is_number, role_of
from .refusal import left_out
from .table import Table


@dataclass
class Roles:
    layout: str = ""
    time: int | None = None
    group: int | None = None
    subject: int | None = None
    ids: list[int] = field(default_factory=list)  # which together name a curve
    other_ids: list[int] = field(default_factory=list)
    measured: list[int] = field(default_factory=list)
    ignored: list[int] = field(default_factory=list)
    rest: list[int] = field(default_factory=list)  # which have no role yet

    def take(self, places: list[int]) -> list[int]:
        self.rest = sorted(set(self.rest).difference(places))
        return places


def roles_in(table: Table, wants_groups: bool) -> Roles:
    options, roles = table.options, Roles()
    used = range(table.width)
    roles.rest = [at for at in used if table.header[at] or _sample(table, at)]
    for one in options.ignore:
        if found := roles.take(table.matching("ignore", one)):
            roles.ignored += found
            options.used.append(("ignore", one))
    table.notes += left_out(table.names(roles.ignored), "ignored")
    roles.time = _given(table, roles, "time", options.time)
    named = _named(table, roles)
    roles.layout = options.layout or _layout(table, roles, named)
    if roles.layout != "columns":
        _labelling(table, roles, named, wants_groups)
    if roles.layout != "rows" and roles.time is None:
        roles.time = _time(table, roles, named)
    if roles.layout == "rows" and roles.time is not None:
        raise ValueError("time= does not apply with a curve in each row")
    roles.measured = roles.take(_measured(table, roles, named))
    if not roles.measured:
        hint = "; if each row is one observation, give time=" * (roles.layout == "rows")
        raise ValueError(f"no column is left to hold the curves{hint}")
    for at, doubt in table.cells.doubts.items():
        if at not in roles.ignored:
            raise ValueError(f"{table.name(at)} {doubt}")
    return roles


def _sample(table: Table, at: int) -> list[str]:
    return [row[at] for row in table.below(table.header_line).values() if row[at]]


def _is_numeric(table: Table, at: int) -> bool:
    return sum(map(is_number, cells := _sample(table, at))) > len(cells) / 2


def _given(table: Table, roles: Roles, argument: str, given: object) -> int | None:
    if given is None or given is False:
        return None
    if len(found := table.matching(argument, given)) != 1:
        raise ValueError(f"{argument}={given!r} matches {len(found) or 'none'} of the columns")
    return roles.take(found)[0]


def _named(table: Table, roles: Roles) -> dict[int, str]:
    """The roles that names give, to columns that no argument speaks of."""
    options = table.options
    given = [options.group, options.subject, options.value, *options.curve]
    spoken = {at for one in given if one for at in table.matching("", one)}
    spoken |= {at for one in options.columns if one != "*" for at in table.matching("columns", one)}
    free = (at for at in roles.rest if at not in spoken and not is_number(table.header[at]))
    return {at: role for at in free if (role := role_of(table.header[at]))}


def _with_role(roles: Roles, named: dict[int, str], *wanted: str) -> list[int]:
    return [at for at, role in named.items() if role in wanted and at in roles.rest]


def _points(table: Table, roles: Roles) -> list[int]:
    """The columns whose names are grid points of the commonest kind."""
    if not table.options.header:
        return [at for at in roles.rest if _is_numeric(table, at)]
    patterns = {at: pattern_of(table.header[at]) for at in roles.rest}
    counts = Counter(filter(None, patterns.values()))
    return [at for at, one in patterns.items() if one and one == counts.most_common(1)[0][0]]


def _layout(table: Table, roles: Roles, named: dict[int, str]) -> str:
    options, first = table.options, roles.rest[0] if roles.time is None else roles.time
    if options.value or (options.curve and options.time):
        return "long"
    if not options.header:
        if not (options.time or options.group):
            raise ValueError("without a header, the layout has to be given")
        return "columns" if options.time else "rows"
    # Several lines of header, each with its name in the corner, stand above a curve in each column.
    for row in list(table.below(table.header_line).values())[:3]:
        is_of_groups = role_of(row[first]) == "group" or fold(row[first]) == fold(options.group)
        is_of_names = role_of(row[first]) == "time" and not any(map(is_number, row))
        if (is_of_groups or is_of_names) and not set(named) - {first}:
            return "columns"
    has_labels = options.curve or _with_role(roles, named, "id", "group", "group-like")
    has_labels = has_labels or any(
        table.matching("", one) for one in (options.group, options.subject)
    )
    has_time = options.time or _with_role(roles, named, "time")
    points = _points(table, roles)
    if has_labels and not (options.time and options.columns):
        return "long" if options.time or (has_time and not options.columns) else "rows"
    if options.time:
        return "columns"
    # Numbers or dates for names, with grid points in the first column too, read both ways.
    is_grid_above = len(points) > 1 and "#" not in str(pattern_of(table.header[points[0]]))
    is_all_grid = len(points) >= len(roles.rest) - 1
    if has_time and not is_grid_above:
        return "columns"
    if first in points or not (has_time or _is_numeric(table, first)):
        if points:
            return "rows"
    elif not (is_grid_above or is_all_grid):
        return "columns"
    raise ValueError("its layout is not plain: a curve could be a row, a column, or neither")


def _labelling(table: Table, roles: Roles, named: dict[int, str], wants_groups: bool) -> None:
    """The columns of groups, subjects and names, when those are not lines."""
    options = table.options
    roles.group = _given(table, roles, "group", options.group)
    roles.subject = _given(table, roles, "subject", options.subject)
    given = (_given(table, roles, "curve", one) for one in options.curve)
    roles.ids = [at for at in given if at is not None]
    roles.other_ids = roles.take(_with_role(roles, named, "id"))
    if not roles.ids:
        roles.ids, roles.other_ids = roles.other_ids, []
    if roles.layout == "rows" and not roles.ids:
        unnamed = _with_role(roles, named, "row numbers")
        roles.ids = roles.take([at for at in unnamed if at == 0 and not _is_numeric(table, at)])
    if roles.group is None and wants_groups:
        found = _with_role(roles, named, "group")
        if not found and _with_role(roles, named, "group-like"):
            texts = (at for at in roles.rest if not _is_numeric(table, at))
            alike = [at for at in texts if are_groups(_sample(table, at))]
            found = sorted({*alike, *_with_role(roles, named, "group-like")})
        if len(found) > 1:
            raise ValueError(f"any of {table.names(found)} could hold the groups")
        if not found:
            raise ValueError("no column is plainly that of the groups")
        (roles.group,) = roles.take(found)


def _time(table: Table, roles: Roles, named: dict[int, str]) -> int | None:
    found = _with_role(roles, named, "time")
    if len(found) > 1:
        found = [at for at in found if fold(table.header[at]) != "x"]
    if roles.layout == "columns":
        if not table.options.header:
            return None
        found = found[:1] or _evenly_spaced_first(table, roles)
    if len(found) != 1:
        which = f"any of {table.names(found)} could be" if found else "no column is plainly"
        raise ValueError(f"{which} that of the grid points")
    return roles.take(found)[0]


def _evenly_spaced_first(table: Table, roles: Roles) -> list[int]:
    """A first column with no name for a grid is one if a line calls it so, or if it is even."""
    first = roles.rest[0]
    cells = _sample(table, first)
    if not table.header[first] or {"time", "group"} & {
        *map(role_of, [table.header[first], *cells[:3]])
    }:
        return [first]
    numbers = [float(cell) for cell in cells if cell.replace(".", "", 1).lstrip("-").isdecimal()]
    steps = np.diff(numbers)
    return [first] if len(steps) > 1 and steps[0] and np.allclose(steps, steps[0], 1e-2) else []


def _measured(table: Table, roles: Roles, named: dict[int, str]) -> list[int]:
    options = table.options
    if roles.layout == "long":
        if (given := _given(table, roles, "value", options.value)) is not None:
            return [given]
        numeric = [at for at in roles.rest if _is_numeric(table, at)]
        found = [at for at in numeric if named.get(at) != "row numbers"]
        if len(found) > 1:
            raise ValueError(f"any of {table.names(found)} could hold the values")
        return found or _with_role(roles, named, "value")[:1]
    if options.value:
        raise ValueError("value= applies to the long layout only")
    if options.columns:
        for one in (one for one in options.columns if not table.matching("columns", one)):
            raise ValueError(f"columns={one!r} matches none of the columns")
        chosen = {at for one in options.columns for at in table.matching("columns", one)}
        return [at for at in roles.rest if at in chosen]
    if roles.layout == "rows":
        return _points(table, roles)
    after = [at for at in roles.rest if roles.time is None or at > roles.time or at not in named]
    return [at for at in after if _is_numeric(table, at) or len(_sample(table, at)) < 2]


def account_for_the_rest(table: Table, roles: Roles) -> None:
    """Text and row numbers are left out. So are other numbers, if the curves' were named."""
    is_told = table.options.columns or table.options.value
    labelled = {roles.time, roles.group, roles.subject, *roles.ids, *roles.ignored, *roles.measured}
    rest = [at for at in range(table.width) if at not in labelled]
    rest = [at for at in rest if table.header[at] or (table.labels(at) != "").any()]
    for at in () if is_told else filter(table.holds_numbers, sorted({*rest} - {*roles.other_ids})):
        labels = table.labels(at)
        labels = labels[labels != ""]
        is_first = at < min(roles.measured) and role_of(table.header[at]) == "row numbers"
        if not (is_first and labels.is_unique and all(map(str.isdecimal, labels[:200]))):
            line = labels.index[0]
            raise ValueError(f"{table.name(at)} holds numbers, as on line {line}, but has no role")
    table.notes += left_out(table.names(rest), "not part of the curves")
