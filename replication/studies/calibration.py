"""The parametric bootstrap beside the other two calibrations, on the same data sets."""

import pandas as pd

from ecfpaper import Design

from .. import Settings
from ..cell import Cell, label_of, rates_of
from ..montecarlo import share_error
from ..settings import study_replications
from . import Run, result

METHODS = ("permutation", "bootstrap", "parametric")
RHO = 0.3
# The second of the four alternatives that Tables 1 and 2 have at this rho.
# The very unequal groups are ours, and have the omega of the smallest.
_OMEGAS = {
    "gaussian": {(20, 30, 30): 1.2, (30, 40, 50): 0.9, (80, 70, 100): 0.5, (10, 20, 90): 1.2},
    "t4": {(20, 30, 30): 2.0, (30, 40, 50): 1.2, (80, 70, 100): 0.8, (10, 20, 90): 2.0},
}


def _cells(settings: Settings) -> list[Cell]:
    scale = settings | {"replications": study_replications(settings)}
    grid = settings["q"], settings["study_points"]
    return [
        Cell.of(Design(sizes, RHO, omega, "shift", scores, *grid), method, scale, label_of(sizes))
        for scores, omegas in _OMEGAS.items()
        for sizes, alternative in omegas.items()
        for omega in (0, alternative)
        for method in METHODS
    ]


@result
def calibration(run: Run) -> pd.DataFrame:
    cells = _cells(run.settings)
    frame = pd.DataFrame(
        {"scores": cell.design.scores, "sizes": cell.sizes, "omega": cell.design.omega}
        | {"method": cell.sup_method, "rate": rates["t_max"]}
        for cell, rates in zip(cells, rates_of(run, cells), strict=True)
    ).assign(replications=study_replications(run.settings))
    frame["error"] = 100 * share_error(frame["rate"] / 100, frame["replications"])
    return frame
