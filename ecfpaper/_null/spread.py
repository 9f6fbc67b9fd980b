"""The studentised bootstrap behind `spread_ratio`, for many resamples at once."""

from collections.abc import Sequence

import numpy as np

from .._kernels.lanes import DOUBLES, aligned_zeros
from .._kernels.medians import fill_ratios, in_lanes, sort_points
from .dealing import sizes_in
from .subjects import number_blocks

_VALUES_AT_ONCE = 50_000  # Small enough to stay in the processor's cache.


class Bootstrap:
    """Resamples subjects from both groups. A block is all of one subject's curves in one group."""

    def __init__(
        self, scaled: np.ndarray, sizes: Sequence[int], subjects: Sequence[np.ndarray] | None
    ) -> None:
        block_of, homes, spans = number_blocks(sizes, subjects)
        is_paired = spans == 2
        self._singles = np.flatnonzero(~is_paired)
        self._pairs = np.flatnonzero(is_paired).reshape(-1, 2)
        # Each group's places: first those of the subjects in both, in the same order.
        alone = [self._singles[homes[self._singles] == group] for group in (0, 1)]
        self._observed = np.concatenate([self._pairs[:, 0], alone[0], self._pairs[:, 1], alone[1]])
        self._first_places = len(self._pairs) + len(alone[0])

        self._points, lengths = sort_points(scaled, block_of), np.bincount(block_of)
        by_block = scaled[np.argsort(block_of, kind="stable")].T
        powers = np.stack([np.ones_like(by_block), by_block, by_block**2], axis=2)
        self._sums = np.ascontiguousarray(np.add.reduceat(powers, np.cumsum(lengths) - lengths, 1))
        self.batch = DOUBLES * max(1, _VALUES_AT_ONCE // (DOUBLES * max(scaled.shape)))

    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """The block in each place, in a row for each resample."""
        pairs, singles, alone = len(self._pairs), len(self._singles), self._first_places
        # One number for each subject, so that the batches' size changes no resample.
        numbers = rng.random((count, pairs + singles))
        chosen, swapped = np.divmod((numbers[:, :pairs] * 2 * pairs).astype(int), 2)
        newcomers = self._singles[(numbers[:, pairs:] * singles).astype(int)]
        first, second = np.split(newcomers, [alone - pairs], axis=1)
        return np.hstack(
            [self._pairs[chosen, swapped], first, self._pairs[chosen, 1 - swapped], second]
        )

    def maxima(self, blocks: np.ndarray) -> np.ndarray:
        """The largest |D| / S of each resample, which is infinite if a point has no variance."""
        ratios, squared_errors = self._estimates(blocks)
        with np.errstate(divide="ignore", invalid="ignore"):
            largest = np.max(np.log(ratios) ** 2 / np.abs(squared_errors), axis=0)
        return np.sqrt(np.where(np.isnan(largest), np.inf, largest))

    def standard_error(self) -> np.ndarray:
        """S for the observed curves."""
        return np.sqrt(np.abs(self._estimates(self._observed[None])[1, :, 0]))

    def _estimates(self, blocks: np.ndarray) -> np.ndarray:
        """exp(D) and S², as grid points by resamples."""
        points, count, _ = self._sums.shape
        groups = np.split(blocks, [self._first_places], axis=1)
        first, second = (in_lanes(sizes_in(group, count)) for group in groups)
        shares = aligned_zeros((2, count, DOUBLES), np.float64)
        found = np.empty((2, points, len(first) * DOUBLES))
        both_ways = np.vstack([self._pairs, self._pairs[:, ::-1]])
        fill_ratios(self._points, self._sums, both_ways, (first, second), shares, found)
        return found[..., : len(blocks)]
