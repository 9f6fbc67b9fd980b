"""The efficiency of T_max against the L² test: in the limit, and at the paper's sizes."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import Design, rejection_rates

from .. import Settings, engine
from ..montecarlo import generator, resamples_for
from ..search import reaching
from ..settings import study_replications
from . import Run, Task, result

POWER = 0.8
SIZES = (30, 40, 50)
# Table 3's bump, as its numbers have it and as its text does: the scheme, and the bump's width.
BUMPS = {"bump": 1 / 8, "printed_bump": 2**-1.5}
RHOS = (0.1, 0.3, 0.5, 0.7)
NOISE = 0.5  # the standard deviation of the white noise, which is added at the first ρ
ALTERNATIVES: list[dict[str, Any]] = [
    *({"alternative": "bump", "centre": 0, "width": 2 ** (step / 2)} for step in range(-8, 1)),
    *({"alternative": "bump", "centre": 0.5, "width": width} for width in BUMPS.values()),
    {"alternative": "shift"},
    {"alternative": "scale"},
]
# What is changed, one at a time, to see whether the paper's two bumps keep their efficiency.
VARIANTS = {"power": (0.5, 0.95), "groups": (2, 6), "points": (20, 120)}


def covariance_factor(rho: float, noise: float, q: int, points: int) -> np.ndarray:
    """The A for which AᵀA is the null covariance of model (3.1), with white noise."""
    factor = engine.loadings(Design(SIZES, rho, 0, q=q, points=points))[0]
    if noise:
        factor = np.vstack([factor, noise * np.eye(points)])
    return np.asarray(np.linalg.qr(factor, mode="r")) if len(factor) > points else factor


def surface(
    factor: np.ndarray, alternative: str, centre: float = 0, width: float = 1
) -> np.ndarray:
    """The d(s, t) by whose multiples the groups' covariances differ, to first order in ω."""
    t = np.linspace(0, 1, factor.shape[1])
    if alternative == "scale":
        return factor.T @ factor
    if alternative == "shift":
        return np.add.outer(np.sin(2 * np.pi * t), np.sin(2 * np.pi * t))
    bump = np.exp(-((t - centre) ** 2) / (2 * width**2))
    return np.add.outer(bump, bump)


def efficiencies(
    w: np.ndarray, surfaces: list[np.ndarray], alpha: float, power: float = POWER
) -> list[float]:
    """For each surface, from one batch of the limit's draws: draws x contrasts x points x points.

    It is the notebook's formula, on the upper triangle and with its terms in single precision.
    """
    rows, columns = np.triu_indices(w.shape[-1])
    # The sums are in double precision, since the processor decides the order of their terms.
    weights = np.where(rows == columns, 1.0, 2.0)
    triangles = np.take(w.reshape(*w.shape[:2], -1), rows * w.shape[-1] + columns, axis=2)
    first = triangles[:, 0].astype(np.float32)
    null = np.sum(triangles**2, axis=1).astype(np.float32)
    null_sums = null @ weights

    def against(d: np.ndarray) -> float:
        d = (d[rows, columns] / np.abs(d).max()).astype(np.float32)
        crossed = 2 * first * d
        crossed_sums, squared_sum = crossed @ weights, d**2 @ weights

        def t_max(delta: float) -> np.ndarray:
            ssb = delta * crossed
            ssb += null
            ssb += delta**2 * d**2
            return ssb.max(axis=1)

        def l2(delta: float) -> np.ndarray:
            return null_sums + delta * crossed_sums + delta**2 * squared_sum

        return (_signal_needed(l2, alpha, power) / _signal_needed(t_max, alpha, power)) ** 2

    return [against(d) for d in surfaces]


