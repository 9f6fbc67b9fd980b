"""Files that hold more than one table: one below another, or side by side."""

from itertools import pairwise

import numpy as np

from .advice import Guess, Unclear
from .names import is_time_name, stems
from .numbers import is_missing, is_number
from .roles import MOST_GUESSES, is_monotone, looks_like_times
from .table import Table


def require_one_table(table: Table) -> None:
    """Refuse a header further down, with guesses that keep each table alone."""
    heads = [at for at in range(1, len(table.body) - 1) if _is_second_header(table, at)]
    if not heads:
        return
    starts = [_start_of_title(table, head) for head in heads]
    guesses = _each_alone(table, starts)
    rows = np.arange(len(table.body))
    between = np.concatenate([rows[a : b + 1] for a, b in zip(starts, heads, strict=True)])
    are_alike = all(table.body[head, 1:].tolist() == table.header[1:] for head in heads)
    if are_alike and _continue_each_other(table, heads, [*starts[1:], len(rows)], starts[0]):
        guesses.insert(0, {"skip": table.lines[between].tolist()})
    raise Unclear(f"a second table starts on line {table.lines[starts[0]]}", *guesses)


def require_one_run(table: Table, times: np.ndarray, skipped: set[int]) -> None:
    """Refuse a column of times that starts again only where a header was skipped."""
    restarts = np.flatnonzero(times[1:] < times[:-1]) + 1
    gaps = [range(table.lines[at - 1] + 1, table.lines[at]) for at in restarts]
    if 0 < len(gaps) < len(times) / 2 and all(skipped.intersection(gap) for gap in gaps):
        line = min(skipped.intersection(gaps[0]))
        cause = (
            f"a second table starts on line {line}, where the grid starts again. Leave out skip= "
            "to be shown how to keep either"
        )
        raise Unclear(cause, _each_alone(table, restarts.tolist())[0])


def _is_second_header(table: Table, at: int) -> bool:
    row, above = table.body[at].tolist(), table.body[at - 1].tolist()
    follows_gap = table.lines[at] > table.lines[at - 1] + 1 or _is_title(above)
    if row == table.header:
        is_header = not all(map(is_number, row))
    elif follows_gap:
        words = [cell for cell in row if not (is_number(cell) or is_missing(cell))]
        is_header = row[1:] == table.header[1:] or len(words) == len(row)
    else:
        return False
    return is_header and any(sum(map(is_number, one[1:])) for one in table.body[:at])


def _is_title(row: list[str]) -> bool:
    return len(row) > 2 and sum(map(bool, row)) == 1


def _start_of_title(table: Table, head: int) -> int:
    while _is_title(table.body[head - 1].tolist()):
        head -= 1
    return head


def _each_alone(table: Table, starts: list[int]) -> list[Guess]:
    edges = [1, *table.lines[starts].tolist(), int(table.lines[-1]) + 1]
    return [
        {"skip": [*range(1, start), *range(end, edges[-1])]}
        for start, end in list(pairwise(edges))[:MOST_GUESSES]
    ]


def _continue_each_other(table: Table, heads: list[int], ends: list[int], first_end: int) -> bool:
    """As pages of one table do. Tables of different measures share their names or their times."""
    blocks = [table.body[head + 1 : end, 0].tolist() for head, end in zip(heads, ends, strict=True)]
    blocks.insert(0, table.body[:first_end, 0].tolist())
    whole = [cell for block in blocks for cell in block]
    if is_time_name(table.header[0]) or all(map(is_monotone, blocks)):
        return is_monotone(whole)
    return len(set(whole)) == sum(len(set(block)) for block in blocks)


def require_one_grid(table: Table) -> None:
    """Refuse a column of times beside each curve."""
    every_other = table.body[1:, ::2]
    if min(every_other.shape) > 2 and np.all(every_other == every_other[:, :1]):
        grids = [] if table.repeats(0) else list(table.columns[::2])
    else:
        names = stems(table.header)
        grids = [at for at in table.columns if names[at] == names[0] and is_time_name(names[0])]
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
    guesses = [{"time": names[0], "ignore": names[1:]}] if len(names) == len(grids) else []
    raise Unclear(
        "more than one column repeats the grid: keep only the first of those, and put each "
        "curve's name over its values",
        *guesses,
    )


def _holds_times(table: Table, column: int) -> bool:
    cells = [cell for cell in table.body[:, column] if not is_missing(cell)]
    return len(cells) > 2 and looks_like_times(cells) and is_monotone(cells)
