"""Read curves from a file: cells, then a table, then a layout, then a common grid."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._samples.curves import Curves
from .options import Options


def read_curves(
    path: str | os.PathLike[str],
    group: str | bool | None = None,
    *,
    subject: str | bool | None = None,
    layout: str | None = None,
    curve: str | None = None,
    time: str | None = None,
    value: str | None = None,
    ignore: Any = (),
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    reconstruct: bool = False,
    bandwidth: float | None = None,
) -> Curves:
    """Read labelled curves from a CSV, TSV or Excel file.

    Whatever is plain from the file is found unaided. Otherwise a ValueError names the
    argument that settles it. Headers are matched whatever their case and spacing.

    Parameters
    ----------
    path
        The file, of at most 200 MB.
    group
        The column that holds the groups (the row, with a column per curve), or False if
        the file has none.
    subject
        The column (or row) that says whose curve each is, if a subject gives several. Without
        it, ids that repeat raise a RepeatedIdWarning; False says that they mean nothing.
    layout
        "rows" for a row per curve, "columns" for a column per curve, or "long" for a row
        per observation.
    curve, time, value
        The columns that name the curve, give the grid point and hold the measurement.
    ignore
        Columns to leave out.
    sheet
        A workbook's sheet, by name or counted from 0.
    encoding
        By default UTF-8, UTF-16 or, failing those, Windows-1252.
    decimal
        The decimal mark, "." or ",".
    dayfirst
        Whether 01/02/2024 is 1 February.
    reconstruct
        Whether to smooth every curve onto a common grid with scikit-fda's local linear
        smoother. Missing values, and curves observed at different times, need this.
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
    from .assemble import assemble
    from .layouts import observations_in
    from .subjects import subjects_of
    from .table import read_table

    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file, not {type(path).__name__}")
    options = Options(
        group=group,
        subject=subject,
        layout=layout,
        curve=curve,
        time=time,
        value=value,
        ignore=ignore,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        dayfirst=dayfirst,
        reconstruct=reconstruct,
        bandwidth=bandwidth,
    )
    file = Path(path).expanduser()
    try:
        seen = observations_in(read_table(file, options), options)
        curves, subjects = assemble(seen, options), subjects_of(seen, options)
        return replace(
            curves, notes=tuple(seen.notes), subjects=subjects, axis_names=seen.axis_names
        )
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
