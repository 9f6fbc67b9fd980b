"""Direct NumPy: for each resample, one matrix product for each group, then SSB on the full grid."""

from collections.abc import Sequence

import numpy as np


def permutation_null(
    samples: Sequence[np.ndarray], n_resamples: int, rng: np.random.Generator
) -> np.ndarray:
    """The maximum and the mean of SSB for each permutation."""
    residuals = np.vstack([sample - sample.mean(axis=0) for sample in samples])
    free = np.array([len(sample) - 1.0 for sample in samples])
    edges, points = np.cumsum(free + 1).astype(int)[:-1], residuals.shape[1]
    # Arrays are reused, so that the ratios do not flatter us with the allocator's time.
    covariances, null = np.empty((len(samples), points, points)), np.empty((n_resamples, 2))
    flat = covariances.reshape(len(samples), -1)
    pooled, ssb = np.empty(points**2), np.empty(points**2)
    for resample in range(n_resamples):
        groups = np.split(rng.permutation(residuals), edges)
        for group, degrees, covariance in zip(groups, free, covariances, strict=True):
            np.matmul(group.T, group / degrees, out=covariance)
        np.matmul(free / free.sum(), flat, out=pooled)
        flat -= pooled
        flat *= flat
        np.matmul(free, flat, out=ssb)
        null[resample] = ssb.max(), ssb.mean()
    return null


def textbook_null(
    samples: Sequence[np.ndarray], n_resamples: int, rng: np.random.Generator
) -> np.ndarray:
    """The same, as one would first write it."""
    residuals = np.vstack([sample - sample.mean(axis=0) for sample in samples])
    free = [len(sample) - 1 for sample in samples]
    edges, null = np.cumsum([len(sample) for sample in samples])[:-1], np.empty((n_resamples, 2))
    for resample in range(n_resamples):
        groups = np.split(rng.permutation(residuals), edges)
        covariances = [group.T @ group / (len(group) - 1) for group in groups]
        pooled = sum(f * c for f, c in zip(free, covariances, strict=True)) / sum(free)
        ssb = sum(f * (c - pooled) ** 2 for f, c in zip(free, covariances, strict=True))
        null[resample] = np.max(ssb), np.mean(ssb)
    return null


def spread_maxima(
    samples: Sequence[np.ndarray], n_resamples: int, rng: np.random.Generator
) -> np.ndarray:
    """The bootstrap of `spread_ratio`, a resample at a time."""
    scaled = [(one - np.median(one, axis=0)) / one.std(axis=0, ddof=1) for one in samples]
    pooled, maxima = np.vstack(scaled), np.empty(n_resamples)
    for resample in range(n_resamples):
        drawn = pooled[rng.integers(len(pooled), size=len(pooled))]
        variances, squared_error = [], 0
        for group in np.split(drawn, [len(samples[0])]):
            variances.append(group.var(axis=0, ddof=1))
            shares = ((group - np.median(group, axis=0)) ** 2 / variances[-1] - 1) / len(group)
            squared_error += np.sum(shares**2, axis=0)
        maxima[resample] = np.max(np.abs(np.log(variances[0] / variances[1])) / squared_error**0.5)
    return maxima


def dispersion_null(
    samples: Sequence[np.ndarray], n_resamples: int, rng: np.random.Generator
) -> np.ndarray:
    """The F ratio of the distances from the medians, a permutation at a time."""
    aligned = np.vstack([one - np.median(one, axis=0) for one in samples])
    edges, null = np.cumsum([len(sample) for sample in samples])[:-1], np.empty(n_resamples)
    for resample in range(n_resamples):
        groups = np.split(rng.permutation(aligned), edges)
        distances = [np.linalg.norm(one - np.median(one, axis=0), axis=1) for one in groups]
        mean = np.concatenate(distances).mean()
        between = sum(len(one) * (one.mean() - mean) ** 2 for one in distances) / (len(groups) - 1)
        within = sum(len(one) * one.var() for one in distances) / (len(aligned) - len(groups))
        null[resample] = between / within
    return null
