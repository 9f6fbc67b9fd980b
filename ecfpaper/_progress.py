"""Batches of work, with an optional progress bar, on one core or several."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

_thread = threading.local()


def stop_batches_on(event: threading.Event) -> None:
    """Ctrl-C reaches the main thread only, which tells its workers through this event."""
    _thread.stop = event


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


def in_order(
    function: Callable[[Any], Any], items: Iterable[Any], workers: int, prefer: str
) -> Iterator[Any]:
    """`map(function, items)`, shared among "threads" or "processes"."""
    if workers == 1:
        return map(function, items)
    from joblib import Parallel, delayed

    parallel = Parallel(workers, prefer=prefer, return_as="generator", batch_size=1)
    return parallel(map(delayed(function), items))
