"""The L2 statistic of permuted curves, from r coordinates and never from the grid.

With C_i the sum of products of group i, T_n = Σ ‖C_i‖² / (n_i - 1) - ‖Σ C_i‖² / (n - k).
Re-centring takes s_i s_iᵀ / n_i off C_i, where s_i is the sum of the group's curves.
"""

import numpy as np

from .._kernels.groups import BLOCK, add_group_sums, add_own_squares, take_off_means
from .._kernels.lanes import DOUBLES, aligned_zeros
from .._progress import batches
from .._surface import ssb_sum
from .dealing import sizes_in

_WORKING_VALUES, _VALUES_IN_CACHE = 2_000_000, 50_000


def permuted_l2(
    coordinates: np.ndarray,
    groups: int,
    labels: np.ndarray,
    recenter: bool,
    total: float | None = None,
) -> np.ndarray:
    """T_n for each deal of curves in principal coordinates, given as a row of their groups.

    With `total`, each deal's residuals are scaled to that sum of squares.
    """
    (curves, rank), counts = coordinates.shape, sizes_in(labels, groups)
    own = (_norms_by_products if rank**2 < curves else _norms_by_gram)(coordinates, labels, groups)
    padded = aligned_zeros((curves, rank + -rank % DOUBLES), np.float64)
    padded[:, :rank] = coordinates
    # The pooled sum of products is diagonal in principal coordinates.
    eigenvalues = np.einsum("ij,ij->j", padded, padded)
    pooled = np.full(len(labels), eigenvalues @ eigenvalues)
    squares = np.full(len(labels), eigenvalues.sum())
    if recenter:
        sums = aligned_zeros((groups, len(eigenvalues)), np.float64)
        take_off_means(padded, eigenvalues, labels, counts, sums, (own, pooled, squares))
    statistics = np.maximum(np.sum(own / (counts - 1), axis=1) - pooled / (curves - groups), 0)
    if total is not None:
        # A deal that leaves almost no variance has lost its digits in these differences.
        for at in np.flatnonzero(squares < 1e-2 * eigenvalues.sum()):
            dealt = [coordinates[labels[at] == group] for group in range(groups)]
            residuals = np.concatenate([group - group.mean(axis=0) for group in dealt])
            statistics[at], squares[at] = ssb_sum(residuals, counts[at]), np.sum(residuals**2)
        statistics *= (total / np.where(squares > 1e-24 * total, squares, np.inf)) ** 2
    return statistics


def _norms_by_products(coordinates: np.ndarray, labels: np.ndarray, groups: int) -> np.ndarray:
    """‖C_i‖² at a cost of n r² / 2 a deal."""
    norms = np.zeros((len(labels), groups))
    first, second = np.triu_indices(coordinates.shape[1])
    for start in range(0, len(first), BLOCK):
        a, b = first[start : start + BLOCK], second[start : start + BLOCK]
        products = aligned_zeros((len(coordinates), BLOCK), np.float64)
        products[:, : len(a)] = coordinates[:, a] * coordinates[:, b] * np.sqrt(1 + (a != b))
        for some in batches(len(labels), _VALUES_IN_CACHE // (groups * BLOCK), False):
            sums = aligned_zeros((len(labels[some]), groups, BLOCK), np.float64)
            add_group_sums(products, labels[some], sums)
            norms[some] += np.einsum("dgj,dgj->dg", sums, sums)
    return norms


def _norms_by_gram(coordinates: np.ndarray, labels: np.ndarray, groups: int) -> np.ndarray:
    """‖C_i‖² at a cost of n² a deal: the squared inner products within each group."""
    curves, norms = len(coordinates), np.zeros((len(labels), groups))
    lanes = aligned_zeros((curves + 1, BLOCK), np.float64)
    for rows in batches(curves, _WORKING_VALUES // curves, False):
        squares = (coordinates[rows] @ coordinates[: rows.stop].T) ** 2
        add_own_squares(squares, rows.start, labels, lanes, norms)
    return norms
