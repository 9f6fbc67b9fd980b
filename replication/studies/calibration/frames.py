"""The study that the authors gave up: the parametric bootstrap beside the other two."""

from itertools import groupby

import pandas as pd

from ecfpaper import Design

from .. import Settings
from ..cells import Cell, label_of
from ..montecarlo import share_error
from ..settings import study_replications
from ..tasks import Job, Results, pack

FRAMES = ("calibration",)
METHODS = ("permutation", "bootstrap", "parametric")
SCORES = {"gaussian": "Gaussian", "t4": "t₄"}
RHO = 0.3
# The second of the four alternatives that Tables 1 and 2 have at this rho.
_OMEGAS = {
    "gaussian": {(20, 30, 30): 1.2, (30, 40, 50): 0.9, (80, 70, 100): 0.5},
    "t4": {(20, 30, 30): 2.0, (30, 40, 50): 1.2, (80, 70, 100): 0.8},
}
# Bradley's liberal criterion: a size of up to 1.5 times the level is tolerable.
TOLERABLE = 1.5


def _cells(settings: Settings) -> list[Cell]:
    scale = (
        study_replications(settings),
        settings["resamples"],
        settings["alpha"],
        settings["seed"],
    )
    return [
        Cell(
            "calibration",
            label_of(sizes),
            Design(sizes, RHO, omega, "shift", scores, settings["q"], settings["study_points"]),
            method,
            *scale,
        )
        for scores, omegas in _OMEGAS.items()
        for sizes, alternative in omegas.items()
        for omega in (0, alternative)
        for method in METHODS
    ]


def jobs(settings: Settings) -> list[Job]:
    return [
        job
        for scores, cells in groupby(_cells(settings), lambda cell: cell.design.scores)
        for job in pack(
            f"calibrations, {scores} scores",
            [task for cell in cells for task in cell.tasks()],
            settings["job_size"],
        )
    ]


def collect(settings: Settings, results: Results) -> dict[str, pd.DataFrame]:
    frame = pd.DataFrame(
        {
            "scores": cell.design.scores,
            "sizes": cell.sizes,
            "omega": cell.design.omega,
            "method": cell.sup_method,
            "rate": cell.percentages(results)["t_max"],
            "replications": cell.replications,
        }
        for cell in _cells(settings)
    )
    return {
        "calibration": frame.assign(
            error=100 * share_error(frame["rate"] / 100, frame["replications"])
        )
    }


def scale(settings: Settings) -> str:
    return (
        f"Each cell has {study_replications(settings):,} replications of {settings['resamples']:,} "
        f"resamples, on a grid of {settings['study_points']} points."
    )


def findings(frame: pd.DataFrame, alpha: float) -> list[str]:
    """For each law of the scores: the sizes, and the most powerful method that holds its level."""
    sentences = []
    for scores, rows in frame.groupby("scores", sort=False):
        sizes = rows[rows["omega"] == 0].groupby("method", sort=False)["rate"].agg(["min", "max"])
        power = rows[rows["omega"] != 0].groupby("method", sort=False)["rate"].mean()
        ranges = ", ".join(
            f"{method} {low:.1f}–{high:.1f}%" for method, low, high in sizes.itertuples()
        )
        sentences.append(f"With {SCORES[scores]} scores the sizes are: {ranges}.")
        valid = power[sizes["max"] <= 100 * TOLERABLE * alpha]
        bound = f"{100 * TOLERABLE * alpha:g}%"
        if valid.empty:
            sentences.append(f"No method stays within {bound} at these replications.")
        else:
            powers = ", ".join(
                f"{method} {rate:.0f}%"
                for method, rate in valid.sort_values(ascending=False).items()
            )
            sentences.append(f"Those that stay within {bound} have a mean power of: {powers}.")
    return sentences


ADVICE = (
    "Use the permutation by default: it needs no assumption on the tails, at the price of "
    "rejecting somewhat too often in small groups. Use the bootstrap when a false rejection "
    "costs more than lost power, or when groups are small and may be heavy-tailed. Use the "
    "parametric bootstrap only for curves known to be Gaussian, because (2.14) takes the fourth "
    "moments from that assumption; for such curves the library's rotation test is exact "
    "at any size."
)
