"""The loop that every resampled test runs, on one thread or several."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from .. import _checks as checks
from .._progress import batches, in_threads
from .pvalues import TIE_TOLERANCE, exceedance_limit

_thread_pools = cache(ThreadpoolController)


@dataclass(frozen=True)
class UntilDecided:
    """Stands for `n_resamples` where only the decision at the level `alpha` is wanted.

    The test stops once it cannot reject. Its p-value is then above `alpha`, but otherwise wrong.
    """

    n_resamples: int
    alpha: float


class Resampling:
    """A test's checked `n_resamples`, `rng`, `progress` and `workers`."""

    def __init__(self, n_resamples: Any, rng: Any, progress: bool, workers: Any = 1) -> None:
        self._limit: int | None = None  # so many exceedances settle the decision
        if isinstance(n_resamples, UntilDecided):
            self._limit = exceedance_limit(n_resamples.alpha, n_resamples.n_resamples)
            n_resamples = n_resamples.n_resamples
        self.count = checks.whole_number("n_resamples", n_resamples, 1, checks.MAX_RESAMPLES)
        self.rng, self.progress = checks.generator(rng), progress
        self.workers = checks.workers(workers)
        self._observed: Any = np.nan

    def against(self, observed: Any) -> "Resampling":
        """The same, knowing the value, or values, that the resamples are compared with."""
        knowing = copy(self)
        knowing._observed = observed
        return knowing

    @property
    def floor(self) -> float:
        """A statistic that is never negative need not be computed exactly below this value."""
        return 0.0 if self._limit is None else self._observed * (1 - 100 * TIE_TOLERANCE)

    def null(
        self,
        draw: Callable[..., np.ndarray],
        evaluate: Callable[[np.ndarray], np.ndarray],
        batch: int,
        divisible: bool = False,
        shape: tuple[int, ...] = (),
    ) -> np.ndarray:
        """`evaluate(draw(count, rng=rng))`, a batch at a time. A resample's value has this `shape`.

        Only this thread draws, so the workers change no number. They split a batch only if it is
        `divisible`, with no value that depends on its neighbours, not even in rounding.
        """
        null, shares = np.full((self.count, *shape), -np.inf), self.workers if divisible else 1
        slices = batches(self.count, batch, self.progress)
        drawn = ((null[some], draw(some.stop - some.start, rng=self.rng)) for some in slices)
        if self._limit is not None:  # A simulation limits BLAS once, for all its tests.
            _fill_until_decided(drawn, evaluate, self._observed, self._limit)
            return null
        parts = (
            draws[part]
            for _, draws in drawn
            for part in batches(len(draws), -(-len(draws) // shares), False)
        )
        with one_blas_thread():
            return np.concatenate(list(in_threads(evaluate, parts, self.workers)), out=null)


def one_blas_thread() -> Any:
    """On many small matrices BLAS's threads gain little, and a busy machine stalls them."""
    return _thread_pools().limit(limits=1, user_api="blas")


def _fill_until_decided(
    drawn: Iterable[tuple[np.ndarray, np.ndarray]],
    evaluate: Callable[[np.ndarray], np.ndarray],
    observed: Any,
    limit: int,
) -> None:
    """Every batch is still drawn, so that stopping does not change the later random numbers."""
    evaluated, fewest, exceeding = 0, 0, np.zeros(np.shape(observed), int)
    for values, draws in drawn:
        while len(draws) and fewest < limit:
            # Half as many again as should reach the limit, at the rate so far.
            expected = (limit - fewest) * (evaluated + 1) / (fewest + 1)
            count = min(max(round(1.5 * expected), 2 * limit), len(draws))
            values[:count] = evaluate(draws[:count])
            exceeding += (values[:count] >= observed).sum(axis=0)
            evaluated, fewest = evaluated + count, int(exceeding.min())
            values, draws = values[count:], draws[count:]
