"""The theorems, on three Gaussian groups of n curves under the local alternative (2.16).

γ is model (3.1) with ρ = 0.3 and q = 7, and d_i(s, t) is the constant (-1/2, -1/2, 1)_i δ.
A constant is the leading eigenfunction of ϖ and the d_i sum to 0, so δ_1² = 3δ²/2 is the
whole signal.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import Design

from ... import Settings, engine, store
from ...montecarlo import root_mean_square, share_error
from ...run import Run
from ...settings import study_replications, study_resamples
from ...store.tasks import Job, Results, Task, generator
from .. import Result

RHO = 0.3
# Further components would hold 0.02% of the variance, and triple the time.
Q = 7
# The groups' sizes, as multiples of n. The unequal ones change b, and with it the signal in ζ.
EQUAL, UNEQUAL = (1.0, 1.0, 1.0), (0.4, 0.6, 2.0)
DIRECTION = np.array([-0.5, -0.5, 1.0])
SIGNALS = (0, 4, 12, 24, 48, 96)
# The signal at which Theorem 3 is tabulated and the inequalities are checked.
MIDDLE_SIGNAL = 12
DATA_SETS = 20
# Draws that need no resampling are cheap, so there are this many times as many.
MORE_STATISTICS, MORE_LIMITS = 5, 25
_GAP = ["measure", "gap", "error", "floor"]
_LEVELS = np.arange(1, 100) / 100
# The rule for a gap that closes. It is wider than the usual two errors, since nine gaps are judged.
ERRORS, MOST_LEFT = 3, 0.05
Rng = np.random.Generator


def simulate(draw: str, seed: int, points: int, **arguments: Any) -> Any:
    identity = [draw, arguments.get("size"), arguments.get("signal")]
    identity += arguments.get("shares", [])
    drawers: Any = {one.__name__: one for one in (limit, statistic, bootstrap, power, identities)}
    return drawers[draw](factor_of(points), generator(seed, *identity), **arguments)


def factor_of(points: int) -> np.ndarray:
    """The A for which γ = AᵀA."""
    return engine.loadings(Design((2, 2), RHO, 0, q=Q, points=points))[0]


def shifts(signal: float) -> np.ndarray:
    """The d_i whose δ_1² is `signal`."""
    return DIRECTION * np.sqrt(signal / (DIRECTION @ DIRECTION))


def local_loadings(factor: np.ndarray, size: int | np.ndarray, signal: float) -> np.ndarray:
    """Groups x q x points, such that group i has covariance γ + d_i / √(n - 1)."""
    groups = np.stack([factor] * 3)
    groups[:, 0] *= np.sqrt(1 + shifts(signal) / np.sqrt(size - 1))[:, None]
    return groups


def limit(
    factor: np.ndarray, rng: Rng, signal: float, draws: int, shares: Any = EQUAL
) -> list[float]:
    """T_1 of (2.17), which for no signal is T_0 of (2.15)."""
    b = np.sqrt(np.divide(shares, 3))
    zeta = np.linalg.eigh(np.eye(3) - np.outer(b, b))[1][:, 1:].T @ shifts(signal)
    maxima = np.empty(draws)
    for some in engine.batches(draws, 200, progress=False):
        w = engine.parametric_draws(len(maxima[some]), 3, len(factor), rng)
        # The law does not change when the contrasts are rotated, so one can take all of ζ.
        w[:, 0, 0, 0] += np.linalg.norm(zeta)
        maxima[some] = engine.maxima_on_grid(w, factor)
    return _rounded(maxima)


def statistic(
    factor: np.ndarray, rng: Rng, size: int, draws: int, signal: float = 0, **groups: Any
) -> list[float]:
    """T_max, by default under the null hypothesis."""
    drawn = _replications(factor, rng, size, draws, signal, **groups)
    return _rounded(np.concatenate([_maxima(simulator, batch) for simulator, batch in drawn]))


def bootstrap(
    factor: np.ndarray, rng: Rng, size: int, draws: int, data_sets: int
) -> list[list[float]]:
    """The bootstrap law of T_max, for each of several data sets under the null hypothesis."""
    laws = []
    for _ in range(data_sets):
        scores = rng.standard_normal((3, size, len(factor)))
        residuals = np.vstack(list(scores - scores.mean(axis=1, keepdims=True)))
        maxima = np.empty(draws)
        for some in engine.batches(draws, 8000 // size, progress=False):
            deals = engine.draw_deals(len(maxima[some]), 3 * size, rng, bootstrap=True)
            groups = np.split(np.take(residuals, deals, axis=0), 3, axis=1)
            maxima[some] = engine.maxima_on_grid(
                engine.contrast_matrices(groups, [size] * 3), factor
            )
        laws.append(_rounded(maxima))
    return laws


def power(
    factor: np.ndarray, rng: Rng, resamples: int, alpha: float, with_l2: bool, **data_sets: Any
) -> dict[str, Any]:
    """T_max, and how often it (and, if asked, T_n) passes the bootstrap's critical value."""
    maxima, counts, most = [], {"t_max": 0, "t_n": 0}, engine.exceedance_limit(alpha, resamples)
    for simulator, batch in _replications(factor, rng, **data_sets):
        maxima.append(_maxima(simulator, batch))
        rivals = {"t_max": batch}
        if with_l2:
            # Contrasts shrunk until their maximum is T_n put T_n to the very same resamples.
            shrink = np.sqrt(batch.l2 * simulator.scale**4 / maxima[-1])[:, None, None, None]
            rivals["t_n"] = replace(batch, contrasts=shrink * batch.contrasts)
        for name, rival in rivals.items():
            rejects = simulator.decide_dealt(rival, 0, resamples, most, bootstrap=True)[1]
            counts[name] += int(rejects.sum())
    return {"maxima": _rounded(np.concatenate(maxima)), **counts}


