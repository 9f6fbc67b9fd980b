"""Results as CSV."""

from io import StringIO
from pathlib import Path

import pandas as pd


def frame_text(frame: pd.DataFrame) -> str:
    return frame.to_csv(index=False, float_format="%.10g", lineterminator="\n")


def read_frame(source: Path | StringIO) -> pd.DataFrame:
    labels = dict.fromkeys(("table", "sizes", "sizes_used"), str)
    return pd.read_csv(source, dtype=labels, keep_default_na=False, na_values=[""])
