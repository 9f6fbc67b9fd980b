"""The paper's formulas written out plainly, as the tests' independent expectations."""

import numpy as np
from scipy import stats


def residuals(samples):
    return np.vstack([sample - sample.mean(axis=0) for sample in samples])


def split(curves, sizes):
    return np.split(curves, np.cumsum(sizes)[:-1])


def ssb(groups, centre=True):
    """(2.6). Resampled groups are not centred anew unless asked."""
    groups = [group - group.mean(axis=0) if centre else group for group in groups]
    free = [len(group) - 1 for group in groups]
    covariances = [group.T @ group / f for group, f in zip(groups, free, strict=True)]
    pooled = sum(f * c for f, c in zip(free, covariances, strict=True)) / sum(free)
    return sum(f * (c - pooled) ** 2 for f, c in zip(free, covariances, strict=True))


def pvalue(observed, null):
    return (1 + np.sum(np.array(null) >= observed * (1 - 1e-8))) / (1 + len(null))


def satterthwaite(samples, reduced, weights=None):
    v, k = residuals(samples), len(samples)
    weights = np.full(v.shape[1], 1 / v.shape[1]) if weights is None else weights
    m = len(v) - k
    operator = v.T @ v / m * weights
    a, b, d = (np.trace(np.linalg.matrix_power(operator, power)) for power in (1, 2, 4))
    a2, b2 = a**2, b
    if reduced:
        a2 = m * (m + 1) / ((m - 1) * (m + 2)) * (a**2 - 2 * b / (m + 1))
        b2 = m**2 / ((m - 1) * (m + 2)) * (b - a**2 / m)
    mean, spread = a2 + b2, 2 * d + 2 * b2**2
    statistic = weights @ ssb(samples) @ weights
    return stats.chi2.sf(statistic * mean / spread, (k - 1) * mean**2 / spread)


def random_samples(sizes, points, seed, smooth=False):
    rng = np.random.default_rng(seed)
    samples = [rng.standard_t(4, (size, points)) + rng.normal(size=points) for size in sizes]
    return [sample.cumsum(axis=1).cumsum(axis=1) for sample in samples] if smooth else samples


def standardised(groups):
    """SSB over the pooled variances, with 0 where there are none."""
    v = residuals(groups)
    variances = np.sum(v**2, axis=0) / (len(v) - len(groups))
    variances[variances < 1e-20] = np.inf
    return ssb(groups) / np.outer(variances, variances)


def robust_surface(samples, labels, standardize=False, weights=1):
    """Align at the medians, deal by `labels`, re-centre, and rescale."""
    aligned = np.vstack([sample - np.median(sample, axis=0) for sample in samples])
    dealt = [aligned[labels == group] for group in range(len(samples))]
    if standardize:
        return standardised(dealt)
    observed, left = (np.sum(weights * residuals(groups) ** 2) for groups in (samples, dealt))
    return ssb(dealt) * (observed / left) ** 2 if left > 1e-20 else 0 * ssb(dealt)
