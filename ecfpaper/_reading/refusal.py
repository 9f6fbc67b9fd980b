"""A refusal gives its cause, shows the table, and names the arguments that would settle it."""

import textwrap
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, Any

from .notes import in_ranges
from .options import Options

if TYPE_CHECKING:
    from .cells import Cells
    from .table import Table

# So that a refusal fits a screen, however wide the file.
_WIDTH, _CELL_WIDTH, _MOST_LINES, _MOST_COUNT_LINES, _LONGEST_CAUSE = 100, 14, 7, 3, 400
_MEANINGS = {
    "layout": "whether a curve is a row ('rows'), a column ('columns') or several rows ('long')",
    "header": "if the first line is data; the columns are then called 1, 2, 3, ...",
    "skip": "lines to leave out",
    "group": "the column or row of groups, or False if there is none",
    "columns": "the columns that hold the curves, by names or patterns",
    "curve": "the column, or the columns, that tell the curves apart",
    "time": "the column of grid points",
    "value": "the column of measurements",
    "ignore": "columns to leave out",
    "exclude": "curves to leave out",
    "sheet": "the sheet to read; with '*' or a list, each is one group",
    "decimal": "the decimal mark, '.' or ','",
    "dayfirst": "whether 01/02/2024 is 1 February",
    "reconstruct": "smooths the curves onto a common grid, within the range that all of them cover",
}
_SWITCHES = {"header": "header=False", "reconstruct": "reconstruct=True"}


class Unclear(ValueError):
    """A refusal, with the names of the arguments that could settle it.

    Their values are the user's to choose. Only the lines, columns or curves at fault are filled in.
    """

    def __init__(self, cause: str, *arguments: str, **at_fault: list[Any]) -> None:
        super().__init__(cause)
        self.arguments: dict[str, list[Any]] = at_fault | {name: [] for name in arguments}


@dataclass
class Opened:
    """A table that was being read, as far as the reader got."""

    source: str
    cells: "Cells"
    table: "Table | None" = None


def explained(error: ValueError, opened: Opened | None, options: Options) -> str:
    lines = [_shortened(str(error), _LONGEST_CAUSE)]
    if opened and (shown := _lines_to_show(opened, options)):
        lines[0] = lines[0].removesuffix(".") + "."
        lines.append(
            f"The first lines{opened.source and f' of {opened.source}'}, as they were split:"
        )
        lines += _aligned(shown)
        lines += ["Different values in each column:", *_counts(opened, options)]
    if isinstance(error, Unclear) and error.arguments:
        lines.append("These arguments can settle it:")
        for name, at_fault in error.arguments.items():
            lines.append(f"- {_written(name, at_fault, options)}  {_MEANINGS[name]}")
    return "\n".join(lines)


def _written(name: str, at_fault: list[Any], options: Options) -> str:
    if at_fault:  # They join what the argument lists already.
        listed = [*getattr(options, name), *at_fault]
        written = f"{name}={in_ranges(set(listed)) if name == 'skip' else listed!r}"
        if len(written) <= 2 * _WIDTH:
            return written
    return _SWITCHES.get(name, f"{name}=")


def _filled_rows(opened: Opened, options: Options) -> dict[int, list[str]]:
    rows = opened.cells.rows.items()
    return {line: row for line, row in rows if any(row) and line not in options.skip}


def _lines_to_show(opened: Opened, options: Options) -> dict[int, list[str]]:
    """The file's first lines and, after a long preamble, the table's."""
    rows = _filled_rows(opened, options)
    lines = list(islice(rows, _MOST_LINES))
    if opened.table and opened.table.lines[0] > lines[-1]:
        every = list(rows)
        header = every.index(opened.table.lines[0]) - 1
        lines = lines[:3] + every[header : header + _MOST_LINES - 3]
    return {line: rows[line] for line in lines}


def _aligned(rows: dict[int, list[str]]) -> list[str]:
    margin, columns = len(str(max(rows))), list(zip_longest(*rows.values(), fillvalue=""))
    most = max(_CELL_WIDTH, (_WIDTH - margin - 7) // len(columns) - 1)
    cut = [[_shortened(cell, most) for cell in column] for column in columns]
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in cut]
    first, last = _ends_that_fit([len(column[0]) + 1 for column in padded], _WIDTH - margin - 7)
    if first + last < len(padded):
        padded = [*padded[:first], ["…"] * len(rows), *padded[len(padded) - last :]]
    return [
        f"  {line:>{margin}}: {'|'.join(cells)}".rstrip()
        for line, cells in zip(rows, zip(*padded, strict=True), strict=True)
    ]


def _counts(opened: Opened, options: Options) -> list[str]:
    """Below the header, if one was found."""
    if table := opened.table:
        names, columns = table.header, list(table.body.T)
    else:
        columns = list(zip_longest(*_filled_rows(opened, options).values(), fillvalue=""))
        names = [""] * len(columns)
    counts = [
        f"{_shortened(name, 2 * _CELL_WIDTH) or f'column {at}'} ({len(set(column) - {''})})"
        for at, (name, column) in enumerate(zip(names, columns, strict=True), 1)
    ]
    room = _MOST_COUNT_LINES * (_WIDTH - 2 * _CELL_WIDTH)
    first, last = _ends_that_fit([len(count) + 2 for count in counts], room)
    if (hidden := len(counts) - first - last) > 0:
        counts = [*counts[:first], f"… {hidden:,} more …", *counts[len(counts) - last :]]
    # No-break spaces keep a name and its count on one line.
    text = ", ".join(count.replace(" ", "\xa0") for count in counts)
    lines = textwrap.wrap(text, _WIDTH - 2, break_on_hyphens=False)
    return ["  " + line.replace("\xa0", " ") for line in lines]


def _ends_that_fit(widths: list[int], room: int) -> tuple[int, int]:
    """How many items to show from the start, and from the end, where measurements often stand."""
    first = last = 0
    while first + last < len(widths):
        from_end = 2 * last + 1 < first
        if (room := room - widths[-1 - last if from_end else first]) < 0:
            break
        first, last = first + (not from_end), last + from_end
    return first, last


def _shortened(text: str, most: int) -> str:
    """On one line, and with nothing that a terminal would act on."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[: most + 1])
    return text if len(text) <= most else text[: most - 1] + "…"
