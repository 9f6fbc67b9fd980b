"""The size of the default tests, on groups drawn at random from one set of real curves.

./run python -m benchmarks.sizes FILE...

Each file has a curve in each row, and no groups.
"""

import sys
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import l2_test, read_curves, rejection_rates, sup_test

REPLICATIONS, RESAMPLES = 4000, 199
DESIGNS = [(10, 10), (25, 25), (8, 8, 8)]
TESTS: dict[str, Any] = {"sup_test": sup_test, "l2_test": l2_test}


def random_groups(
    rng: np.random.Generator, curves: np.ndarray, sizes: tuple[int, ...]
) -> list[np.ndarray]:
    return np.split(rng.choice(curves, sum(sizes), replace=False), np.cumsum(sizes)[:-1])


def main(*files: str) -> None:
    if not files:
        sys.exit(__doc__)
    rates = {}
    for file in files:
        curves = read_curves(file, group=False, layout="rows").values
        for sizes in DESIGNS:
            draw = partial(random_groups, curves=curves, sizes=sizes)
            rates[Path(file).stem, str(sizes)] = rejection_rates(
                draw, REPLICATIONS, tests=TESTS, n_resamples=RESAMPLES, rng=0
            )
    print((100 * pd.DataFrame(rates).T).round(1).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