def identities(
    factor: np.ndarray, rng: Rng, size: int, signal: float, draws: int
) -> dict[str, list[float]]:
    """The relative gap between (2.6) and (2.8), and T_n / T_max, from the plain formulas.

    The groups have n, n + 3 and n + 7 curves, so that b_n is not its own limit.
    """
    sizes = size + np.array([0, 3, 7])
    free, gamma = sizes - 1, factor.T @ factor
    b = np.sqrt(free)
    projection = np.eye(3) - np.outer(b, b) / free.sum()
    groups = local_loadings(factor, size, signal)
    gaps, ratios = [], []
    for _ in range(draws):
        scores = (rng.standard_normal((len(factor), count)) for count in sizes)
        covariances = np.array([A.T @ np.cov(x) @ A for A, x in zip(groups, scores, strict=True)])
        pooled = np.tensordot(free / free.sum(), covariances, 1)
        ssb = np.tensordot(free, (covariances - pooled) ** 2, 1)
        z = b[:, None, None] * (covariances - gamma)
        as_a_form = np.sum(z * np.tensordot(projection, z, 1), axis=0)
        gaps.append(float(np.abs(as_a_form - ssb).max() / ssb.max()))
        ratios.append(ssb.mean() / ssb.max())
    return {"gaps": gaps, "ratios": _rounded(np.array(ratios))}


