"""Batches of work, with an optional progress bar, on one core or several."""

import threading
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from typing import Any

# What OpenBLAS, OpenMP, MKL and Apple's Accelerate read.
ONE_THREAD = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}
_thread = threading.local()


def batches(total: int, size: int, progress: bool, unit: str = "resamples") -> Iterator[slice]:
    """Slices that cover `range(total)`."""
    size = max(1, size)
    slices = (slice(start, min(start + size, total)) for start in range(0, total, size))
    if not progress:
        for batch in slices:
            if (stop := getattr(_thread, "stop", None)) and stop.is_set():
                raise CancelledError
            yield batch
        return
    with warnings.catch_warnings():
        # Without ipywidgets tqdm falls back to a text bar, which works in Jupyter too.
        warnings.filterwarnings("ignore", "IProgress not found")
        from tqdm.auto import tqdm
    with tqdm(total=total, unit=f" {unit}") as bar:
        for batch in slices:
            yield batch
            bar.update(batch.stop - batch.start)


def in_threads(function: Callable[[Any], Any], items: Iterable[Any], workers: int) -> Iterator[Any]:
    """`map(function, items)`, in order. Only this thread takes the items, and never far ahead."""
    if workers == 1:
        yield from map(function, items)
        return
    # Ctrl-C reaches the main thread only, which tells the workers' `batches` through this event.
    stop, waiting = threading.Event(), deque[Future[Any]]()
    pool = ThreadPoolExecutor(workers, initializer=lambda: setattr(_thread, "stop", stop))
    try:
        for item in items:
            waiting.append(pool.submit(function, item))
            if len(waiting) > workers:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def in_new_processes(
    function: Callable[[Any], Any], items: Iterable[Any], workers: int
) -> Generator[Any, None, None]:
    """The same in processes that serve this call alone. Reused ones would keep outdated modules."""
    from joblib.externals.loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, env=ONE_THREAD)
    try:
        # Not pool.map, whose cancelling of futures makes loky's shutdown hang.
        for future in [pool.submit(function, item) for item in items]:
            yield future.result()
    finally:
        pool.shutdown(kill_workers=True)
