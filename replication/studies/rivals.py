"""T_max beside other statistics, on the same data sets and the same resamples."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ecfpaper import Design, covariance_test, l2_test, statistics, sup_test

from .. import Settings, datasets
from ..decisions import sup_rejects
from ..engine import Resampling, aligned_curves, exceedance_limit, gather, principal_axes
from ..montecarlo import as_rate, resamples_for
from ..settings import study_replications
from ..store.tasks import Job, Task, generator
from . import Result

if TYPE_CHECKING:
    from ..run import Run

SIZES = (20, 30, 30)
# Few points keep the plain statistics quick.
MODEL: dict[str, Any] = {"q": 7, "points": 14}
QUIET_POINTS, QUIET_SPREAD = 3, 0.1
# A reader's own statistic meets T_max on at most this many data sets of each case.
TRIAL_DATA_SETS = 100
# The arguments of Design, or the last group's spread in a quiet stretch.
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
}
Test = Callable[..., Any]
# The first two have fast paths, whose p-values are those of covariance_test.
TESTS: dict[str, Test] = {
    "T_max": partial(sup_test, method="robust"),
    "L²": partial(l2_test, method="robust"),
    "F_max": partial(covariance_test, statistic=statistics.f_max),
    "square root": partial(covariance_test, statistic=statistics.square_root),
    "Procrustes": partial(covariance_test, statistic=statistics.procrustes),
}


def data_sets(case: str, count: int, seed: int) -> Iterator[tuple[list[np.ndarray], int]]:
    """Each data set, and the seed of its resamples."""
    arguments, rng = dict(CASES[case]), generator(seed, "rivals", case)
    quiet = arguments.pop("quiet", None)
    design = Design(SIZES, **arguments, **MODEL)
    for _ in range(count):
        groups = design.sample(rng)
        if quiet:
            for group, spread in zip(groups, (1, 1, quiet), strict=True):
                group[:, :QUIET_POINTS] *= QUIET_SPREAD * spread
        yield groups, int(rng.integers(2**63))


def rejects(test: Test, groups: list[np.ndarray], resamples: int, alpha: float, seed: int) -> bool:
    """Whether the p-value is at most alpha. Resampling stops once it is sure to be above."""
    rng, allowed = np.random.default_rng(seed), exceedance_limit(alpha, resamples)
    while resamples and allowed > 0:
        count = min(resamples, max(4 * allowed, 10))
        allowed -= round(test(*groups, n_resamples=count, rng=rng).pvalue * (count + 1)) - 1
        resamples -= count
    return allowed > 0


def decisions(
    test: Test, case: str, replications: int, resamples: int, alpha: float, seed: int
) -> list[bool]:
    drawn = data_sets(case, replications, seed)
    return [rejects(test, groups, resamples, alpha, own) for groups, own in drawn]


def t_max_decisions(
    case: str, replications: int, resamples: int, alpha: float, seed: int
) -> list[bool]:
    """The same for T_max, by its fast path."""
    return [
        sup_rejects(gather(groups, None, None), "robust", Resampling(resamples, own, False), alpha)
        for groups, own in data_sets(case, replications, seed)
    ]


def all_five(groups: list[np.ndarray]) -> np.ndarray:
    """The statistics of TESTS for many sets of residuals at once: each group is sets x n x points.

    It is much faster than `covariance_test`, and a test holds it to the same decisions.
    """
    free = np.array([group.shape[1] - 1 for group in groups])
    covariances = np.array([v.swapaxes(1, 2) @ v / m for v, m in zip(groups, free, strict=True)])
    pooled = np.average(covariances, axis=0, weights=free)
    ssb = np.tensordot(free, (covariances - pooled) ** 2, axes=1)
    sse = sum((v**2).swapaxes(1, 2) @ v**2 for v in groups) - np.tensordot(
        free - 1, covariances**2, axes=1
    )
    f_ratios = ssb / sse * free.sum() / (len(groups) - 1)

    # The distances are the same in the fewer coordinates that span all the sets.
    span = principal_axes(pooled.sum(axis=0), tolerance=1e-13)[1]
    variances, axes = np.linalg.eigh(span @ covariances @ span.T)
    roots = axes * np.sqrt(variances.clip(0))[..., None, :] @ axes.swapaxes(2, 3)
    square_root = procrustes = np.zeros(len(ssb))
    for i, j in combinations(range(len(groups)), 2):
        weight, traces = free[i] * free[j] / free.sum(), (variances[i] + variances[j]).sum(axis=1)
        overlap = np.linalg.svd(roots[i] @ roots[j], compute_uv=False).sum(axis=1)
        square_root = square_root + weight * np.sum((roots[i] - roots[j]) ** 2, axis=(1, 2))
        procrustes = procrustes + weight * (traces - 2 * overlap)
    t_max, l2, f_max = ssb.max(axis=(1, 2)), ssb.mean(axis=(1, 2)), f_ratios.max(axis=(1, 2))
    return np.array([t_max, l2, f_max, square_root, procrustes])


def all_decisions(groups: list[np.ndarray], resamples: int, alpha: float, seed: int) -> np.ndarray:
    """Whether each of the five rejects, by the robust calibration."""
    samples = gather(groups, None, None)
    deals = samples.blocks.deal(resamples, np.random.default_rng(seed))
    aligned = aligned_curves(samples, np.vstack(groups))
    # The first set is the observed one, to whose total variance the others are scaled.
    rows = np.vstack([np.arange(len(aligned)), np.argsort(deals, axis=1, kind="stable")])
    dealt = np.split(aligned[rows], np.cumsum(SIZES)[:-1], axis=1)
    dealt = [group - group.mean(axis=1, keepdims=True) for group in dealt]
    totals = np.sum([np.sum(group**2, axis=(1, 2)) for group in dealt], axis=0)
    values = all_five([group * np.sqrt(totals[0] / totals)[:, None, None] for group in dealt])
    return np.sum(values[:, 1:] >= values[:, :1], axis=1) < exceedance_limit(alpha, resamples)


def compete(
    case: str, replications: int, resamples: int, alpha: float, seed: int
) -> dict[str, list[int]]:
    """For each statistic, how often it rejects together with each of them, itself included."""
    drawn = data_sets(case, replications, seed)
    rejected = np.array([all_decisions(one, resamples, alpha, own) for one, own in drawn], int)
    return dict(zip(TESTS, (rejected.T @ rejected).tolist(), strict=True))


def pvalues(data: str, resamples: int, seed: int) -> dict[str, float]:
    curves, rng = datasets.load(data), partial(generator, seed, "rivals", data)
    return {
        name: test(curves, n_resamples=resamples, rng=rng()).pvalue for name, test in TESTS.items()
    }


def scale(settings: Settings) -> dict[str, Any]:
    """The distances are slow, so there are only 59 resamples at the 5% level."""
    draws, resamples = study_replications(settings, 2), resamples_for(3, settings["alpha"])
    common = {key: settings[key] for key in ("alpha", "seed")}
    return common | {"replications": draws, "resamples": resamples}


def _cases(settings: Settings) -> dict[str, Task]:
    common = scale(settings)
    seconds = 2e-4 * common["replications"] * common["resamples"]
    return {case: Task(compete, common | {"case": case}, seconds) for case in CASES}


def _case_jobs(settings: Settings) -> list[Job]:
    return [Job("rival statistics", list(_cases(settings).values()))]


def rates(run: Run) -> pd.DataFrame:
    """`behind` is the gap to the case's best statistic, with the error of a paired difference."""
    results = run.results(_case_jobs(run.settings), "study_replications")
    draws, rows = scale(run.settings)["replications"], []
    for case, task in _cases(run.settings).items():
        together = np.array([results(task)[name] for name in TESTS])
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


