"""The library's statistics for all the resamples of a data set at once, for the study of rivals.

That is much faster than `covariance_test`, and a test holds it to the same decisions.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from ecfpaper import statistics

from ..engine import aligned_curves, gather, principal_axes

Values = dict[Callable[..., float], np.ndarray]


def robust_values(groups: list[np.ndarray], resamples: int, seed: int) -> Values:
    """Each statistic for the data, and then for each resample of the robust calibration."""
    samples = gather(groups, None, None)
    labels = samples.blocks.deal(resamples, np.random.default_rng(seed))
    aligned = aligned_curves(samples, np.vstack(groups))
    # The first set is the observed one, to whose total variance the others are scaled.
    rows = np.vstack([np.arange(len(aligned)), np.argsort(labels, axis=1, kind="stable")])
    sets = np.split(aligned[rows], np.cumsum(samples.sizes)[:-1], axis=1)
    sets = [group - group.mean(axis=1, keepdims=True) for group in sets]
    totals = np.sum([np.sum(group**2, axis=(1, 2)) for group in sets], axis=0)
    return values_of([group * np.sqrt(totals[0] / totals)[:, None, None] for group in sets])


def values_of(groups: list[np.ndarray]) -> Values:
    """For many sets of residuals: each group is an array of sets by curves by grid points."""
    free = np.array([group.shape[1] - 1 for group in groups])
    covariances = np.array([v.swapaxes(1, 2) @ v / m for v, m in zip(groups, free, strict=True)])
    pooled = np.average(covariances, axis=0, weights=free)
    ssb = np.tensordot(free, (covariances - pooled) ** 2, axes=1)
    sse = sum((v**2).swapaxes(1, 2) @ v**2 for v in groups) - np.tensordot(
        free - 1, covariances**2, axes=1
    )
    f_ratios = ssb / sse * free.sum() / (len(groups) - 1)
    return {
        statistics.t_max: ssb.max(axis=(1, 2)),
        statistics.l2: ssb.mean(axis=(1, 2)),
        statistics.f_max: f_ratios.max(axis=(1, 2)),
        statistics.dispersion: _dispersion(groups),
        **_distances(covariances, pooled, free),
    }


def _distances(covariances: np.ndarray, pooled: np.ndarray, free: np.ndarray) -> Values:
    # They are the same in the fewer coordinates that span all the sets.
    span = principal_axes(pooled.sum(axis=0), tolerance=1e-13)[1]
    variances, axes = np.linalg.eigh(span @ covariances @ span.T)
    roots = axes * np.sqrt(variances.clip(0))[..., None, :] @ axes.swapaxes(2, 3)
    square_root = procrustes = np.zeros(len(pooled))
    for i, j in combinations(range(len(free)), 2):
        weight, traces = free[i] * free[j] / free.sum(), (variances[i] + variances[j]).sum(axis=1)
        overlap = np.linalg.svd(roots[i] @ roots[j], compute_uv=False).sum(axis=1)
        square_root = square_root + weight * np.sum((roots[i] - roots[j]) ** 2, axis=(1, 2))
        procrustes = procrustes + weight * (traces - 2 * overlap)
    return {statistics.square_root: square_root, statistics.procrustes: procrustes}


def _dispersion(groups: list[np.ndarray]) -> np.ndarray:
    distances = []
    for group in groups:
        ordered, size = np.sort(group, axis=1), group.shape[1]
        median = ordered[:, (size - 1) // 2 : size // 2 + 1].mean(axis=1, keepdims=True)
        distances.append(np.sqrt(np.mean((group - median) ** 2, axis=2)))
    pooled, k = np.hstack(distances), len(groups)
    between = sum(d.shape[1] * (d.mean(axis=1) - pooled.mean(axis=1)) ** 2 for d in distances)
    within = sum(d.shape[1] * d.var(axis=1) for d in distances)
    return between / (k - 1) / (within / (pooled.shape[1] - k))
