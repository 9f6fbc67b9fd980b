"""Whether curves that follow one another in the file resemble each other, as successive days do."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ecfpaper import Curves

from ...montecarlo import generator

_SHUFFLES, _LEVEL = 999, 0.01
# In a long series a correlation can be significant, and yet too weak to mislead the test.
_LEAST_OF_CURVES, _LEAST_OF_SIZES = 0.3, 0.2


class Dependence(NamedTuple):
    correlation: float
    is_of_sizes: bool  # calm and restless spells, in which the curves themselves are uncorrelated


def dependence(curves: Curves, seed: int) -> Dependence | None:
    """The lag-one correlation of the residuals or of their norms' ranks, if chance is no excuse."""
    groups, rng = _residuals(curves), generator(seed, "dependence")
    of_curves = _lag_one(groups)
    if abs(of_curves) >= _LEAST_OF_CURVES:
        null = _shuffled(groups, rng)
        if 2 * min(_pvalue(of_curves, null), _pvalue(-of_curves, -null)) <= _LEVEL:
            return Dependence(of_curves, is_of_sizes=False)
    # Rounded, so that the two equal residuals of a group of two tie.
    norms = [pd.Series(np.sum(group**2, axis=1)).round(12) for group in groups]
    ranks = [(one.rank() - (len(one) + 1) / 2).to_numpy()[:, None] for one in norms]
    of_sizes = _lag_one(ranks)
    if of_sizes >= _LEAST_OF_SIZES and _pvalue(of_sizes, _shuffled(ranks, rng)) <= _LEVEL:
        return Dependence(of_sizes, is_of_sizes=True)
    return None


def serial_correlation(curves: Curves) -> float:
    """The correlation of each residual curve with the next of its group."""
    return _lag_one(_residuals(curves))


def _residuals(curves: Curves) -> list[np.ndarray]:
    """Each group's, in the file's order. A subject's curves in a group count as their mean."""
    labels, groups = np.asarray(curves.groups), []
    for name in dict.fromkeys(labels.tolist()):
        values = curves.values[labels == name]
        values = values - values.mean(axis=0)
        if curves.subjects is not None:
            owners = pd.factorize(curves.subjects[labels == name])[0]
            values = pd.DataFrame(values).groupby(owners).mean().to_numpy()
        groups.append(values)
    height = max(np.abs(group).max() for group in groups) or 1
    return [group / height for group in groups]


def _lag_one(groups: list[np.ndarray]) -> float:
    total = sum(np.vdot(group, group) for group in groups)
    return float(sum(np.vdot(group[:-1], group[1:]) for group in groups) / total) if total else 0.0


def _shuffled(groups: list[np.ndarray], rng: np.random.Generator) -> np.ndarray:
    return np.array([_lag_one([rng.permutation(one) for one in groups]) for _ in range(_SHUFFLES)])


def _pvalue(observed: float, null: np.ndarray) -> float:
    return (1 + np.count_nonzero(null >= observed - 1e-9)) / (1 + len(null))


def caution(curves: Curves, seed: int) -> str:
    if not (found := dependence(curves, seed)):
        return ""
    unit = "curves" if curves.subjects is None else "subjects"
    if found.is_of_sizes:
        seen = f"the {unit} come in calm and restless spells"
    else:
        seen = f"neighbouring {unit} {'are alike' if found.correlation > 0 else 'alternate'}"
    remedy = "number runs of 7 to 14 successive curves in a new column, and name it with subject="
    if curves.subjects is not None:
        remedy = "give longer runs of successive curves as the subjects"
    return (
        f"Caution: in the file's order, {seen} (correlation {found.correlation:.2f}), and the test "
        "takes them for independent, so it may find differences that are not there. If they follow "
        f"one another in time, {remedy}. If the file is merely sorted by size, ignore this."
    ).replace("-0.", "−0.")
