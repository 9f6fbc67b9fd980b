"""All that `compare` computes. The pairs and the bands wait until they are asked for."""

from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from .._null.pvalues import exceedance_limit, monte_carlo_error
from .._null.resampling import Resampling
from .._pairwise import pairs_frame
from .._progress import batches
from .._samples.gather import Samples, varies
from . import order
from .bands import Band, band_of
from .joint import Outcome, run_test


class Analysis:
    def __init__(
        self,
        given: Samples,
        method: str,
        resampling: Resampling,
        alpha: float,
        standardize: bool,
        may_be_ordered: bool,
    ) -> None:
        self.given, self.method, self.alpha, self.standardize = given, method, alpha, standardize
        self._resampling, self.resamples = resampling, resampling.count
        self.dependence = order.dependence(given) if may_be_ordered else None
        self.tested = order.in_runs(given, self.dependence.run_length) if self.dependence else given
        self.obstacle = self._obstacle()
        self.outcome: Outcome | None = None
        if not self.obstacle:
            self.outcome = run_test(self.tested, method, resampling, standardize)
        self.differ = self.outcome.pvalue <= alpha if self.outcome else None
        self._seed = int(resampling.rng.integers(2**63))
        self.places = list(combinations(range(len(given.names)), 2))
        self.band_level = 1 - alpha / len(self.places)

    def _obstacle(self) -> str | None:
        """What keeps the test from a verdict."""
        if self.dependence and self.method != "robust":
            return "method"
        if self.dependence and min(self.tested.unit_counts) < order.FEWEST_RUNS:
            return "runs"
        permutes = self.method in ("robust", "permutation")
        if permutes and self.tested.blocks.distinct_deals * self.alpha < 1:
            return "permutations"
        return None

    @property
    def can_single_out_pairs(self) -> bool:
        """Whether there are enough resamples for all the pairs to share the level."""
        return bool(exceedance_limit(round(self.alpha / len(self.places), 12), self.resamples))

    def _each_pair(self, work: Any, kind: int, unit: str) -> list[Any]:
        found, is_shown = [], self._resampling.progress and len(self.places) > 1
        for one in batches(len(self.places), 1, is_shown, unit):
            # A seed of its own, so that it does not matter what is asked for first.
            seed, workers = [self._seed, kind, one.start], self._resampling.workers
            resampling = Resampling(self.resamples, seed, False, workers)
            found.append(work(self.tested.pair(*self.places[one.start]), resampling))
        return found

    @cached_property
    def pairs(self) -> pd.DataFrame:
        def test(pair: Samples, resampling: Resampling) -> tuple[Any, ...]:
            outcome = self.outcome
            if outcome and len(self.places) > 1:
                is_flat = not varies(pair)
                outcome = (
                    None if is_flat else run_test(pair, self.method, resampling, self.standardize)
                )
            if not outcome:
                return *pair.names, np.nan, np.nan, np.nan
            error = monte_carlo_error(outcome.pvalue, self.resamples)
            return *pair.names, outcome.supremum.statistic, outcome.pvalue, error

        return pairs_frame(self._each_pair(test, 0, "pairs"))

    @cached_property
    def bands(self) -> list[Band]:
        """In the order of the pairs. Without a verdict they have no ends."""
        level = self.band_level if self.outcome else 1
        return self._each_pair(lambda pair, how: band_of(pair, level, how), 1, "bands")

    @cached_property
    def telling_bands(self) -> list[Band]:
        """Those that show a difference come first, then by their pair's p-value and their ratio."""
        pvalues = np.nan_to_num(self.pairs["pvalue_holm"].to_numpy(), nan=2)
        keys = [
            (p > self.alpha, not band.excludes_one.any(), p, -np.nan_to_num(band.ratio).max())
            for band, p in zip(self.bands, pvalues, strict=True)
        ]
        return [self.bands[at] for at in sorted(range(len(keys)), key=keys.__getitem__)]

    @cached_property
    def shown_points(self) -> np.ndarray:
        """Where the first of those is shown to differ; failing that, where T_max shows any to."""
        if not (self.outcome and self.differ):
            return np.zeros(len(self.given.grid), bool)
        if (by_band := self.telling_bands[0].excludes_one).any():
            return by_band
        return self.outcome.supremum._pvalues_of_variances() <= self.alpha
