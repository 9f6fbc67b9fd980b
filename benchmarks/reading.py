"""`read_curves` against pandas.read_csv, on clean files of a million values."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from ecfpaper import read_curves

from .speed import seconds

# The growth of a new process's peak, once the packages have been loaded.
_MEMORY = """
import resource, sys, ecfpaper
ecfpaper.read_curves("data/example.csv")
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
ecfpaper.read_curves(sys.argv[1])
growth = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
print(growth * (1 if sys.platform == "darwin" else 1024))
"""


def main() -> None:
    values = np.random.default_rng(0).normal(size=(2500, 400)).round(4)
    groups = np.repeat(["control", "treated"], 1250)
    ids = [f"{group}{row}" for row, group in enumerate(groups)]
    rows = pd.concat([pd.DataFrame({"id": ids, "group": groups}), pd.DataFrame(values)], axis=1)
    layouts = {
        "a row per curve": rows,
        "a column per curve": pd.DataFrame(values.T, columns=ids).reset_index(names="time"),
        "a row per observation": rows.melt(["id", "group"], var_name="time"),
    }
    print("\nread_curves, against pandas.read_csv")
    with tempfile.TemporaryDirectory() as folder:
        for name, frame in layouts.items():
            frame.to_csv(path := Path(folder, "curves.csv"), index=False)
            ours, theirs = (
                min(seconds(read, path) for _ in range(3)) for read in (read_curves, pd.read_csv)
            )
            # A process inherits its parent's peak, and so is started by a small one.
            command = ["sh", "-c", '"$@"; exit', "sh", sys.executable, "-c", _MEMORY, str(path)]
            memory, size = int(subprocess.check_output(command)), path.stat().st_size
            print(
                f"{name}, {size / 1e6:.0f} MB: {ours:.2f} s, {ours / theirs:.1f} times as long; "
                f"memory {memory / size:.1f} times the file's size"
            )
