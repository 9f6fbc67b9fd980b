"""`statistics.dispersion` for many permutations of the same curves."""

import numpy as np

from .._kernels.lanes import DOUBLES
from .._kernels.medians import fill_medians, in_lanes, sort_points
from ..statistics import f_ratio
from .dealing import sizes_in


class Dispersion:
    def __init__(self, curves: np.ndarray, sizes: tuple[int, ...]) -> None:
        self._curves, self._groups, self._points = curves, len(sizes), sort_points(curves)
        self._squares = np.einsum("ij,ij->i", curves, curves)
        self.observed = float(self.of(np.repeat(range(len(sizes)), sizes)[None])[0])

    def of(self, labels: np.ndarray) -> np.ndarray:
        """For each row of the curves' groups."""
        squares = np.zeros(labels.shape)
        for group in range(self._groups):
            members = in_lanes(is_member := labels == group)
            medians = np.empty((self._curves.shape[1], len(members) * DOUBLES))
            fill_medians(self._points, members, medians)
            medians = medians[:, : len(labels)]
            both = self._squares + np.einsum("ij,ij->j", medians, medians)[:, None]
            apart = both - 2 * medians.T @ self._curves.T
            # A curve that is its group's median is otherwise a rounding error away from it.
            squares += apart * (is_member & (apart > 1e-13 * both))
        sums = sizes_in(labels, self._groups, np.sqrt(squares))
        return f_ratio(sizes_in(labels, self._groups), sums, squares.sum(axis=1))
