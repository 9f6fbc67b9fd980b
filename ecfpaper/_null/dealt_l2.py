"""The L2 statistic of permuted curves, from r coordinates and never from the grid.

With C_i the sum of products of group i, T_n = Σ ‖C_i‖² / (n_i - 1) - ‖Σ C_i‖² / (n - k).
Re-centring takes s_i s_iᵀ / n_i off C_i, where s_i is the sum of the group's curves.
"""

from collections.abc import Sequence

import numpy as np

from .._kernels.groups import (
    DEALS_AT_ONCE,
    add_group_sums,
    add_squared_projections,
    sum_over_own_group,
)
from .._kernels.lanes import aligned_zeros
from .._surface import edges_of

_WORKING_VALUES = 2_000_000


def permuted_l2(
    coordinates: np.ndarray, sizes: Sequence[int], deals: np.ndarray, recenter: bool
) -> np.ndarray:
    """T_n for each permutation of curves given in principal coordinates."""
    curves, rank = coordinates.shape
    counts = np.asarray(sizes, float)
    labels = np.empty(deals.shape, np.intp)
    np.put_along_axis(labels, deals, np.repeat(np.arange(len(sizes)), sizes), axis=1)
    low_rank = rank * rank < min(curves, 2000)
    own = (_norms_by_products if low_rank else _norms_by_gram)(coordinates, sizes, labels, deals)
    # The pooled sum of products is diagonal in principal coordinates.
    eigenvalues = np.sum(coordinates**2, axis=0)
    pooled = np.full(len(deals), eigenvalues @ eigenvalues)
    if recenter:
        for some in _slices(len(deals), max(len(sizes) * max(rank, len(sizes)), curves)):
            sums = _group_sums(coordinates, labels[some], len(sizes)) / np.sqrt(counts)[:, None]
            overlaps = sums @ sums.swapaxes(1, 2)
            own[some] += np.einsum("bii->bi", overlaps) ** 2
            own[some] -= 2 * _squared_projections(coordinates, sums, deals[some], sizes)
            pooled[some] += np.sum(overlaps**2, axis=(1, 2)) - 2 * (sums**2 @ eigenvalues).sum(1)
    return np.maximum(own @ (1 / (counts - 1)) - pooled / (curves - len(sizes)), 0)


def _slices(count: int, values_each: int) -> list[slice]:
    step = max(1, _WORKING_VALUES // values_each)
    return [slice(start, start + step) for start in range(0, count, step)]


def _group_sums(rows: np.ndarray, labels: np.ndarray, groups: int) -> np.ndarray:
    sums = np.zeros((len(labels), groups, rows.shape[1]))
    add_group_sums(np.ascontiguousarray(rows), labels, sums)
    return sums


def _norms_by_products(
    coordinates: np.ndarray, sizes: Sequence[int], labels: np.ndarray, deals: np.ndarray
) -> np.ndarray:
    """‖C_i‖² at a cost of n r² / 2 a deal."""
    norms = np.zeros((len(deals), len(sizes)))
    first, second = np.triu_indices(coordinates.shape[1])
    for start in range(0, len(first), 64):
        a, b = first[start : start + 64], second[start : start + 64]
        products = coordinates[:, a] * coordinates[:, b] * np.where(a == b, 1, np.sqrt(2))
        for some in _slices(len(deals), len(sizes) * len(a)):
            norms[some] += np.sum(_group_sums(products, labels[some], len(sizes)) ** 2, axis=2)
    return norms


def _norms_by_gram(
    coordinates: np.ndarray, sizes: Sequence[int], labels: np.ndarray, deals: np.ndarray
) -> np.ndarray:
    """‖C_i‖² at a cost of n² a deal: the squared inner products within each group."""
    curves, blocks = len(coordinates), -(-len(deals) // DEALS_AT_ONCE)
    padded = np.pad(labels, ((0, blocks * DEALS_AT_ONCE - len(deals)), (0, 0)))
    blocked = aligned_zeros((blocks, curves, DEALS_AT_ONCE), np.float64)
    blocked[:] = padded.reshape(blocks, DEALS_AT_ONCE, curves).swapaxes(1, 2)
    sums = aligned_zeros((curves, len(padded)), np.float64)
    for rows in _slices(curves, curves):
        sum_over_own_group((coordinates[rows] @ coordinates.T) ** 2, rows.start, blocked, sums)
    by_place = np.take_along_axis(sums.T[: len(deals)], deals, axis=1)
    return np.add.reduceat(by_place, edges_of(sizes)[:-1], axis=1)


def _squared_projections(
    coordinates: np.ndarray, sums: np.ndarray, deals: np.ndarray, sizes: Sequence[int]
) -> np.ndarray:
    """sᵀ C_i s, for the vector s that `sums` holds for each deal and group."""
    squares = np.zeros(sums.shape[:2])
    add_squared_projections(coordinates, sums, deals, edges_of(sizes), squares)
    return squares
