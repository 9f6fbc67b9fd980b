"""Find a table's header among titles and comments, and the lines that belong with it."""

import re
from itertools import takewhile, zip_longest

import numpy as np

from .._samples.inputs import is_id_name
from .cells import Cells
from .names import are_groups, fold, is_group_name, is_time_name, is_unit
from .numbers import is_missing, is_number
from .refusal import Unclear

_TITLE_SHARE = 0.6


def uncommented(
    rows: dict[int, list[str]], delimiter: str | None, header: bool
) -> dict[int, list[str]]:
    """Without comments and footnotes, but for a header that was written as a comment."""
    kept = {line: row for line, row in rows.items() if not _is_comment(row, delimiter)}
    first = next(iter(kept), 0)
    above = [line for line in rows if line < first]
    if header and above and _is_data(kept[first]):
        cells = [re.sub(r"^[#%]+\s*", "", rows[above[-1]][0]), *rows[above[-1]][1:]]
        cells = cells if len(cells) == len(kept[first]) else " ".join(cells).split()
        if len(cells) == len(kept[first]):
            return {above[-1]: cells} | kept
    return kept


def _is_comment(row: list[str], delimiter: str | None) -> bool:
    if len(filled := [cell for cell in row if cell]) == 1:
        return bool(re.match(r"[#%]+ |(source|notes?)\s*:", filled[0], re.IGNORECASE))
    # Elsewhere a lone # heads a column of numbers, and #1 is a curve's name.
    if delimiter == " ":
        return bool(re.match(r"[#%]+ |#+[^\W\d]", f"{row[0]} "))
    names_a_curve = row[0][1:2].isalpha() and _is_data(row[1:]) and not is_name(row[0][1:])
    return bool(re.match(r"[#%]+ |#+[^\W\d]", row[0])) and not names_a_curve


def is_name(cell: str) -> bool:
    return is_id_name(cell) or is_group_name(cell) or is_time_name(cell)


def _is_data(row: list[str]) -> bool:
    return any(map(is_number, row)) and not any(is_name(cell) for cell in row[:2] if cell)


def header_place(rows: list[list[str]]) -> int:
    """The first row that is about as wide as the table, and is not prose."""
    filled = [len(row) - row.count("") for row in rows]
    usual = float(np.quantile(filled, 0.75))
    for at, (row, count) in enumerate(zip(rows[:-1], filled, strict=False)):
        if count < max(2, _TITLE_SHARE * usual):
            continue
        below = [cell for cell in rows[at + 1] if cell]
        # A header holds names or grid points, each once; a row of data holds other numbers.
        header_below = len(set(below)) == len(below) >= usual and _could_head(below)
        names_only = sum(map(is_number, row)) < 2
        if not (header_below and names_only and count < len(below)):
            return at
    if usual < 2:
        raise Unclear(
            "no table was found: most lines are not split by commas, semicolons or tabs", "skip"
        )
    return len(rows) - 1


def first_of_data(rows: list[list[str]], full: int) -> int:
    """Without a header, a sparse row above the first `full` one is data, unless it is prose."""
    columns = zip_longest(*rows[full : full + 200], fillvalue="")
    kinds = [{is_number(cell) for cell in column if not is_missing(cell)} for column in columns]
    for at, row in enumerate(rows[:full]):
        filled = [(column, cell) for column, cell in enumerate(row) if not is_missing(cell)]
        fits = all(
            column >= len(kinds) or not kinds[column] or is_number(cell) in kinds[column]
            for column, cell in filled
        )
        if fits and (len(filled) > 1 or any(map(is_number, row))):
            return at
    return full


def _could_head(row: list[str]) -> bool:
    return not any(map(is_number, row)) or any(fold(cell) in ("id", "group") for cell in row)


def spread_across(cells: Cells, line: int, width: int) -> list[str]:
    """A line with its merged cells repeated. Saved as text, each leaves a gap after its label."""
    row = cells.spread.get(line, cells.rows[line])
    row = [*row, *[""] * (width - len(row))]
    starts = [at for at, cell in enumerate(row) if cell and at]
    if len(starts) > 1 and starts[1] == starts[0] + 1 and is_time_name(row[starts[0]]):
        del starts[0]
    spans = np.diff([*starts, width])
    if line not in cells.spread and len(starts) > 1 and spans.min() > 1:
        row[starts[0] :] = np.repeat([row[at] for at in starts], spans).tolist()
    return row


def merged_groups(cells: Cells, lines: list[int], width: int) -> list[int]:
    """Those of the header, which is the last line, and the lines just above it that hold groups."""

    def holds_groups(line: int) -> bool:
        return are_groups(spread_across(cells, line, max(width, len(cells.rows[line])))[1:])

    row = cells.rows[lines[-1]]
    has_gaps = "" in row[1:] and not any(map(is_number, row))
    above = list(takewhile(holds_groups, lines[-2::-1]))
    if has_gaps and holds_groups(lines[-1]):
        return [*above[::-1], lines[-1]]
    return above[::-1]


def are_units(row: list[str]) -> bool:
    """Whether the line under a header gives units: known ones, or one word for all columns."""
    first, *others = ["" if is_missing(cell) else cell for cell in row]
    words = set(others) - {""}
    if set(row) - {""} == {"-"}:
        return True
    if not words or any(map(is_number, row)):
        return False
    if fold(first) in ("unit", "units"):
        return True
    return (not first or is_unit(first)) and (
        all(map(is_unit, words)) or (len(words) == 1 and all(others[1:]))
    )
