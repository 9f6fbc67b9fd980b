"""The studentised bootstrap behind `spread_ratio`, for many resamples at once."""

from collections.abc import Sequence

import numpy as np

from .subjects import number_blocks

_VALUES_AT_ONCE = 150_000  # Small enough to stay in the processor's cache.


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

        self._curves = np.ascontiguousarray(scaled[np.argsort(block_of, kind="stable")].T)
        self._lengths = np.bincount(block_of)
        self._starts = np.cumsum(self._lengths) - self._lengths
        self.batch = max(1, _VALUES_AT_ONCE // scaled.size)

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
        with np.errstate(divide="ignore", invalid="ignore"):
            log_ratio, error = self._estimates(blocks)
            ratios = np.abs(log_ratio) / error
        return np.where(np.isnan(ratios), np.inf, ratios).max(axis=0)

    def standard_error(self) -> np.ndarray:
        """S for the observed curves."""
        return self._estimates(self._observed[None])[1][:, 0]

    def _estimates(self, blocks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """D and S, as grid points by resamples."""
        first, second = np.split(blocks, [self._first_places], axis=1)
        (variance_a, shares_a), (variance_b, shares_b) = self._group(first), self._group(second)
        pairs = len(self._pairs)
        shares_a[..., :pairs] -= shares_b[..., :pairs]
        squared = _sum_of_squares(shares_a) + _sum_of_squares(shares_b[..., pairs:])
        return np.log(variance_a / variance_b), np.sqrt(squared)

    def _group(self, blocks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A group's variance, and each of its blocks' share in the error of the log of that."""
        lengths = self._lengths[blocks]
        sizes = lengths.sum(axis=1)
        variances = np.empty((len(self._curves), len(blocks)))
        shares = np.empty((len(self._curves), *blocks.shape))
        # Resamples that have equally many curves are worked together.
        for size in np.unique(sizes):
            some = np.flatnonzero(sizes == size)
            own = lengths[some].ravel()
            firsts = np.cumsum(own) - own
            rows = np.repeat(self._starts[blocks[some]].ravel() - firsts, own) + np.arange(
                own.sum()
            )
            values = np.take(self._curves, rows.reshape(-1, size), axis=1)
            ordered = np.sort(values)
            values -= (ordered[..., (size - 1) // 2, None] + ordered[..., size // 2, None]) / 2
            variance = (_sum_of_squares(values) - values.sum(axis=2) ** 2 / size) / (size - 1)
            variance[variance < 1e-24] = np.nan  # The scaled curves have a variance of 1.
            values *= values
            values /= size * variance[..., None]
            values -= 1 / size
            if size > blocks.shape[1]:
                values = np.add.reduceat(values.reshape(len(values), -1), firsts, axis=1)
            variances[:, some] = variance
            shares[:, some] = values.reshape(len(values), len(some), -1)
        return variances, shares


def _sum_of_squares(values: np.ndarray) -> np.ndarray:
    return np.einsum("ijk,ijk->ij", values, values)
