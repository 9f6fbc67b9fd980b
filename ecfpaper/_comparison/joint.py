"""Three statistics on the same robust permutations, joined by Tippett's rule."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from .._null.pvalues import tie_floor
from .._null.resampling import Resampling
from .._null.robust import aligned_curves, robust_null
from .._null.roots import max_of_roots
from .._results import SupResult
from .._samples.gather import Samples
from .._sup import Supremum, run_sup_test

PARTS = {
    "t_max": "a local difference",
    "max_of_roots": "one in a quiet stretch or group",
    "dispersion": "a difference throughout",
}


@dataclass(frozen=True)
class Outcome:
    pvalue: float
    parts: dict[str, tuple[float, float, float]]  # the statistic, its p-value, and that adjusted
    supremum: SupResult  # whose map is adjusted likewise


def run_test(samples: Samples, method: str, resampling: Resampling, standardize: bool) -> Outcome:
    """The joint test. Any other calibration than the robust one serves T_max alone."""
    if method != "robust":
        alone = run_sup_test(samples, method, resampling, standardize)
        part = alone.statistic, alone.pvalue, alone.pvalue
        return Outcome(alone.pvalue, {"t_max": part}, alone)
    from .._null.dispersion import Dispersion  # Late, since it loads numba.

    supremum = Supremum(samples, standardize)
    maxima = supremum.robust_maxima(floor=0.0)
    aligned = aligned_curves(samples, supremum.residuals)
    if standardize:  # By a scale that is the same for every permutation.
        scale = np.linalg.norm(aligned, axis=0)
        aligned /= np.where(scale > 0, scale, 1)
    roots = max_of_roots(aligned, samples.sizes, standardize)
    dispersion = Dispersion(aligned, samples.sizes)

    def each(labels: np.ndarray) -> np.ndarray:
        parts = maxima(labels), roots.of_labels(labels, samples), dispersion.of(labels)
        return np.column_stack(parts)

    observed = supremum.observed, roots.of_data(samples.sizes), dispersion.observed
    # If no part rejects by itself, nor do they together.
    null = robust_null(samples, each, resampling.against(observed), shape=(len(PARTS),))
    # The data are number 0 among the permutations.
    values, noises = np.vstack([observed, null]).T, (supremum.noise, 1e-14, 1e-9)
    pvalues = np.array([_share_as_large(*one) for one in zip(values, noises, strict=True)])
    adjusted = partial(_share_as_small, np.sort(pvalues.min(axis=0)))
    result = SupResult(supremum, "robust", null[:, 0], adjusted)
    in_units = result.statistic, np.ldexp(observed[1], 2 * supremum.exponent), observed[2]
    named = zip(PARTS, in_units, pvalues[:, 0], strict=True)
    parts = {name: (float(value), float(p), float(adjusted(p))) for name, value, p in named}
    return Outcome(float(adjusted(pvalues[:, 0].min())), parts, result)


def _share_as_large(values: np.ndarray, noise: float) -> np.ndarray:
    return (len(values) - np.searchsorted(np.sort(values), tie_floor(values, noise))) / len(values)


def _share_as_small(minima: np.ndarray, pvalues: np.ndarray) -> np.ndarray:
    return np.searchsorted(minima, pvalues * (1 + 1e-12), "right") / len(minima)