def _replications(
    factor: np.ndarray,
    rng: Rng,
    size: int,
    draws: int,
    signal: float,
    shares: Any = EQUAL,
    scores: str = "gaussian",
) -> Iterator[tuple[Any, Any]]:
    sizes = np.multiply(size, shares).round().astype(int)
    simulator = engine.simulator(sizes, local_loadings(factor, sizes, signal), scores)
    for some in engine.batches(draws, min(50, 10_000 // size), progress=False):
        yield simulator, simulator.draw(some.stop - some.start, rng)


def _maxima(simulator: Any, batch: Any) -> np.ndarray:
    return engine.maxima_on_grid(batch.contrasts, simulator.basis) * simulator.scale**4


def _rounded(values: np.ndarray) -> list[float]:
    return values.round(6).tolist()


def _task(settings: Settings, draw: str, times: int = 1, **arguments: Any) -> Task:
    draws = times * study_replications(settings)
    common = {"draw": draw, "draws": draws, "seed": settings["seed"]}
    each = 2e-5 + 4e-7 * arguments.get("size", 0) * {"bootstrap": 12, "power": 4}.get(draw, 1)
    arguments |= common | {"points": settings["study_points"]}
    return Task(simulate, arguments, each * draws)


def _limit(settings: Settings, signal: int) -> Task:
    return _task(settings, "limit", MORE_LIMITS, signal=signal)


def _null(settings: Settings, size: int) -> list[Task]:
    return [
        _task(settings, "statistic", MORE_STATISTICS, size=size),
        _task(settings, "bootstrap", size=size, data_sets=DATA_SETS),
    ]


def _power(settings: Settings, size: int, signal: int) -> Task:
    test = {"resamples": study_resamples(settings), "alpha": settings["alpha"]}
    test["with_l2"] = signal == MIDDLE_SIGNAL
    return _task(settings, "power", size=size, signal=signal, **test)


def _identities(settings: Settings, size: int) -> Task:
    return _task(settings, "identities", size=size, signal=MIDDLE_SIGNAL)


def _unequal(settings: Settings, size: int, signal: int) -> Task:
    return _task(settings, "statistic", size=size, signal=signal, shares=UNEQUAL)


def _unequal_limit(settings: Settings) -> Task:
    return _task(settings, "limit", MORE_LIMITS, signal=MIDDLE_SIGNAL, shares=UNEQUAL)


def _heavy(settings: Settings, size: int) -> Task:
    return _task(settings, "statistic", size=size, scores="t4")


def _heavy_jobs(settings: Settings) -> list[Job]:
    return [Job("theorems, heavy tails", [_heavy(settings, n) for n in settings["theorem_sizes"]])]


def jobs(settings: Settings) -> list[Job]:
    limits = [*(_limit(settings, signal) for signal in SIGNALS), _unequal_limit(settings)]
    cases = product(settings["theorem_sizes"], (0, MIDDLE_SIGNAL))
    unequal = [_unequal(settings, size, signal) for size, signal in cases]
    planned = [Job("theorems, the limits and unequal groups", limits + unequal)]
    for size in settings["theorem_sizes"]:
        tasks = [*_null(settings, size), _identities(settings, size)]
        tasks += [_power(settings, size, signal) for signal in SIGNALS]
        step = 3 if size * study_replications(settings) > 1_000_000 else len(tasks)
        label = f"theorems, groups of {size}"
        planned += [Job(label, tasks[start : start + step]) for start in range(0, len(tasks), step)]
    return planned


def _null_draws(settings: Settings, results: Results, size: int) -> dict[str, np.ndarray]:
    tasks = [_limit(settings, 0), *_null(settings, size)]
    names = ("limit", "statistic", "bootstrap")
    return {name: np.sort(results(task)) for name, task in zip(names, tasks, strict=True)}


def null_laws(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    laws = _null_draws(settings, results, size).items()
    return pd.DataFrame(
        {"level": _LEVELS} | {name: np.quantile(law, _LEVELS) for name, law in laws}
    )


def null_gaps(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    limit, statistic, bootstrap = _null_draws(settings, results, size).values()
    alpha = settings["alpha"]
    gaps = [*_statistic_gaps(limit, statistic, alpha), *_bootstrap_gaps(limit, bootstrap, alpha)]
    return pd.DataFrame(gaps, columns=_GAP)


def _critical_value(settings: Settings, results: Results) -> float:
    return float(np.quantile(results(_limit(settings, 0)), 1 - settings["alpha"]))


def local_power(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    critical, draws = _critical_value(settings, results), study_replications(settings)
    limits = [np.array(results(_limit(settings, signal))) for signal in SIGNALS]
    found = [results(_power(settings, size, signal)) for signal in SIGNALS]
    frame = pd.DataFrame({"signal": SIGNALS})
    frame["limit"] = [np.mean(law > critical) for law in limits]
    frame["statistic"] = [np.mean(np.array(one["maxima"]) > critical) for one in found]
    frame["bootstrap"] = [one["t_max"] / draws for one in found]
    for name, count in [("limit", len(limits[0])), ("statistic", draws), ("bootstrap", draws)]:
        frame[f"{name}_error"] = share_error(frame[name], count)
    return frame


def inequalities(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    checked, draws = results(_identities(settings, size)), study_replications(settings)
    passes = results(_power(settings, size, MIDDLE_SIGNAL))
    shares = {name: passes[name] / draws for name in ("t_max", "t_n")}
    row = {"identity_gap": max(checked["gaps"]), "largest_ratio": max(checked["ratios"])}
    row |= {f"{name}_passes": share for name, share in shares.items()}
    row |= {f"{name}_error": share_error(share, draws) for name, share in shares.items()}
    return pd.DataFrame([{"draws": draws, **row}])


def ratios(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    checked = results(_identities(settings, size))
    return pd.DataFrame({"ratio": checked["ratios"], "gap": checked["gaps"]})


def unequal_gaps(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    null, shifted = (np.sort(results(_unequal(settings, size, s))) for s in (0, MIDDLE_SIGNAL))
    null_limit, limit = (
        np.sort(results(t)) for t in (_limit(settings, 0), _unequal_limit(settings))
    )
    critical = _critical_value(settings, results)
    ours, theirs = np.mean(shifted > critical), np.mean(limit > critical)
    error = np.hypot(share_error(ours, len(shifted)), share_error(theirs, len(limit)))
    gaps = [("null_law", *_law_gap(null, null_limit)), ("local_law", *_law_gap(shifted, limit))]
    return pd.DataFrame([*gaps, ("power", ours - theirs, error, 0)], columns=_GAP)


def heavy_gaps(settings: Settings, results: Results, size: int) -> pd.DataFrame:
    """The same gaps with t₄ scores, whose fourth moment is infinite, so that no theorem applies."""
    limit, draws = (np.sort(results(t)) for t in (_limit(settings, 0), _heavy(settings, size)))
    return pd.DataFrame(_statistic_gaps(limit, draws, settings["alpha"]), columns=_GAP)


def _law_gap(draws: np.ndarray, limit: np.ndarray) -> tuple[float, float, float]:
    # Between samples of one law, the distance has a mean of 0.87 and a deviation of 0.26 of this.
    noise = np.sqrt(1 / len(draws) + 1 / len(limit))
    return distance(draws, limit), 0.26 * noise, 0.87 * noise


def distance(draws: np.ndarray, limit: np.ndarray) -> float:
    """The Kolmogorov distance between two sorted samples."""
    below, steps = np.searchsorted(limit, draws) / len(limit), np.arange(len(draws)) / len(draws)
    return float(max(np.max(below - steps), np.max(steps + 1 / len(draws) - below)))


def _statistic_gaps(
    limit: np.ndarray, statistic: np.ndarray, alpha: float
) -> Iterator[tuple[str, float, float, float]]:
    """Each measure, its Monte Carlo error, and what it would be by chance if there were no gap."""
    critical = np.quantile(limit, 1 - alpha)
    yield "law", *_law_gap(statistic, limit)
    ratio = np.quantile(statistic, 1 - alpha) / critical
    errors = [_quantile_error(limit, alpha, len(draws)) for draws in (statistic, limit)]
    yield "critical", ratio - 1, float(np.linalg.norm(errors) / critical), 0


def _bootstrap_gaps(
    limit: np.ndarray, bootstrap: np.ndarray, alpha: float
) -> Iterator[tuple[str, float, float, float]]:
    critical = np.quantile(limit, 1 - alpha)
    distances = [distance(draws, limit) for draws in bootstrap]
    noise = np.sqrt(1 / bootstrap.shape[1] + 1 / len(limit))
    yield "bootstrap_law", float(np.mean(distances)), _mean_error(distances), 0.87 * noise
    misses = np.quantile(bootstrap, 1 - alpha, axis=1) / critical - 1
    miss = root_mean_square(misses)
    floor = _quantile_error(limit, alpha, bootstrap.shape[1]) / critical
    yield "bootstrap_critical", miss, _mean_error(misses**2) / (2 * miss), float(floor)


def _mean_error(values: Any) -> float:
    return float(np.std(values, ddof=1) / np.sqrt(len(values)))


def _quantile_error(law: np.ndarray, alpha: float, draws: int) -> float:
    """The standard error of an upper quantile from so many draws of a law."""
    step = np.sqrt(alpha * (1 - alpha) / draws)
    return float(np.ptp(np.quantile(law, np.clip([1 - alpha - step, 1 - alpha + step], 0, 1))) / 2)


def power_gaps(power: pd.DataFrame, rule: str) -> pd.DataFrame:
    """Simulated power less the limit's, with the limit's critical value or the bootstrap's."""
    error = np.hypot(power[f"{rule}_error"], power["limit_error"])
    return power.assign(gap=power[rule] - power["limit"], error=error)


def course(gaps: pd.DataFrame) -> str:
    """Whether a gap closes between the smallest groups and the largest."""
    first, last = gaps.iloc[0], gaps.iloc[-1]
    start, end = (abs(row["gap"]) - row["floor"] for row in (first, last))
    if end - ERRORS * last["error"] > MOST_LEFT:
        return "stays open"
    if ERRORS * last["error"] > MOST_LEFT:
        return "undecided"
    if end <= ERRORS * last["error"]:
        return "closed"
    # At the usual rate, a gap shrinks with the root of n. It may take twice as long.
    is_fast = end <= 2 * start * np.sqrt(first["size"] / last["size"])
    has_fallen = start - end > ERRORS * np.hypot(first["error"], last["error"])
    return "closing" if is_fast and has_fallen and end <= MOST_LEFT else "stays open"


def convergence(run: Run) -> pd.DataFrame:
    """Each gap that a theorem says will close, at the smallest and the largest groups."""
    equal, unequal, heavy = (
        dict(tuple(run.frame(name).groupby("measure")))
        for name in ("null_gaps", "unequal_gaps", "heavy_gaps")
    )
    powers = run.frame("local_power").assign(floor=0)
    widest = power_gaps(powers, "statistic")
    widest = widest.loc[widest["gap"].abs().groupby(widest["size"]).idxmax()]
    strongest = powers[powers["signal"] == max(SIGNALS)]
    short_of_one = strongest.assign(
        gap=1 - strongest["bootstrap"], error=strongest["bootstrap_error"]
    )
    judged = [
        ("Theorem 1", "law of T_max", equal["law"]),
        ("Theorem 1", "its critical value", equal["critical"]),
        ("Theorem 1", "law, unequal groups", unequal["null_law"]),
        ("Theorem 2", "bootstrap law", equal["bootstrap_law"]),
        ("Theorem 2", "its critical value", equal["bootstrap_critical"]),
        ("Theorem 3", "power, at the worst signal", widest),
        ("Theorem 3", "power, unequal groups", unequal["power"]),
        ("Theorem 3", "law, unequal groups", unequal["local_law"]),
        ("Theorem 4", "power short of 1", short_of_one),
        ("Control", "law of T_max, t₄ scores", heavy["law"]),
        ("Control", "its critical value", heavy["critical"]),
    ]
    return pd.DataFrame(
        {"theorem": theorem, "measure": measure}
        | {f"first_{name}": gaps.iloc[0][name] for name in ("size", "gap")}
        | {f"last_{name}": gaps.iloc[-1][name] for name in ("size", "gap", "error", "floor")}
        | {"course": course(gaps)}
        for theorem, measure, gaps in judged
    )


_TABLES = {
    "null_laws": null_laws,
    "null_gaps": null_gaps,
    "local_power": local_power,
    "unequal_gaps": unequal_gaps,
    "identities": inequalities,
    "ratios": ratios,
    "heavy_gaps": heavy_gaps,
}


def _jobs_for(table: str, settings: Settings) -> list[Job]:
    if table == "heavy_gaps":
        return [*_heavy_jobs(settings), jobs(settings)[0]]
    return jobs(settings)


def tabulate(table: str, settings: Settings) -> dict[str, list[Any]]:
    """A table's columns, with rows for each size."""
    tasks = (task for job in _jobs_for(table, settings) for task in job.tasks)
    results = store.fetch(tasks, "study_replications")
    parts = {size: _TABLES[table](settings, results, size) for size in settings["theorem_sizes"]}
    return pd.concat(parts, names=["size"]).reset_index("size").to_dict("list")


def _table(table: str, run: Run) -> pd.DataFrame:
    """The draws are too many to commit, so their tables are, under the settings that they use."""
    used = {key: run.settings[key] for key in ("seed", "alpha", "study_points", "theorem_sizes")}
    used |= dict.fromkeys(["replications", "study_replications"], study_replications(run.settings))
    used["resamples"] = study_resamples(run.settings)
    return pd.DataFrame(run.summary(Task(tabulate, {"table": table, "settings": used})))


def _result(table: str) -> Result:
    # Rounding errors differ from one processor to another.
    has_rounding_errors = table in ("identities", "ratios")
    make, needed = partial(_table, table), partial(_jobs_for, table)
    return Result(table, make, needed, committed=not has_rounding_errors)


RESULTS = (
    *map(_result, _TABLES),
    Result(
        "convergence", convergence, reads=("null_gaps", "unequal_gaps", "heavy_gaps", "local_power")
    ),
)
