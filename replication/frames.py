"""Results as CSV."""

from __future__ import annotations

from io import StringIO
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def frame_text(frame: pd.DataFrame) -> str:
    return frame.to_csv(index=False, float_format="%.10g", lineterminator="\n")


def read_frame(source: Path | StringIO) -> pd.DataFrame:
    import pandas as pd  # Late, since most steps need only a folder's settings.

    labels = dict.fromkeys(("table", "sizes", "sizes_used"), str)
    return pd.read_csv(source, dtype=labels, keep_default_na=False, na_values=[""])
