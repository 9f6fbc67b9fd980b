"""T_max of dealt curves, without ever holding the products of the whole grid."""

from collections.abc import Sequence

import numpy as np

from .._kernels.dealt import TILES_AT_ONCE, raise_maxima
from .._kernels.lanes import DOUBLES, aligned_zeros
from .._kernels.recentred import Scaling, Shifts, fill_shifts
from .._kernels.tiles import HEIGHT, WIDTH, Dealing, new_tile
from .._progress import batches
from .._surface import helmert_weights, largest_weight
from .dealing import sizes_in

_WORKING_VALUES = 1_000_000


class Tiling:
    """Curves, and the tiles that cover the upper triangle of their surface.

    A maximum that is below `floor` is given as `floor`, so tiles that cannot reach it are skipped.
    """

    def __init__(self, curves: np.ndarray, floor: float = 0.0) -> None:
        count, self.points = curves.shape
        self.floor = floor
        # Repeating the last point fills the last tile and changes no maximum.
        self.curves = aligned_zeros((count, self.points + -self.points % WIDTH), np.float64)
        self.curves[:, : self.points], self.curves[:, self.points :] = curves, curves[:, -1:]
        self.squares = np.einsum("ij,ij->j", self.curves, self.curves)
        heights, widths = (self.squares.reshape(-1, side).max(axis=1) for side in (HEIGHT, WIDTH))
        starts = np.arange(0, self.points, HEIGHT)
        rows, columns = np.nonzero(starts[:, None] // WIDTH <= np.arange(len(widths)))
        # Tiles of large variance go first, so that the running maxima soon rule out the rest.
        order = np.argsort(-heights[rows] * widths[columns], kind="stable")
        self.corners = np.column_stack([HEIGHT * rows[order], WIDTH * columns[order]])

    def _dealing(
        self, deals: np.ndarray, sizes: np.ndarray, bootstrap: bool, gains: np.ndarray
    ) -> Dealing:
        """A deal's products are at most `gains` times those of the curves."""
        edges = np.zeros((len(sizes), sizes.shape[1] + 1), np.int64)
        np.cumsum(sizes, axis=1, out=edges[:, 1:])
        order = np.argsort(sizes[0], kind="stable")
        screen_helmert = helmert_weights(sizes[:, order]).astype(np.float32, order="C")
        # docs/engine.md counts the roundings. The constant allows for underflow.
        roundings = 4 * len(self.curves) + 16 * (len(order) + 4) ** 1.5
        error = 2.0**-24 * roundings * self.squares.max() / np.sqrt(sizes.min(axis=1) - 1) + 1e-17
        return Dealing(
            deals, edges, helmert_weights(sizes), order, screen_helmert, bootstrap, gains * error
        )

    def maxima(self, deals: np.ndarray, sizes: Sequence[int], bootstrap: bool) -> np.ndarray:
        """The largest SSB for each deal, which lists the curves group by group."""
        count, copies = len(self.curves), np.ones(len(deals))
        if bootstrap:
            copies = sizes_in(deals, count).max(axis=1)
        dealing = self._dealing(deals, np.array([sizes]), bootstrap, copies)
        return self._maxima(dealing, largest_weight(sizes) * np.sqrt(copies), None)

    def recentred_maxima(
        self, labels: np.ndarray, groups: int, target: float, each_point: bool
    ) -> np.ndarray:
        """The same for rows of labels, with the groups re-centred, and rescaled so that their
        squares sum to `target`: each point's own, or else all together."""
        (count, padded), maxima = self.curves.shape, np.empty(len(labels))
        counts = (np.arange(padded) < self.points).astype(float)
        scaling = Scaling(float(target), each_point, counts, 1e-24 * self.squares)
        for some in batches(len(labels), _WORKING_VALUES // (padded * (groups + 1)), False):
            deals = np.argsort(labels[some], axis=1, kind="stable").astype(np.uint32)
            sizes = sizes_in(labels[some], groups)
            dealing = self._dealing(deals, sizes, False, np.ones(len(deals)))
            shape = padded // WIDTH, len(deals), groups + 1
            exact, rounded = (aligned_zeros((*shape, WIDTH), one) for one in (float, np.float32))
            reaches, gains = np.empty((2, *shape[:2]))
            shifts = Shifts(exact, rounded, reaches, gains, new_tile(count, np.float64))
            fill_shifts(self.curves, dealing, scaling, shifts)
            # Where float32 overflows, this margin is too wide to screen anything out.
            dealing.margins[:] *= gains.max(axis=0) ** 2
            maxima[some] = self._maxima(dealing, largest_weight(sizes), shifts)
        return maxima

    def _maxima(self, dealing: Dealing, stretch: np.ndarray, shifts: Shifts | None) -> np.ndarray:
        count, maxima = len(self.curves), np.full(len(stretch), float(self.floor))
        work = (
            new_tile(count, np.float64),
            new_tile(count, np.float32),
            aligned_zeros((count, TILES_AT_ONCE), np.float64),
            np.zeros(TILES_AT_ONCE),
            aligned_zeros((TILES_AT_ONCE // DOUBLES, len(maxima), DOUBLES), np.float64),
        )
        for some in batches(len(self.corners), TILES_AT_ONCE, False):
            raise_maxima(self.curves, self.corners[some], dealing, stretch, shifts, work, maxima)
        return maxima
