"""Batches of work, with an optional progress bar."""

import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError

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
