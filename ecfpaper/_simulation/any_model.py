"""Replications of any model, decided by any tests."""

import re
import time
import warnings
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._null.resampling import one_blas_thread
from .._progress import batches, in_new_processes
from .._samples.curves import Curves
from .decisions import DataSet, Test, papers_decisions

_FEWEST_IN_A_BATCH, _MOST_IN_A_BATCH = 5, 25
_SECONDS_WORTH_PROCESSES = 4  # Each has to import the packages and load the kernels.
_DRAW_RETURNS = "draw must return one array of curves for each group, or Curves"


@dataclass(frozen=True)
class Experiment:
    draw: Callable[[np.random.Generator], Any]
    tests: Mapping[str, Test] | None  # None for the paper's four
    sup_method: str
    n_resamples: int
    alpha: float


class Count(NamedTuple):
    """What some replications gave."""

    rejections: Counter[str]
    sums: list[float]  # one for each data set, by which to recognise it
    warnings: list[tuple[type[Warning], str]]  # which a worker could not show


def count_rejections(
    experiment: Experiment,
    replications: int,
    generator: np.random.Generator,
    workers: int,
    progress: bool,
) -> Iterator[dict[str, int]]:
    """The counts of one batch of replications after another. Each has a seed of its own."""
    entropy = generator.integers(2**63, size=2).tolist()
    size = min(_MOST_IN_A_BATCH, max(replications // (4 * workers), _FEWEST_IN_A_BATCH))
    counted = _counted(experiment, entropy, list(batches(replications, size, False)), workers)
    given = set()
    with closing(counted):
        for _ in batches(replications, size, progress, "replications"):
            count = next(counted)
            for category, message in count.warnings:
                # Warnings that differ in their numbers alone are one warning.
                if (kind := (category, re.sub(r"\d[\d.,]*", "", message))) not in given:
                    given.add(kind)
                    warnings.warn(message, category, stacklevel=3)
            yield count.rejections


def _counted(
    experiment: Experiment, entropy: list[int], slices: list[slice], workers: int
) -> Generator[Count, None, None]:
    """The first batch is counted here, and shows whether the rest is worth starting processes."""
    count, start = partial(_count, experiment, entropy), time.perf_counter()
    first = count(slices[0])
    seconds_left = (time.perf_counter() - start) * (len(slices) - 1)
    if len(set(first.sums)) == 1 < len(first.sums):
        raise ValueError(
            "draw gives the same data set every time: take its random numbers from the rng that "
            "it is given, and not from a fixed seed"
        )
    if workers == 1 or seconds_left < _SECONDS_WORTH_PROCESSES:
        yield first
        yield from map(count, slices[1:])
        return
    with closing(in_new_processes(count, slices, workers)) as counted:
        if not np.allclose(next(counted).sums, first.sums, rtol=1e-6, atol=0):
            raise ValueError(
                "draw gave other data sets in a worker than here. It must take all its random "
                "numbers from the rng that it is given. A worker imports modules from their files, "
                "so reload one that you have edited, and change none from outside; or use workers=1"
            )
        yield first
        yield from counted


def _count(experiment: Experiment, entropy: list[int], some: slice) -> Count:
    rejections, sums = Counter[str](), []
    with warnings.catch_warnings(record=True, action="always") as caught, one_blas_thread():
        for number in range(some.start, some.stop):
            data = _data_set(experiment, entropy, number)
            groups = data.gathered.groups
            sums.append(float(sum(np.abs(np.diff(one, axis=0)).sum() for one in groups)))
            rejections.update(_decisions(experiment, data, entropy, number))
    distinct = dict.fromkeys((one.category, str(one.message)) for one in caught or ())
    return Count(rejections, sums, list(distinct))


def _decisions(
    experiment: Experiment, data: DataSet, entropy: list[int], number: int
) -> dict[str, int]:
    # Every test starts from the same random numbers, whichever others there are.
    seed, level = [*entropy, number, 1], (experiment.n_resamples, experiment.alpha)
    if experiment.tests is None:
        with _reporting(number, "the paper's tests"):
            decided = papers_decisions(data.gathered, experiment.sup_method, *level, seed)
    else:
        decided = {}
        for name, test in experiment.tests.items():
            with _reporting(number, f"the test {name!r}"):
                pvalue = data.pvalue(test, *level, np.random.default_rng(seed))
            decided[name] = pvalue <= experiment.alpha
    return {name: int(decision) for name, decision in decided.items()}


def _data_set(experiment: Experiment, entropy: list[int], number: int) -> DataSet:
    with _reporting(number, "drawing the data"):
        drawn: Any = experiment.draw(np.random.default_rng([*entropy, number, 0]))
        if isinstance(drawn, Curves | Mapping):
            drawn = [drawn]
        elif not np.iterable(drawn) or isinstance(drawn, str):
            raise ValueError(f"{_DRAW_RETURNS}, not {drawn!r}")
        elif getattr(drawn, "ndim", 3) != 3 and getattr(drawn, "dtype", None) != np.dtype(object):
            raise ValueError(f"{_DRAW_RETURNS}, not a single table")
        return DataSet(tuple(drawn))


@contextmanager
def _reporting(number: int, step: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = error if type(error) is ValueError else f"{type(error).__name__}: {error}"
        raise ValueError(f"in replication {number + 1}, {step} failed: {cause}") from error