def _signal_needed(statistic: Callable[[float], np.ndarray], alpha: float, power: float) -> float:
    """The δ at which the share `power` of the draws exceeds the critical value."""
    from scipy.optimize import brentq

    if alpha >= power:
        return math.nan
    critical = np.quantile(statistic(0), 1 - alpha)

    def excess(delta: float) -> float:  # Roots make it nearly linear.
        return math.sqrt(np.quantile(statistic(delta), 1 - power)) - math.sqrt(critical)

    return brentq(excess, 0, 3 * math.sqrt(critical), rtol=1e-4)


def limit(
    rho: float, noise: float, q: int, points: int, batches: int, each: int, alpha: float, seed: int
) -> list[list[float]]:
    """The efficiency against each of ALTERNATIVES, from independent batches of draws."""
    factor, rng = covariance_factor(rho, noise, q, points), generator(seed, "limit", rho, noise)
    signal = covariance_factor(rho, 0, q, points)  # The noise is the same in all groups.
    surfaces = [surface(signal, **alternative) for alternative in ALTERNATIVES]
    drawn = (engine.parametric_draws(each, len(SIZES), len(factor), rng) for _ in range(batches))
    return [efficiencies(factor.T @ matrices @ factor, surfaces, alpha) for matrices in drawn]


def _batches(settings: Settings, draws: int, points: int) -> dict[str, Any]:
    # A batch must give a critical value, and on a fine grid must still fit into memory.
    each = max(min(draws // 10, 1000, 4_000_000 // points**2), resamples_for(10, settings["alpha"]))
    scale = {"points": points, "batches": max(draws // each, 4), "each": each}
    return scale | {key: settings[key] for key in ("q", "alpha", "seed")}


def _summed_up(batches: list[list[float]], each: int) -> list[dict[str, float]]:
    """For each surface, the batches' geometric mean, with its standard error."""
    logs = np.log(batches)
    means, errors = np.exp(logs.mean(axis=0)), logs.std(axis=0, ddof=1) / np.sqrt(len(logs))
    return [
        {"efficiency": round(mean, 3), "error": round(mean * error, 3), "draws": len(logs) * each}
        for mean, error in zip(means, errors, strict=True)
    ]


@result
def efficiency(run: Run) -> pd.DataFrame:
    draws, points = 10 * study_replications(run.settings), run.settings["study_points"]
    scale, seconds = _batches(run.settings, draws, points), 1e-7 * draws * points**2
    models = [*({"rho": rho, "noise": 0} for rho in RHOS), {"rho": RHOS[0], "noise": NOISE}]
    limits = run.compute(Task(limit, scale | model, seconds) for model in models)
    frame = pd.DataFrame(
        model | alternative | found
        for model, batches in zip(models, limits, strict=True)
        for alternative, found in zip(ALTERNATIVES, _summed_up(batches, scale["each"]), strict=True)
    )
    # The bump at t = 0 without noise comes first.
    frame = frame.sort_values(["noise", "alternative", "centre"], kind="stable", ignore_index=True)
    return frame[["alternative", "centre", "noise", "rho", "width", "efficiency", "error", "draws"]]


def variant(
    power: float, groups: int, q: int, points: int, batches: int, each: int, alpha: float, seed: int
) -> list[list[float]]:
    """The efficiency against each of BUMPS at the first ρ, from independent batches of draws."""
    factor = covariance_factor(RHOS[0], 0, q, points)
    surfaces = [surface(factor, "bump", width=width) for width in BUMPS.values()]
    rng = generator(seed, "variant", power, groups, points)
    drawn = (engine.parametric_draws(each, groups, len(factor), rng) for _ in range(batches))
    return [efficiencies(factor.T @ one @ factor, surfaces, alpha, power) for one in drawn]


@result
def efficiency_variants(run: Run) -> pd.DataFrame:
    usual = {"power": POWER, "groups": len(SIZES), "points": run.settings["study_points"]}
    draws, cases = 5 * study_replications(run.settings), []
    for varied, values in VARIANTS.items():
        for design in (usual | {varied: value} for value in values):
            arguments = design | _batches(run.settings, draws, int(design["points"]))
            cases.append((varied, Task(variant, arguments, 4e-8 * draws * design["points"] ** 2)))
    limits = run.compute(task for _, task in cases)
    return pd.DataFrame(
        {"varied": varied, "value": task.arguments[varied], "scheme": scheme, **found}
        for (varied, task), batches in zip(cases, limits, strict=True)
        for scheme, found in zip(BUMPS, _summed_up(batches, task.arguments["each"]), strict=True)
    )


def by_rho(limits: pd.DataFrame, alternative: str, noise: float = 0, **bump: float) -> pd.Series:
    """The efficiencies against one alternative, of which a bump needs its `centre` and `width`."""
    rows = limits[(limits["alternative"] == alternative) & (limits["noise"] == noise)]
    for name, value in bump.items():
        rows = rows[np.isclose(rows[name], value)]
    return rows.set_index("rho")["efficiency"]


def search_equal_power(
    design: dict[str, Any], method: str, replications: int, resamples: int, alpha: float, seed: int
) -> dict[str, float | None]:
    """The ω at which T_max has the target power, and the multiple of the sizes at which T_n has."""
    model, rng = Design(SIZES, omega=0, **design), generator(seed, "equal power", design)

    def rates(omega: float, multiple: float, count: int) -> dict[str, float]:
        enlarged = replace(model, omega=omega, sizes=[round(multiple * size) for size in SIZES])
        options: dict[str, Any] = {"n_resamples": resamples, "alpha": alpha, "sup_method": method}
        return rejection_rates(enlarged, count, rng=rng, **options)

    def t_max_power(omega: float, count: int) -> float:
        return rates(omega, 1, count)["t_max"]

    def l2_power(root_of_multiple: float, count: int) -> float:
        return rates(omega, root_of_multiple**2, count)["l2_permutation"]

    omega, omega_error = reaching(t_max_power, POWER, (0.02, 2), replications)
    if math.isnan(omega):
        return {}
    there = rates(omega, 1, replications)
    root, root_error = reaching(l2_power, POWER, (0.5, 4), replications)
    found = {
        "omega": omega,
        "t_max": 100 * there["t_max"],
        "l2_permutation": 100 * there["l2_permutation"],
        "multiple": root**2,
        # The curves that are needed go as 1 / ω², so the error in ω counts too.
        "error": 2 * root**2 * math.hypot(root_error / root, omega_error / omega),
    }
    return {name: None if math.isnan(value) else value for name, value in found.items()}


def _at_the_papers_sizes(run: Run, method: str, rhos: tuple[float, ...]) -> pd.DataFrame:
    """A search that had too few data sets to succeed leaves its values missing."""
    scale = {key: run.settings[key] for key in ("resamples", "alpha", "seed")}
    scale |= {"method": method, "replications": study_replications(run.settings)}
    grid = {key: run.settings[key] for key in ("q", "points")}
    designs = [{"scheme": scheme, "rho": rho, **grid} for scheme in BUMPS for rho in rhos]
    seconds = 5e-3 * scale["replications"]
    searches = run.compute(
        Task(search_equal_power, scale | {"design": design}, seconds) for design in designs
    )
    found = ["omega", "t_max", "l2_permutation", "multiple", "error"]
    frame = pd.DataFrame(
        {"scheme": design["scheme"], "width": BUMPS[design["scheme"]], "rho": design["rho"]}
        | {name: search.get(name) for name in found}
        | {"replications": scale["replications"]}
        for design, search in zip(designs, searches, strict=True)
    )
    return frame.astype(dict.fromkeys(found, float)).round(dict.fromkeys(found, 4))


@result
def equal_power(run: Run) -> pd.DataFrame:
    return _at_the_papers_sizes(run, "permutation", RHOS[:3])


@result
def equal_power_bootstrap(run: Run) -> pd.DataFrame:
    return _at_the_papers_sizes(run, "bootstrap", RHOS[:1])
