"""Whether curves that follow one another are dependent, as successive days are, and the remedy."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._null.dealing import shuffled
from .._samples.gather import Samples
from .._surface import in_groups

FEWEST_RUNS = 4
_SHUFFLES = 999
_LEVEL_OF_CURVES, _LEVEL_OF_SIZES = 0.005, 0.015  # The first is for each of two sides.
# In a long series a correlation can be significant, and yet too weak to mislead the test.
_LEAST_OF_CURVES, _LEAST_OF_SIZES = 0.2, 0.1
_SURELY_SIGNIFICANT = 1000  # Among so many curves, chance never gives those correlations.
# A run is this many times 1 / (1 - r) long. Norms show only a part of a spell's persistence.
_RUN_OF_CURVES, _RUN_OF_SIZES = 4, 12


class Dependence(NamedTuple):
    correlation: float
    is_of_sizes: bool  # calm and restless spells, in which the curves themselves are uncorrelated

    @property
    def run_length(self) -> int:
        factor = _RUN_OF_SIZES if self.is_of_sizes else _RUN_OF_CURVES
        return math.ceil(factor / (1 - abs(self.correlation)))


def dependence(samples: Samples) -> Dependence | None:
    """The serial correlation of the residuals or of their norms, if chance is no excuse."""
    groups = _residuals(samples)
    of_curves = _correlation(groups, lags=1)
    if abs(of_curves) >= _LEAST_OF_CURVES and _pvalue(groups, lags=1) <= _LEVEL_OF_CURVES:
        return Dependence(of_curves, is_of_sizes=False)
    sizes = _log_norms(groups)
    of_sizes = _correlation(sizes, lags=2)
    if of_sizes >= _LEAST_OF_SIZES and _pvalue(sizes, lags=2) <= _LEVEL_OF_SIZES:
        return Dependence(of_sizes, is_of_sizes=True)
    return None


def serial_correlation(samples: Samples) -> float:
    """The correlation of each residual curve with the next of its group."""
    return _correlation(_residuals(samples), lags=1)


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
    groups = in_groups(samples.residuals[0], samples.sizes)
    if samples.subjects is None:
        return groups
    pairs = zip(groups, samples.subjects, strict=True)
    return [pd.DataFrame(one).groupby(own, sort=False).mean().to_numpy() for one, own in pairs]


def _log_norms(groups: list[np.ndarray]) -> list[np.ndarray]:
    """Centred in each group. A principal component counts by its root, and not by its variance.

    A plain norm rests on one or two components, whose chance variation hides a spell.
    """
    scores, roots, _ = np.linalg.svd(np.vstack(groups), full_matrices=False)
    logs = np.log(scores**2 @ roots + 1e-9)[:, None]
    parts = in_groups(logs, map(len, groups))
    # Rounded, so that equal norms leave nothing to correlate.
    return [(part - part.mean()).round(6) for part in parts]


def _correlation(groups: list[np.ndarray], lags: int) -> float:
    """The mean over the first `lags`."""
    total = lags * sum(np.vdot(group, group) for group in groups)
    products = (np.vdot(one[:-lag], one[lag:]) for one in groups for lag in range(1, lags + 1))
    return float(sum(products) / total) if total else 0.0


def _pvalue(groups: list[np.ndarray], lags: int) -> float:
    """How often a shuffle within the groups gives a correlation as far to the observed side."""
    if sum(map(len, groups)) > _SURELY_SIGNIFICANT:
        return 0.0
    # The same curves always get the same answer, whatever the seed of the test.
    rng, observed, null = np.random.default_rng(0), 0.0, np.zeros(_SHUFFLES)
    for group in groups:
        products = group @ group.T
        orders = shuffled(np.arange(len(group)), _SHUFFLES, rng)
        for lag in range(1, lags + 1):
            observed += np.trace(products, lag)
            null += products[orders[:, :-lag], orders[:, lag:]].sum(axis=1)
    return (1 + np.count_nonzero(null / observed >= 1 - 1e-9)) / (1 + _SHUFFLES)
