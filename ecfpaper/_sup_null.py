"""T_max of dealt curves, without ever holding the products of the whole grid."""

from collections.abc import Sequence

import numpy as np

from ._kernels.lanes import aligned_zeros
from ._kernels.tiles import AREA, SIDE, fill_centres, raise_maxima
from ._surface import edges_of, helmert_weights, largest_weight


def dealt_maxima(residuals: np.ndarray, sizes: Sequence[int], deals: np.ndarray) -> np.ndarray:
    """The largest SSB for each deal."""
    count, points = residuals.shape
    # Repeating the last point fills the last tile and changes no maximum.
    curves = np.ascontiguousarray(np.pad(residuals, ((0, 0), (0, -points % SIDE)), mode="edge"))
    heights = (curves * curves).sum(axis=0).reshape(-1, SIDE).max(axis=1)
    rows, columns = np.triu_indices(len(heights))
    # Tiles of large variance go first, so that the running maxima soon rule out the rest.
    order = np.argsort(-heights[rows] * heights[columns], kind="stable")
    corners = SIDE * np.column_stack([rows[order], columns[order]])

    offsets = count * np.arange(len(deals))[:, None]
    copies = np.bincount((deals + offsets).ravel(), minlength=deals.size).reshape(deals.shape)
    stretch = largest_weight(sizes) * np.sqrt(copies.max(axis=1))
    edges, helmert = edges_of(sizes), helmert_weights(sizes)
    centres, products = (aligned_zeros((count, AREA), np.float64) for _ in range(2))
    ssb, radii = aligned_zeros((2, AREA), np.float64), np.empty(AREA)
    ceilings, maxima = np.empty((AREA, len(deals))), np.zeros(len(deals))
    for start in range(0, len(corners), AREA):
        some = corners[start : start + AREA]
        fill_centres(curves, some, products, ssb, centres, radii)
        raise_maxima(
            curves,
            some,
            centres,
            radii,
            deals,
            stretch,
            edges,
            helmert,
            products,
            ssb,
            ceilings,
            maxima,
        )
    return maxima
