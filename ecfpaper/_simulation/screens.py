"""The features and levels by which a model's resamples are screened."""

import numpy as np

from .._kernels.lanes import SINGLES, aligned_zeros
from .._kernels.layout import RUN, Features, Levels
from .._null.pvalues import TIE_TOLERANCE

KNOTS = (16, 32, 64, 96)
# A level drops trailing coordinates while they weigh less than this many times its misfit.
TRUNCATION = 1.0


def whole_blocks(count: int) -> int:
    return -(-count // SINGLES) * SINGLES


def float32_margin(curves: int, groups: int, rank: int) -> float:
    """A bound on the relative rounding error, from a count of the roundings on the way."""
    summing = (1 + 2 * np.sqrt(groups)) * (RUN / 4 + curves / RUN + groups + 12)
    # Both the observed and the resampled surface are evaluated, and the slack is summed.
    evaluating = 6 * rank + 2 * groups + rank**2 / SINGLES + 32
    return float(2.0**-24 * (summing + evaluating) + TIE_TOLERANCE)


def reach_of(
    basis: np.ndarray, first: np.ndarray, second: np.ndarray, copies: np.ndarray
) -> np.ndarray:
    """The most that a unit of each feature adds anywhere on the surface."""
    heights = np.abs(basis).max(axis=1)
    return copies * heights[first] * heights[second]


def build_features(basis: np.ndarray, spreads: np.ndarray) -> Features:
    """All pairs of coordinates, those that move the surface most coming first."""
    rank = len(basis)
    first, second = np.triu_indices(rank)
    copies = np.where(first == second, 1.0, 2.0)
    reach = reach_of(basis, first, second, copies)
    order = np.argsort(-reach * spreads[first] * spreads[second], kind="stable")
    first, second = first[order], second[order]
    index = np.zeros((rank, rank + 3), np.uint32)  # The kernels read four columns at once.
    index[first, second] = index[second, first] = np.arange(len(order))
    # A copy of zeros misplaces the whole surface.
    weights = _error_weights(basis, np.zeros_like(basis), spreads)

    def padded(values: np.ndarray, dtype: type) -> np.ndarray:
        return np.pad(values, (0, whole_blocks(len(order)) - len(order))).astype(dtype)

    return Features(
        padded(first, np.uint32),
        padded(second, np.uint32),
        index,
        padded(copies[order], np.float32)[None],
        padded(copies[order] * weights[first, second], np.float32)[None],
        _tail_shares(_balance(basis, spreads)[:, None] * basis**2, first, second),
    )


def _tail_shares(squares: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """A bound on Σ squares[a, s] squares[b, t] over the features (a, b) from each block on.

    It is given as a share of that for all the features, which their weights allow for.
    """
    partners, bounds = np.zeros_like(squares), np.empty(whole_blocks(len(first)) // SINGLES)
    for feature in reversed(range(len(first))):
        a, b = first[feature], second[feature]
        partners[a] += squares[b]
        if a != b:
            partners[b] += squares[a]
        if feature % SINGLES == 0:
            bounds[feature // SINGLES] = np.max(partners.max(axis=1) @ squares)
    return bounds / bounds[0]


def build_levels(basis: np.ndarray, spreads: np.ndarray, features: Features) -> Levels:
    rank, points = basis.shape
    heights = np.abs(basis).max(axis=1)
    counts = [count for count in KNOTS if count < points]
    values = aligned_zeros((len(counts) + 1, rank, whole_blocks(points)), np.float32)
    errors = aligned_zeros((len(counts) + 1, len(features.first)), np.float32)
    used = np.full(len(counts) + 1, rank)
    for level, count in enumerate(counts):
        at_knots, broken_lines = _broken_lines(basis, count)
        misfit = np.abs(basis - broken_lines).max(axis=1)
        dropped = np.cumsum((spreads * heights)[::-1])[::-1]
        used[level] = max(1, np.sum(dropped > TRUNCATION * (spreads @ misfit)))
        broken_lines[used[level] :] = 0
        pairs = _error_weights(basis, broken_lines, spreads)
        errors[level] = features.copies[0] * pairs[features.first, features.second]
        values[level, :, :count] = at_knots
    values[-1, :, :points] = basis
    return Levels(values, used, np.array([*counts, whole_blocks(points)]), errors)


def _error_weights(basis: np.ndarray, copy: np.ndarray, spreads: np.ndarray) -> np.ndarray:
    """The W for which the copy misplaces the surface of any symmetric C by at most √(Σ W C²).

    With e = φ - φ̃, the error is eᵀCφ + φ̃ᵀCe, and Cauchy and Schwarz's inequality bounds each
    term. It holds for any positive weights of the coordinates, and these follow their sizes.
    """
    misfit = basis - copy
    of_misfit, of_basis = _balance(misfit, spreads), _balance(basis, spreads)

    def longest(weights: np.ndarray, functions: np.ndarray) -> float:
        return float(np.sqrt(np.max(weights @ functions**2)))

    factor = longest(of_misfit, misfit) * (longest(of_basis, basis) + longest(of_basis, copy))
    pairs = factor**2 / np.outer(of_misfit, of_basis)
    # The last factor allows for summing in float32.
    return (pairs + pairs.T) / 2 * 1.001


def _balance(functions: np.ndarray, spreads: np.ndarray) -> np.ndarray:
    """The coordinates' weights in Cauchy and Schwarz's inequality."""
    return np.maximum(spreads / spreads[0], 1e-6) / (np.abs(functions).max(axis=1) + 1e-12)


def _broken_lines(basis: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Piecewise linear copies of the basis: their values at `count` knots, and on the grid."""
    grid = np.arange(basis.shape[1])
    knots = np.linspace(0, grid[-1], count).round().astype(int)
    hats = np.array([np.interp(grid, knots, unit) for unit in np.eye(count)])
    fitted = np.linalg.solve(hats @ hats.T, hats @ basis.T).T
    # For a parabola this blend halves the largest error of plain interpolation.
    at_knots = 0.75 * fitted + 0.25 * basis[:, knots]
    return at_knots, at_knots @ hats
