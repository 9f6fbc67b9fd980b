"""Write example.csv: simulated hourly readings, of which one group varies more at night."""

from pathlib import Path

import numpy as np
import pandas as pd

from ecfpaper import Design

rng = np.random.default_rng(0)
hours = np.arange(25)
values = np.vstack(Design((30, 30, 30), rho=0.5, omega=0, scheme="bump", points=25).sample(rng))
values[60:] += 3 * rng.standard_normal((30, 1)) * np.exp(-(((hours - 3) / 3) ** 2))
table = pd.DataFrame((20 + 4 * np.sin(np.pi * hours / 24) + values).round(2), columns=hours)
table.insert(0, "group", np.repeat(["control", "low dose", "high dose"], 30))
table.insert(0, "id", [f"S{number:02}" for number in range(1, 91)])
table.to_csv(Path(__file__).with_name("example.csv"), index=False, lineterminator="\n")
