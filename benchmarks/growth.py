"""Time and peak memory when one dimension of the input at a time is made large."""

import multiprocessing
import resource
import sys
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ecfpaper import Design, compare, l2_test, rejection_rates, sup_test

from .speed import seconds

USUAL = {"points": 180, "curves": 250, "resamples": 999, "groups": 3}
# The resamples grow a hundredfold, so that the other rows take minutes and not an hour.
LARGE = {"points": 1800, "curves": 2500, "resamples": 99_999, "groups": 30}
CALLS: dict[str, Any] = {
    "compare": lambda *samples, **options: str(compare(*samples, **options)),
    "sup_test": sup_test,
    "sup_test, permutation": partial(sup_test, method="permutation"),
    "sup_test, parametric": partial(sup_test, method="parametric"),
    "l2_test": l2_test,
    "sup_test, white noise": sup_test,
    "l2_test, white noise": l2_test,
    "rejection_rates": rejection_rates,
}


def measure(
    name: str, points: int, curves: int, resamples: int, groups: int
) -> tuple[float, float]:
    """Seconds and peak megabytes. White noise has full rank, and defeats every bound."""
    warnings.simplefilter("ignore")
    sizes = [len(part) for part in np.array_split(range(curves), groups)]
    design, rng = Design(sizes, 0.5, 0, points=points), np.random.default_rng(0)
    is_noise = "noise" in name
    samples = [rng.normal(size=(n, points)) for n in sizes] if is_noise else design.sample(rng)
    call = partial(CALLS[name], *([design, 50] if name == "rejection_rates" else samples), rng=rng)
    call(n_resamples=199)  # Loads the kernels.
    taken = seconds(call, n_resamples=resamples)
    return taken, _peak_bytes() / 1e6


def _peak_bytes() -> int:
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # Linux's ru_maxrss starts from the parent process's peak.
    return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def main() -> None:
    headings = "".join(f"{f'{size:,} {name}':>20}" for name, size in LARGE.items())
    print(f"\n{'time (and peak MB)':<24}{'usual':>16}{headings}")
    # A new process for each, since a peak cannot be reset.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name in CALLS:
            usual, memory = pool.apply(measure, (name,), USUAL)
            print(f"{name:<24}{f'{usual:.2f} s ({memory:.0f})':>16}", end="", flush=True)
            for dimension, size in LARGE.items():
                taken, memory = pool.apply(measure, (name,), USUAL | {dimension: size})
                print(f"{f'x {taken / usual:.1f} ({memory:.0f})':>20}", end="", flush=True)
            print()
