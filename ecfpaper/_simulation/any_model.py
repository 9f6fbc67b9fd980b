"""Replications of any model, decided by any tests."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .._progress import batches, in_order
from .._samples.curves import Curves
from .._samples.gather import Samples, gather
from .decisions import Test, papers_decisions, rejects

_MOST_IN_A_BATCH = 25
_DRAW_RETURNS = "draw must return one array of curves for each group, or Curves"


@dataclass(frozen=True)
class Experiment:
    draw: Callable[[np.random.Generator], Any]
    tests: Mapping[str, Test] | None  # None for the paper's four
    sup_method: str
    n_resamples: int
    alpha: float


def count_rejections(
    experiment: Experiment,
    replications: int,
    generator: np.random.Generator,
    workers: int,
    progress: bool,
) -> Iterator[dict[str, int]]:
    """The counts of one batch of replications after another. Each has a seed of its own."""
    entropy = generator.integers(2**63, size=2).tolist()
    if workers > 1:
        _require_reproducible(experiment, entropy)
    size = min(_MOST_IN_A_BATCH, replications // (4 * workers))
    count = partial(_count, experiment, entropy)
    counted = in_order(count, batches(replications, size, False), workers, "processes")
    given = set()
    for _ in batches(replications, size, progress, "replications"):
        counts, warned = next(counted)
        for category, message in warned:
            # Warnings that differ in their numbers alone are one warning.
            if (kind := (category, re.sub(r"\d[\d.,]*", "", message))) not in given:
                given.add(kind)
                warnings.warn(message, category, stacklevel=3)
        yield counts


def _count(
    experiment: Experiment, entropy: list[int], some: slice
) -> tuple[Counter[str], list[tuple[type[Warning], str]]]:
    """The counts for some replications, and their warnings, which a worker could not show."""
    counts: Counter[str] = Counter()
    with warnings.catch_warnings(record=True, action="always") as caught:
        distinct = set()
        for number in range(some.start, some.stop):
            samples, gathered = _data_set(experiment, entropy, number)
            distinct.add(hash(np.vstack(gathered.groups).tobytes()))
            counts.update(_decisions(experiment, samples, gathered, entropy, number))
        if len(distinct) == 1 < some.stop - some.start:
            warnings.warn(
                "draw gives the same data set every time: take its random numbers from the rng "
                "that it is given, and not from a fixed seed",
                stacklevel=1,
            )
    return counts, list(dict.fromkeys((one.category, str(one.message)) for one in caught or ()))


def _decisions(
    experiment: Experiment, samples: Any, gathered: Samples, entropy: list[int], number: int
) -> dict[str, int]:
    # Every test starts from the same random numbers, whichever others there are.
    seed, level = [*entropy, number, 1], (experiment.n_resamples, experiment.alpha)
    if experiment.tests is None:
        with _reporting(number, "the paper's tests"):
            decided = papers_decisions(gathered, experiment.sup_method, *level, seed)
    else:
        decided = {}
        for name, test in experiment.tests.items():
            with _reporting(number, f"the test {name!r}"):
                decided[name] = rejects(test, samples, *level, np.random.default_rng(seed))
    return {name: int(decision) for name, decision in decided.items()}


def _data_set(experiment: Experiment, entropy: list[int], number: int) -> tuple[Any, Samples]:
    """A test's positional arguments, as drawn and as checked."""
    with _reporting(number, "drawing the data"):
        drawn: Any = experiment.draw(np.random.default_rng([*entropy, number, 0]))
        if isinstance(drawn, Curves | Mapping):
            drawn = [drawn]
        elif not np.iterable(drawn) or isinstance(drawn, str):
            raise ValueError(f"{_DRAW_RETURNS}, not {drawn!r}")
        elif getattr(drawn, "ndim", 3) != 3 and getattr(drawn, "dtype", None) != np.dtype(object):
            raise ValueError(f"{_DRAW_RETURNS}, not a single table")
        samples = tuple(drawn)
        return samples, gather(samples, None, None)


def _require_reproducible(experiment: Experiment, entropy: list[int]) -> None:
    """Each batch gets a copy of `draw`, and a generator of its own would repeat its data sets."""
    with warnings.catch_warnings(action="ignore"):
        once, again = (np.vstack(_data_set(experiment, entropy, 0)[1].groups) for _ in range(2))
    if not np.array_equal(once, again):
        raise ValueError(
            "draw gave two different data sets for one seed. With several workers it must take "
            "all its random numbers from the rng that it is given"
        )


@contextmanager
def _reporting(number: int, step: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = error if type(error) is ValueError else f"{type(error).__name__}: {error}"
        raise ValueError(f"in replication {number + 1}, {step} failed: {cause}") from error
