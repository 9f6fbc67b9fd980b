"""Draws for the theorems: three Gaussian groups of n curves under the local alternative (2.16).

γ is model (3.1) with ρ = 0.3 and q = 7, and d_i(s, t) is the constant (-1/2, -1/2, 1)_i δ.
A constant is the leading eigenfunction of ϖ and the d_i sum to 0, so δ_1² = 3δ²/2 is the
whole signal.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ecfpaper import Design

from ... import engine
from ...montecarlo import generator

RHO = 0.3
# Further components would hold 0.02% of the variance, and triple the time.
Q = 7
# The groups' sizes, as multiples of n. The unequal ones change b, and with it the signal in ζ.
EQUAL, UNEQUAL = (1.0, 1.0, 1.0), (0.4, 0.6, 2.0)
DIRECTION = np.array([-0.5, -0.5, 1.0])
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
    maxima, maxima_of = np.empty(draws), engine.maxima_in(factor)
    for some in engine.batches(draws, 200, progress=False):
        w = engine.parametric_draws(len(maxima[some]), 3, len(factor), rng)
        # The law does not change when the contrasts are rotated, so one can take all of ζ.
        w[:, 0, 0, 0] += np.linalg.norm(zeta)
        maxima[some] = maxima_of(w)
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
    laws, maxima_of = [], engine.maxima_in(factor)
    for _ in range(data_sets):
        scores = rng.standard_normal((3, size, len(factor)))
        residuals = np.vstack(list(scores - scores.mean(axis=1, keepdims=True)))
        maxima = np.empty(draws)
        for some in engine.batches(draws, 8000 // size, progress=False):
            deals = engine.draw_deals(len(maxima[some]), 3 * size, rng, bootstrap=True)
            groups = np.split(np.take(residuals, deals, axis=0), 3, axis=1)
            maxima[some] = maxima_of(engine.contrast_matrices(groups, [size] * 3))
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
    return simulator.maxima(batch.contrasts) * simulator.scale**4


def _rounded(values: np.ndarray) -> list[float]:
    return values.round(6).tolist()
