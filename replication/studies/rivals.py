"""T_max beside other statistics, on the same data sets and the same resamples."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ecfpaper import Design, covariance_test, l2_test, statistics, sup_test

from .. import Settings, datasets
from ..engine import rejects
from ..montecarlo import as_rate, generator, resamples_for
from ..settings import study_replications
from . import Task, result

if TYPE_CHECKING:
    from ..run import Run

# Few points keep the plain statistics quick.
MODEL: dict[str, Any] = {"sizes": (20, 30, 30), "q": 7, "points": 14}
QUIET_POINTS, QUIET_SPREAD = 3, 0.1
# A reader's own statistic meets T_max on at most this many data sets of each case.
TRIAL_DATA_SETS = 100
# The arguments of Design, and a factor on the last group in a `quiet` stretch or `throughout`.
CASES: dict[str, dict[str, Any]] = {
    "Equal, Gaussian": {"rho": 0.3, "omega": 0},
    "Equal, t₄": {"rho": 0.3, "omega": 0, "scores": "t4"},
    "Table 1, ρ = 0.1": {"rho": 0.1, "omega": 2},
    "Table 1, ρ = 0.5": {"rho": 0.5, "omega": 0.8},
    "Table 2, ρ = 0.1": {"rho": 0.1, "omega": 3, "scores": "t4"},
    "Table 2, ρ = 0.5": {"rho": 0.5, "omega": 1.5, "scores": "t4"},
    "Table 3, ρ = 0.1": {"rho": 0.1, "omega": 0.15, "scheme": "bump"},
    "Table 3, ρ = 0.5": {"rho": 0.5, "omega": 0.2, "scheme": "bump"},
    "Quiet stretch": {"rho": 0.5, "omega": 0, "quiet": 2},
    "Equal, groups of five": {"rho": 0.3, "omega": 0, "sizes": (5, 5, 5)},
    "Groups of five, one doubled": {"rho": 0.3, "omega": 0, "sizes": (5, 5, 5), "throughout": 2},
}
Test = Callable[..., Any]
# Add a line for a test of your own: anything that `rejection_rates` takes among its `tests`.
TESTS: dict[str, Test] = {
    "T_max": partial(sup_test, method="robust"),
    "L²": partial(l2_test, method="robust"),
    "F_max": partial(covariance_test, statistic=statistics.f_max),
    "square root": partial(covariance_test, statistic=statistics.square_root),
    "Procrustes": partial(covariance_test, statistic=statistics.procrustes),
    "dispersion": partial(covariance_test, statistic=statistics.dispersion),
}


def is_null(case: str) -> bool:
    return CASES[case]["omega"] == 0 and CASES[case].keys().isdisjoint(["quiet", "throughout"])


def data_sets(case: str, count: int, seed: int) -> Iterator[tuple[list[np.ndarray], int]]:
    """Each data set, and the seed of its resamples."""
    arguments, rng = MODEL | CASES[case], generator(seed, "rivals", case)
    quiet, throughout = arguments.pop("quiet", None), arguments.pop("throughout", 1)
    design = Design(**arguments)
    for _ in range(count):
        groups = design.sample(rng)
        groups[-1] *= throughout
        if quiet:
            for group, spread in zip(groups, (1, 1, quiet), strict=True):
                group[:, :QUIET_POINTS] *= QUIET_SPREAD * spread
        yield groups, int(rng.integers(2**63))


def decisions(
    test: Test, case: str, replications: int, resamples: int, alpha: float, seed: int
) -> list[bool]:
    drawn = data_sets(case, replications, seed)
    return [
        rejects(test, groups, resamples, alpha, np.random.default_rng(own)) for groups, own in drawn
    ]


def t_max_decisions(
    case: str, replications: int, resamples: int, alpha: float, seed: int
) -> list[bool]:
    return decisions(TESTS["T_max"], case, replications, resamples, alpha, seed)


def all_decisions(groups: list[np.ndarray], resamples: int, alpha: float, seed: int) -> list[bool]:
    """Whether each of TESTS rejects, on the same resamples."""
    rng = partial(np.random.default_rng, seed)
    return [rejects(test, groups, resamples, alpha, rng()) for test in TESTS.values()]


def compete(
    case: str, replications: int, resamples: int, alpha: float, seed: int
) -> dict[str, list[int]]:
    """For each statistic, how often it rejects together with each of them, itself included."""
    drawn = data_sets(case, replications, seed)
    rejected = np.array([all_decisions(one, resamples, alpha, own) for one, own in drawn], int)
    return dict(zip(TESTS, (rejected.T @ rejected).tolist(), strict=True))


def pvalues(data: str, resamples: int, seed: int) -> dict[str, float]:
    curves, rng = datasets.load(data), partial(generator, seed, "rivals", data)
    # As in the contest, a test gets one array for each group.
    groups = [curves.select(name).values for name in dict.fromkeys(np.asarray(curves.groups))]
    found = {name: test(*groups, n_resamples=resamples, rng=rng()) for name, test in TESTS.items()}
    return {name: float(getattr(result, "pvalue", result)) for name, result in found.items()}


def scale(settings: Settings) -> dict[str, Any]:
    """The distances are slow, so there are only 59 resamples at the 5% level."""
    draws, resamples = study_replications(settings, 2), resamples_for(3, settings["alpha"])
    common = {key: settings[key] for key in ("alpha", "seed")}
    return common | {"replications": draws, "resamples": resamples}


@result
def rivals(run: Run) -> pd.DataFrame:
    """`behind` is the gap to the case's best statistic, with the error of a paired difference."""
    common, rows = scale(run.settings), []
    draws, seconds = common["replications"], 2e-4 * common["replications"] * common["resamples"]
    contests = run.compute(Task(compete, common | {"case": case}, seconds) for case in CASES)
    for case, contest in zip(CASES, contests, strict=True):
        together = np.array([contest[name] for name in TESTS])
        counts = np.diag(together)
        best = int(counts.argmax())
        gaps = (counts[best] - counts) / draws
        disagreeing = (counts[best] + counts - 2 * together[best]) / draws
        errors = np.sqrt((disagreeing - gaps**2) / draws)
        for name, count, gap, error in zip(TESTS, counts, gaps, errors, strict=True):
            row = {"case": case, "statistic": name, **as_rate(count, draws)}
            rows.append(row | {"behind": 100 * gap, "behind_error": 100 * error})
    return pd.DataFrame(rows)


def trial_scale(settings: Settings) -> dict[str, Any]:
    common = scale(settings)
    return common | {"replications": min(common["replications"], TRIAL_DATA_SETS)}


@result(committed=False)
def rivals_trial(run: Run) -> pd.DataFrame:
    """T_max's decisions, with a column for each case and a row for each data set."""
    common = trial_scale(run.settings)
    seconds = 3e-5 * common["replications"] * common["resamples"]
    decided = run.compute(Task(t_max_decisions, common | {"case": case}, seconds) for case in CASES)
    return pd.DataFrame(dict(zip(CASES, decided, strict=True)))


@result
def rivals_on_data(run: Run) -> pd.DataFrame:
    resamples = max(run.settings["real_resamples"] // 10, scale(run.settings)["resamples"])
    common = {"resamples": resamples, "seed": run.settings["seed"]}
    examples = [data for data in datasets.TITLES if run.settings["nox"] or data != "nox"]
    found = run.compute(Task(pvalues, common | {"data": one}, 3e-3 * resamples) for one in examples)
    return pd.DataFrame(
        {"data": data, "statistic": name, "pvalue": p, "resamples": resamples}
        for data, by_name in zip(examples, found, strict=True)
        for name, p in by_name.items()
    )
