"""T_max of dealt curves, without ever holding the products of the whole grid."""

from collections.abc import Sequence

import numpy as np

from .._kernels.lanes import aligned_zeros
from .._kernels.tiles import AREA, SIDE, TILES_AT_ONCE, Workspace, raise_maxima
from .._surface import edges_of, helmert_weights, largest_weight


def dealt_maxima(residuals: np.ndarray, sizes: Sequence[int], deals: np.ndarray) -> np.ndarray:
    """The largest SSB for each deal."""
    count, points = residuals.shape
    # Repeating the last point fills the last tile and changes no maximum.
    curves = np.ascontiguousarray(np.pad(residuals, ((0, 0), (0, -points % SIDE)), mode="edge"))
    heights = np.einsum("ij,ij->j", curves, curves).reshape(-1, SIDE).max(axis=1)
    rows, columns = np.triu_indices(len(heights))
    # Tiles of large variance go first, so that the running maxima soon rule out the rest.
    order = np.argsort(-heights[rows] * heights[columns], kind="stable")
    corners = SIDE * np.column_stack([rows[order], columns[order]])

    offsets = count * np.arange(len(deals))[:, None]
    copies = np.bincount((deals + offsets).ravel(), minlength=deals.size).reshape(deals.shape)
    stretch = largest_weight(sizes) * np.sqrt(copies.max(axis=1))
    edges, helmert = edges_of(sizes), helmert_weights(sizes)
    work = Workspace(
        sides=aligned_zeros((count, 2 * SIDE), np.float64),
        centres=aligned_zeros((count, TILES_AT_ONCE), np.float64),
        radii=np.empty(TILES_AT_ONCE),
        running=aligned_zeros((2, AREA), np.float64),
        ceilings=np.empty((TILES_AT_ONCE, len(deals))),
    )
    maxima = np.zeros(len(deals))
    for start in range(0, len(corners), TILES_AT_ONCE):
        some = corners[start : start + TILES_AT_ONCE]
        raise_maxima(curves, some, deals, stretch, edges, helmert, work, maxima)
    return maxima
