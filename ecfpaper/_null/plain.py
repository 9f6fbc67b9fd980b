"""Any statistic of permuted groups, from arrays of resamples by curves by grid points."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._progress import batches
from .._samples.gather import Samples
from .._surface import edges_of, in_groups
from .dealing import sizes_in

# For the resamples of one call: their curves stay in the processor's cache, and surfaces in memory.
_CURVE_VALUES, _SURFACE_VALUES = 50_000, 2_000_000


class Plain:
    """With a `total`, the groups are re-centred, and rescaled so that their squares sum to it.

    `surface` is the number of values that the statistic needs for each resample.
    """

    def __init__(
        self, statistic: Callable[..., Any], curves: np.ndarray, total: float | None, surface: int
    ) -> None:
        self._statistic, self._curves, self._total = statistic, curves, total
        fitting = min(_CURVE_VALUES // curves.size, _SURFACE_VALUES // surface)
        self._at_once = 8 * round(fitting / 8) or fitting  # Eigenvalues come eight at a time.
        # Once it has freed a large block, glibc keeps its pages between batches, which saves half.
        np.empty(_SURFACE_VALUES)

    def of_data(self, sizes: tuple[int, ...]) -> float:
        """By the same path as a resample, so that the data's rounding errors do not stand out."""
        return float(self.of_deals(np.arange(sum(sizes))[None], sizes)[0])

    def of_deals(self, deals: np.ndarray, sizes: tuple[int, ...]) -> np.ndarray:
        from .._kernels.groups import recentre  # Late, since it loads numba.

        found, room = np.empty(len(deals)), np.empty((2, self._curves.shape[1]))
        for some in batches(len(deals), self._at_once, False):
            dealt = self._curves.take(deals[some], axis=0)
            if self._total is not None:
                recentre(dealt, edges_of(sizes), self._total, *room)
            found[some] = self._statistic(*in_groups(dealt, sizes))
        return found

    def of_labels(self, labels: np.ndarray, samples: Samples) -> np.ndarray:
        deals = np.argsort(labels.astype(np.int16), axis=1, kind="stable")
        if not samples.subjects:
            return self.of_deals(deals, samples.sizes)
        # With subjects the groups' sizes vary, and only like resamples make one array.
        alike: dict[tuple[int, ...], list[int]] = {}
        for at, sizes in enumerate(sizes_in(labels, len(samples.sizes)).tolist()):
            alike.setdefault(tuple(sizes), []).append(at)
        found = np.empty(len(labels))
        for sizes, rows in alike.items():
            found[rows] = self.of_deals(deals[rows], sizes)
        return found
