"""The loop that every resampled test runs, on one thread or several."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from .. import _checks as checks
from .._progress import batches, stop_batches_on


class Resampling:
    """A test's checked `n_resamples`, `rng`, `progress` and `workers`."""

    def __init__(self, n_resamples: Any, rng: Any, progress: bool, workers: Any = 1) -> None:
        self.count = checks.whole_number("n_resamples", n_resamples, 1, checks.MAX_RESAMPLES)
        self.rng, self.progress = checks.generator(rng), progress
        self.workers = checks.workers(workers)

    def null(
        self,
        draw: Callable[..., np.ndarray],
        evaluate: Callable[[np.ndarray], np.ndarray],
        batch: int,
        divisible: bool = False,
    ) -> np.ndarray:
        """`evaluate(draw(count, rng=rng))`, a batch at a time.

        Only this thread draws, so the workers change no number. They split a batch only if it is
        `divisible`, with no value that depends on its neighbours, not even in rounding.
        """
        null = np.empty(self.count)
        slices = batches(self.count, batch, self.progress)
        drawn = ((null[some], draw(some.stop - some.start, rng=self.rng)) for some in slices)

        def fill(values: np.ndarray, draws: np.ndarray) -> None:
            values[:] = evaluate(draws)

        if self.workers == 1:
            for both in drawn:
                fill(*both)
            return null
        stop = threading.Event()
        pool = ThreadPoolExecutor(self.workers, initializer=stop_batches_on, initargs=(stop,))
        waiting: deque[Future[None]] = deque()
        try:
            for values, draws in drawn:
                size = -(-len(draws) // self.workers) if divisible else len(draws)
                for part in batches(len(draws), size, False):
                    waiting.append(pool.submit(fill, values[part], draws[part]))
                while len(waiting) > self.workers:
                    waiting.popleft().result()
            for future in waiting:
                future.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
        return null
