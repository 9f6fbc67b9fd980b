"""Batches of work, with an optional progress bar."""

import warnings
from collections.abc import Iterator


def batches(total: int, size: int, progress: bool, unit: str = "resamples") -> Iterator[slice]:
    """Slices that cover `range(total)`."""
    size = max(1, size)
    slices = (slice(start, min(start + size, total)) for start in range(0, total, size))
    if not progress:
        yield from slices
        return
    with warnings.catch_warnings():
        # Without ipywidgets tqdm falls back to a text bar, which works in Jupyter too.
        warnings.filterwarnings("ignore", "IProgress not found")
        from tqdm.auto import tqdm
    with tqdm(total=total, unit=f" {unit}") as bar:
        for batch in slices:
            yield batch
            bar.update(batch.stop - batch.start)