def _trial_jobs(settings: Settings) -> list[Job]:
    common = trial_scale(settings)
    seconds = 3e-5 * common["replications"] * common["resamples"]
    tasks = [Task(t_max_decisions, common | {"case": case}, seconds) for case in CASES]
    return [Job("T_max on the rivals' first data sets", tasks)]


def trial(run: Run) -> pd.DataFrame:
    """T_max's decisions, with a column for each case and a row for each data set."""
    (job,) = _trial_jobs(run.settings)
    results = run.results([job], "study_replications")
    return pd.DataFrame({task.arguments["case"]: results(task) for task in job.tasks})


def _examples(settings: Settings) -> dict[str, Task]:
    resamples = max(settings["real_resamples"] // 10, scale(settings)["resamples"])
    common = {"resamples": resamples, "seed": settings["seed"]}
    return {
        data: Task(pvalues, common | {"data": data}, 3e-3 * resamples)
        for data in datasets.TITLES
        if settings["nox"] or data != "nox"
    }


def _example_jobs(settings: Settings) -> list[Job]:
    return [Job("rival statistics on the examples", list(_examples(settings).values()))]


def on_data(run: Run) -> pd.DataFrame:
    results = run.results(_example_jobs(run.settings), "real_resamples")
    return pd.DataFrame(
        {"data": data, "statistic": name, "pvalue": p, "resamples": task.arguments["resamples"]}
        for data, task in _examples(run.settings).items()
        for name, p in results(task).items()
    )


RESULTS = (
    Result("rivals", rates, _case_jobs),
    Result("rivals_on_data", on_data, _example_jobs),
    Result("rivals_trial", trial, _trial_jobs, committed=False),
)
