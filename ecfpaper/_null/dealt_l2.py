"""The L2 statistic of permuted curves, from r coordinates and never from the grid.

With C_i the sum of products of group i, T_n = Σ ‖C_i‖² / (n_i - 1) - ‖Σ C_i‖² / (n - k).
Re-centring takes s_i s_iᵀ / n_i off C_i, where s_i is the sum of the group's curves.
"""

import numpy as np

from .._kernels.groups import (
    DEALS_AT_ONCE,
    add_group_sums,
    add_squared_projections,
    sum_over_own_group,
)
from .._kernels.lanes import aligned_zeros
from .._surface import ssb_sum
from .dealing import sizes_in

_WORKING_VALUES = 2_000_000


def permuted_l2(
    coordinates: np.ndarray,
    labels: np.ndarray,
    groups: int,
    recenter: bool,
    total: float | None = None,
) -> np.ndarray:
    """T_n for each deal of curves in principal coordinates, given as a row of their groups.

    With `total`, each deal's residuals are scaled to that sum of squares.
    """
    (curves, rank), counts = coordinates.shape, sizes_in(labels, groups)
    low_rank = rank * rank < min(curves, 2000)
    own = (_norms_by_products if low_rank else _norms_by_gram)(coordinates, labels, groups)
    # The pooled sum of products is diagonal in principal coordinates.
    eigenvalues = np.sum(coordinates**2, axis=0)
    pooled = np.full(len(labels), eigenvalues @ eigenvalues)
    squares = np.full(len(labels), eigenvalues.sum())
    if recenter:
        for some in _slices(len(labels), max(groups * max(rank, groups), curves)):
            sums = _group_sums(coordinates, labels[some], groups) / np.sqrt(counts[some, :, None])
            overlaps = sums @ sums.swapaxes(1, 2)
            projections = np.zeros(sums.shape[:2])
            add_squared_projections(coordinates, sums, labels[some], projections)
            own[some] += np.einsum("bii->bi", overlaps) ** 2 - 2 * projections
            pooled[some] += np.sum(overlaps**2, axis=(1, 2)) - 2 * (sums**2 @ eigenvalues).sum(1)
            squares[some] -= np.einsum("bii->b", overlaps)
    statistics = np.maximum(np.sum(own / (counts - 1), axis=1) - pooled / (curves - groups), 0)
    if total is not None:
        # A deal that leaves almost no variance has lost its digits in these differences.
        for at in np.flatnonzero(squares < 1e-2 * eigenvalues.sum()):
            dealt = [coordinates[labels[at] == group] for group in range(groups)]
            residuals = np.concatenate([group - group.mean(axis=0) for group in dealt])
            statistics[at], squares[at] = ssb_sum(residuals, counts[at]), np.sum(residuals**2)
        statistics *= (total / np.where(squares > 1e-24 * total, squares, np.inf)) ** 2
    return statistics


def _slices(count: int, values_each: int) -> list[slice]:
    step = max(1, _WORKING_VALUES // values_each)
    return [slice(start, start + step) for start in range(0, count, step)]


def _group_sums(rows: np.ndarray, labels: np.ndarray, groups: int) -> np.ndarray:
    sums = np.zeros((len(labels), groups, rows.shape[1]))
    add_group_sums(np.ascontiguousarray(rows), labels, sums)
    return sums


def _norms_by_products(coordinates: np.ndarray, labels: np.ndarray, groups: int) -> np.ndarray:
    """‖C_i‖² at a cost of n r² / 2 a deal."""
    norms = np.zeros((len(labels), groups))
    first, second = np.triu_indices(coordinates.shape[1])
    for start in range(0, len(first), 64):
        a, b = first[start : start + 64], second[start : start + 64]
        products = coordinates[:, a] * coordinates[:, b] * np.where(a == b, 1, np.sqrt(2))
        for some in _slices(len(labels), groups * len(a)):
            norms[some] += np.sum(_group_sums(products, labels[some], groups) ** 2, axis=2)
    return norms


def _norms_by_gram(coordinates: np.ndarray, labels: np.ndarray, groups: int) -> np.ndarray:
    """‖C_i‖² at a cost of n² a deal: the squared inner products within each group."""
    curves, blocks = len(coordinates), -(-len(labels) // DEALS_AT_ONCE)
    padded = np.pad(labels, ((0, blocks * DEALS_AT_ONCE - len(labels)), (0, 0)))
    blocked = aligned_zeros((blocks, curves, DEALS_AT_ONCE), np.float64)
    blocked[:] = padded.reshape(blocks, DEALS_AT_ONCE, curves).swapaxes(1, 2)
    sums = aligned_zeros((curves, len(padded)), np.float64)
    for rows in _slices(curves, curves):
        sum_over_own_group((coordinates[rows] @ coordinates.T) ** 2, rows.start, blocked, sums)
    return sizes_in(labels, groups, sums.T[: len(labels)])
