"""Deals that keep a subject's curves together."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import permutations

import numpy as np

from .dealing import shuffled

# Beyond this many groups every design has enough deals.
_MOST_GROUPS_TO_COUNT = 5


def number_blocks(
    sizes: Sequence[int], subjects: Sequence[np.ndarray] | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each curve's block; and for each block, its group and how many groups its subject is in."""
    codes = np.arange(sum(sizes)) if subjects is None else np.concatenate(subjects)
    labels = np.repeat(np.arange(len(sizes)), sizes)
    blocks, block_of = np.unique(codes * len(sizes) + labels, return_inverse=True)
    owners, homes = np.divmod(blocks, len(sizes))
    return block_of, homes, np.bincount(owners)[owners]


class Blocks:
    """A block is all of one subject's curves in one group. A curve with no subject is its own."""

    def __init__(self, sizes: Sequence[int], subjects: Sequence[np.ndarray] | None) -> None:
        self.groups, curves, self._is_plain = len(sizes), sum(sizes), subjects is None
        self._block_of, self._home, spans = number_blocks(sizes, subjects)
        # For the subjects that appear in equally many groups: subjects x their blocks.
        self._classes = [np.flatnonzero(spans == n).reshape(-1, n) for n in np.unique(spans)]
        if spans.max() == 1:
            self.design = "independent" if len(spans) == curves else "nested"
        else:
            self.design = "paired" if spans.min() == self.groups else "mixed"

    def deal(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Each curve's group, in a row for each deal."""
        if self._is_plain:  # What follows, in one step.
            return shuffled(self._home, count, rng)
        labels = np.empty((count, len(self._home)), int)
        for blocks in self._classes:
            # The subjects trade their sets of groups, and each spreads its blocks over its new set.
            sets = self._home[blocks][shuffled(np.arange(len(blocks)), count, rng)]
            labels[:, blocks] = rng.permuted(sets, axis=2) if blocks.shape[1] > 1 else sets
        return np.take(labels, self._block_of, axis=1)

    @cached_property
    def distinct_deals(self) -> float:
        """How many there are, if those that only rename the groups count as one."""
        if self.groups > _MOST_GROUPS_TO_COUNT:
            return math.inf
        sets = Counter(frozenset(row) for one in self._classes for row in self._home[one].tolist())
        log = sum(math.lgamma(len(blocks) + 1) for blocks in self._classes)
        log += sum(n * math.lgamma(len(one) + 1) - math.lgamma(n + 1) for one, n in sets.items())
        renamings = sum(
            all(sets[frozenset(names[group] for group in one)] == n for one, n in sets.items())
            for names in permutations(range(self.groups))
        )
        return round(math.exp(log) / renamings) if log < 30 else math.inf


@lru_cache(maxsize=8)
def independent(sizes: tuple[int, ...]) -> Blocks:
    """Kept, since a simulation asks for the same again and again."""
    return Blocks(sizes, None)
