"""`read_curves`, whose work is done by the other modules here."""

from typing import Any

from .._samples.curves import Curves
from .options import Options


def read_curves(
    path: Any,
    group: str | int | bool | None = None,
    *,
    subject: str | int | bool | None = None,
    layout: str | None = None,
    header: bool = True,
    skip: Any = (),
    columns: Any = None,
    curve: Any = None,
    time: str | int | None = None,
    value: str | int | None = None,
    ignore: Any = (),
    exclude: Any = (),
    sheet: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    missing: Any = None,
    reconstruct: bool = False,
    bandwidth: float | None = None,
) -> Curves:
    """Read labelled curves from a CSV, TSV or Excel file, or from a DataFrame.

    A file is read unaided only if every line and column is accounted for, in just one way.
    Otherwise a ValueError gives the cause, shows the first lines, and lists the arguments.
    A column goes by its header, whatever the case and spacing, or by its place, as "column 2".

    Parameters
    ----------
    path
        The file, of at most 200 MB; a list of files, each of one group; or a DataFrame.
    group
        The column that holds the groups, or False if the file has none. With a column per curve
        it is a line, by the name in its corner or as "line 2".
    subject
        The column (or row) that says whose curve each is, if a subject gives several. Without
        it, ids that repeat are refused; False says that they mean nothing.
    layout
        "rows" for a row per curve, "columns" for a column per curve, or "long" for a row
        per observation.
    header
        False if the file has none. Its columns are then called 1, 2, 3, ...
    skip
        Lines to leave out, counted from 1 as in the messages. "6-300" is a range.
    columns
        The columns that hold the curves: a name, a pattern such as "p*", or a list of them.
    curve, time, value
        The columns that name the curve, give the grid point and hold the measurement.
        `curve` may list several, such as ["subject", "trial"].
    ignore
        Columns to leave out. A name covers all the columns that bear it.
    exclude
        Curves to leave out, by name. Join the parts of a name by "/", as in "s1/2", and put
        the group first if the name recurs in several. "line 6" and "column 3" work too.
    sheet
        A workbook's sheet, by name or counted from 0. With "*" or a list, each is one group.
        Text such as "1" is a name first, and a position only if no sheet has that name.
    encoding
        By default UTF-8, marked UTF-16 or, failing those, Windows-1252.
    decimal
        The decimal mark, "." or ",".
    dayfirst
        Whether 01/02/2024 is 1 February.
    missing
        Numbers that stand for a missing value, such as [-999]. Without it, a value that looks
        like such a code is refused; [] says that all values are data.
    reconstruct
        Whether to smooth every curve onto a common grid, by local linear regression.
        Missing values, and curves observed at different times, need this.
    bandwidth
        That smoother's bandwidth, in grid units (days, for dates).

    Returns
    -------
    Curves

    Examples
    --------
    >>> curves = read_curves("data/example.csv")
    >>> curves.values.shape, sorted(set(curves.groups))
    ((90, 25), ['control', 'high dose', 'low dose'])
    """
    arguments = dict(locals())
    from .pipeline import read  # Late, since it loads pandas.

    return read(arguments.pop("path"), Options(**arguments))
