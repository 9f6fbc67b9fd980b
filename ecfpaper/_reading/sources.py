"""From what the user passed to the cells of one table, or of one for each group."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from .cells import Cells, frame_cells, text_cells
from .options import Options
from .workbook import choose_sheets, read_sheets

MAX_BYTES = 200_000_000
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Each other format: its suffixes, how it starts, and what loads it.
_OTHERS = {
    "a MATLAB 7.3 or HDF5 file": ("h5 hdf5", rb"MATLAB 7\.3|\x89HDF", "h5py.File({!r})"),
    "a MATLAB file": ("mat", rb"MATLAB ", "scipy.io.loadmat({!r})"),
    "a NumPy file": ("npy npz", rb"\x93NUMPY|PK.{28}\w+\.npy", "numpy.load({!r})"),
    "an R data file": ("rda rdata", rb"RD[XA]\d", "rdata.read_rda({!r})"),
    "an R object": ("rds", rb"X\n\0", "rdata.read_rds({!r})"),
    "a Parquet file": ("parquet", rb"PAR1", "pandas.read_parquet({!r})"),
    "an SPSS file": ("sav", rb"\$FL[23]", "pandas.read_spss({!r})"),
    "a Stata file": ("dta", rb"<stata_dta>", "pandas.read_stata({!r})"),
    "a compressed file": ("gz bz2 xz zip", rb"\x1f\x8b|BZh\d1AY", "pandas.read_csv({!r})"),
}


class Source:
    """A file or a DataFrame."""

    def __init__(self, given: Any) -> None:
        self.given = given
        self.name = "the DataFrame" if isinstance(given, pd.DataFrame) else Path(given).name

    def tables(self, options: Options) -> dict[str, Cells]:
        """The chosen sheets by name, or else the only table."""
        if isinstance(loaded := self._load(options), dict):
            return choose_sheets(loaded, options.sheet)
        if options.sheet is not None:
            raise ValueError("sheet= applies to Excel workbooks only")
        return {"": loaded}

    def _load(self, options: Options) -> Cells | dict[str, Cells]:
        if isinstance(self.given, pd.DataFrame):
            return frame_cells(self.given)
        if not (path := Path(self.given).expanduser()).exists():
            raise FileNotFoundError(f"there is no file {str(path)!r}")
        if path.is_dir():
            raise ValueError("this is a folder, not a file")
        if (size := path.stat().st_size) > MAX_BYTES:
            raise ValueError(f"{size / 1e6:,.0f} MB is past the limit of {MAX_BYTES // 10**6} MB")
        _refuse_other_formats(path, content := path.read_bytes())
        if content.startswith(_WORKBOOKS):
            return read_sheets(content)
        return text_cells(content, options.encoding, options.skip)


def _refuse_other_formats(path: Path, content: bytes) -> None:
    if not re.search(rb"[\0-\x08]", content[:2000].rstrip(b"\0")):
        return  # Text, whatever it is called.
    for kind, (suffixes, start, line) in _OTHERS.items():
        if path.suffix[1:].lower() in suffixes.split() or re.match(start, content, re.DOTALL):
            raise ValueError(
                f"this is {kind}, not CSV or Excel. In Python, {line.format(str(path))} loads it. "
                "Then give a DataFrame to read_curves or arrays to the tests, or save it as CSV"
            )
