"""What a refusal costs, against one reading of the same file."""

import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import read_curves

from .speed import seconds


def _refuse(path: Path) -> None:
    with suppress(ValueError):
        read_curves(path)
        raise AssertionError(f"{path.name} was not refused")


def main() -> None:
    rng = np.random.default_rng(0)
    wide = pd.DataFrame(rng.normal(size=(1500, 400)).round(4))
    wide = wide.assign(id=[f"c{row}" for row in wide.index], group=["a", "b"] * 750)
    long = wide[:400].melt(["id", "group"], var_name="time", value_name="force")
    with_gap = wide.copy()
    with_gap.iloc[-1, 399] = np.nan
    cases: dict[str, tuple[pd.DataFrame, dict[str, Any]]] = {
        "a gap in the last cell": (with_gap, {"exclude": "c1499"}),
        "a stray column": (wide.assign(mass=rng.random(len(wide))), {"ignore": "mass"}),
        "two measures": (long.assign(angle=rng.random(len(long))), {"value": "force"}),
    }
    print("\nA refusal, against the reading that settles it")
    with tempfile.TemporaryDirectory() as folder:
        for name, (frame, settled) in cases.items():
            frame.to_csv(path := Path(folder, "curves.csv"), index=False)
            reading, refusal = seconds(read_curves, path, **settled), seconds(_refuse, path)
            print(
                f"{name}, {path.stat().st_size / 1e6:.1f} MB: {refusal / reading:.2f} times the "
                f"reading's {reading:.2f} s"
            )
