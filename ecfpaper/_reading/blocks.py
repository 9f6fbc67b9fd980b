"""Files that hold more than one table: one below another, or side by side."""

import numpy as np

from .header import is_name
from .names import is_time_name, stems
from .notes import some
from .numbers import is_missing, is_number
from .options import Options
from .refusal import Unclear
from .roles import is_monotone, looks_like_times
from .table import Table


def require_one_table(table: Table) -> None:
    """Refuse a header further down."""
    heads = [at for at in range(1, len(table.body) - 1) if _is_second_header(table, at)]
    if starts := [table.lines[_start_of_title(table, head)] for head in heads]:
        cause = f"a second table starts on line {starts[0]}"
        if len(starts) > 1:
            cause = f"there are {len(starts) + 1} tables, with new ones on lines {some(starts)}"
        raise Unclear(
            f"{cause}. Skip the lines of all but one or, if they are pages of one table, only "
            "their headers",
            "skip",
        )


def require_one_run(table: Table, times: np.ndarray, skipped: set[int]) -> None:
    """Refuse a column of times that starts again only where a header was skipped."""
    restarts = np.flatnonzero(times[1:] < times[:-1]) + 1
    gaps = [range(table.lines[at - 1] + 1, table.lines[at]) for at in restarts]
    if 0 < len(gaps) < len(times) / 2 and all(skipped.intersection(gap) for gap in gaps):
        line = min(skipped.intersection(gaps[0]))
        cause = f"a second table starts on line {line}, where the grid starts again"
        raise Unclear(f"{cause}. Skip all the lines of one of them", "skip")


def _is_second_header(table: Table, at: int) -> bool:
    row, above = table.body[at].tolist(), table.body[at - 1].tolist()
    follows_gap = table.lines[at] > table.lines[at - 1] + 1 or _is_title(above)
    if row == table.header:
        is_header = not all(map(is_number, row))
    elif (len(row) > 3 and row[1:] == table.header[1:]) or _starts_like_the_header(table, row):
        is_header = True
    elif _is_title(above) and row[0] == table.body[0, 0]:  # The same names again, with no header.
        is_header = bool(above[0]) and table.body[:, 0].tolist().count(above[0]) == 1
    elif follows_gap:
        words = [cell for cell in row if not (is_number(cell) or is_missing(cell))]
        is_header = row[1:] == table.header[1:] or len(words) == len(row)
    else:
        return False
    return is_header and any(sum(map(is_number, one[1:])) for one in table.body[:at])


def _starts_like_the_header(table: Table, row: list[str]) -> bool:
    return row[:2] == table.header[:2] and any(row[:2]) and all(map(is_name, row[:2]))


def _is_title(row: list[str]) -> bool:
    return len(row) > 2 and sum(map(bool, row)) == 1


def _start_of_title(table: Table, head: int) -> int:
    while _is_title(table.body[head - 1].tolist()):
        head -= 1
    return head


def require_one_grid(table: Table, options: Options) -> None:
    """Refuse a column of times beside each curve."""
    every_other = table.body[1:, ::2]
    if min(every_other.shape) > 2 and np.all(every_other == every_other[:, :1]):
        grids = [] if table.repeats(0) else list(table.columns[::2])
    else:
        names = stems(table.header)
        grids = [at for at in table.columns if names[at] == names[0]]
        is_named = options.time is not None and table.find(options.time, "time") in grids
        if not (is_time_name(names[0]) or (is_named and names[0])):
            grids = []
        if not all(_holds_times(table, at) for at in grids) or 1 in np.diff(grids):
            grids = []
    if len(grids) < 2:
        return
    names = table.names(grids)
    if np.any(table.body[1:, grids] != table.body[1:, :1]):
        raise ValueError(
            f"each curve has its own column of times ({', '.join(map(repr, names[:5]))}). Stack "
            "them into a row per observation, as the recipe in docs/your-data.md does"
        )
    raise Unclear(
        "more than one column repeats the grid: keep only the first of those, and put each "
        "curve's name over its values",
        "time",
        ignore=names[1:] if len(names) == len(grids) else [],
    )


def _holds_times(table: Table, column: int) -> bool:
    cells = [cell for cell in table.body[:, column] if not is_missing(cell)]
    return len(cells) > 2 and looks_like_times(cells) and is_monotone(cells)
