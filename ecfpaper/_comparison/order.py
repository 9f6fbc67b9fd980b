"""Whether curves that follow one another are dependent, as successive days are, and the remedy."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._samples.gather import Samples

FEWEST_RUNS = 4
_SHUFFLES, _LEVEL = 999, 0.01
# In a long series a correlation can be significant, and yet too weak to mislead the test.
_LEAST_OF_CURVES, _LEAST_OF_SIZES = 0.3, 0.2
_SURELY_SIGNIFICANT = 1000  # Among so many curves, chance never gives those correlations.
# A run is this many times 1 / (1 - r) long. Ranks show only a part of a spell's persistence.
_RUN_OF_CURVES, _RUN_OF_SIZES = 4, 12


class Dependence(NamedTuple):
    correlation: float
    is_of_sizes: bool  # calm and restless spells, in which the curves themselves are uncorrelated

    @property
    def run_length(self) -> int:
        factor = _RUN_OF_SIZES if self.is_of_sizes else _RUN_OF_CURVES
        return math.ceil(factor / (1 - abs(self.correlation)))


def dependence(samples: Samples) -> Dependence | None:
    """The lag-one correlation of the residuals or of their norms' ranks, if chance is no excuse."""
    groups = _residuals(samples)
    if abs(of_curves := _lag_one(groups)) >= _LEAST_OF_CURVES and _pvalue(groups) <= _LEVEL / 2:
        return Dependence(of_curves, is_of_sizes=False)
    # Rounded, so that the two equal residuals of a group of two tie.
    ranks = [_centred_ranks(np.sum(group**2, axis=1).round(12))[:, None] for group in groups]
    if (of_sizes := _lag_one(ranks)) >= _LEAST_OF_SIZES and _pvalue(ranks) <= 2 * _LEVEL:
        return Dependence(of_sizes, is_of_sizes=True)
    return None


def serial_correlation(samples: Samples) -> float:
    """The correlation of each residual curve with the next of its group."""
    return _lag_one(_residuals(samples))


def in_runs(samples: Samples, length: int) -> Samples:
    """With runs of at least `length` successive curves, or subjects, as the subjects."""
    owners = samples.subjects or np.split(
        np.arange(sum(samples.sizes)), np.cumsum(samples.sizes)[:-1]
    )
    homes: dict[int, list[int]] = defaultdict(list)
    for group, own in enumerate(owners):
        for owner in dict.fromkeys(own.tolist()):
            homes[owner].append(group)
    # Only subjects that are in the same groups can share a run.
    alike = defaultdict(list)
    for owner, groups in homes.items():
        alike[tuple(groups)].append(owner)
    runs = [
        run for some in alike.values() for run in np.array_split(some, len(some) // length or 1)
    ]
    run_of = np.empty(len(homes), int)
    for number, run in enumerate(runs):
        run_of[run] = number
    return replace(samples, subjects=tuple(run_of[own] for own in owners))


def _residuals(samples: Samples) -> list[np.ndarray]:
    """Each group's, in the order given. A subject's curves in a group count as their mean."""
    groups = np.split(samples.residuals()[0], np.cumsum(samples.sizes)[:-1])
    if samples.subjects is None:
        return groups
    pairs = zip(groups, samples.subjects, strict=True)
    return [pd.DataFrame(one).groupby(own, sort=False).mean().to_numpy() for one, own in pairs]


def _centred_ranks(values: np.ndarray) -> np.ndarray:
    ordered = np.sort(values)
    return (
        np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right") - len(values)
    )


def _lag_one(groups: list[np.ndarray]) -> float:
    total = sum(np.vdot(group, group) for group in groups)
    return float(sum(np.vdot(group[:-1], group[1:]) for group in groups) / total) if total else 0.0


def _pvalue(groups: list[np.ndarray]) -> float:
    """How often a shuffle within the groups gives a correlation as far to the observed side."""
    if sum(map(len, groups)) > _SURELY_SIGNIFICANT:
        return 0.0
    # The same curves always get the same answer, whatever the seed of the test.
    rng, observed, null = np.random.default_rng(0), 0.0, np.zeros(_SHUFFLES)
    for group in groups:
        products = group @ group.T
        orders = rng.permuted(np.tile(np.arange(len(group)), (_SHUFFLES, 1)), axis=1)
        observed += np.trace(products, 1)
        null += products[orders[:, :-1], orders[:, 1:]].sum(axis=1)
    return (1 + np.count_nonzero(null / observed >= 1 - 1e-9)) / (1 + _SHUFFLES)
