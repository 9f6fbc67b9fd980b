"""The resampled tests' power under other sizes, against the published power."""

from itertools import permutations

import pandas as pd

from ecfpaper import Design

from .. import Settings, published
from ..cell import Cell, label_of, rates_of
from ..montecarlo import root_mean_square
from ..settings import study_replications
from ..settings.recipes import PRINTED_MIDDLE_SIZES
from . import Run, result

STEP = 5
# The second alternative of each ρ, where the power is near a half: table, ρ and ω.
CELLS = [
    *(("1", rho, omega) for rho, omega in [(0.1, 1.6), (0.3, 0.9), (0.5, 0.6)]),
    *(("2", rho, omega) for rho, omega in [(0.1, 2.2), (0.3, 1.2), (0.5, 0.9)]),
]
SCORES = {"1": "gaussian", "2": "t4"}
TESTS = ["t_max", "l2_permutation"]


def candidates(fitted: list[int]) -> list[tuple[int, ...]]:
    """The printed sizes, the fitted ones in every order, and those a step away in one group."""
    near = [
        (*fitted[:group], fitted[group] + step, *fitted[group + 1 :])
        for group in range(3)
        for step in (-STEP, STEP)
    ]
    every = dict.fromkeys([tuple(PRINTED_MIDDLE_SIZES), *permutations(fitted), *near])
    return [sizes for sizes in every if min(sizes) > 1]


def _cells(settings: Settings, sizes: tuple[int, ...]) -> list[Cell]:
    scale = (study_replications(settings, 2), 500, 0.05, settings["seed"])
    designs = (Design(sizes, rho, omega, scores=SCORES[table]) for table, rho, omega in CELLS)
    return [Cell(design, "permutation", *scale) for design in designs]


def published_powers() -> pd.DataFrame:
    column = published.simulations().query("sizes == '30 40 50'")
    return column.set_index(["table", "rho", "omega"]).loc[CELLS, TESTS] / 100


@result
def size_search(run: Run) -> pd.DataFrame:
    settings, tried = run.settings, candidates(run.settings["fitted_sizes"])
    cells = [cell for sizes in tried for cell in _cells(settings, sizes)]
    found = dict(zip(cells, rates_of(run, cells), strict=True))
    draws, theirs, rows = study_replications(settings, 2), published_powers(), []
    for sizes in tried:
        rates = [found[cell] for cell in _cells(settings, sizes)]
        z = published.z_score(pd.DataFrame(rates, theirs.index)[TESTS] / 100, draws, theirs)
        rows.append((label_of(sizes), *(root_mean_square(z[test]) for test in TESTS), draws))
    frame = pd.DataFrame(rows, columns=["sizes", *TESTS, "replications"])
    return frame.iloc[frame[TESTS].max(axis=1).argsort(kind="stable")]


def largest_misfit() -> float:
    """Of the root mean square of z, whose squares sum to a χ² variable at the true sizes."""
    from scipy.stats import chi2  # Late, since every step imports this module.

    return float(chi2.ppf(0.99, len(CELLS)) / len(CELLS)) ** 0.5


def fits(search: pd.DataFrame) -> pd.Series:
    return search[TESTS].max(axis=1) <= largest_misfit()
