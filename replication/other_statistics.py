"""Two statistics for the comparison of tests, in the form of those in `ecfpaper.statistics`."""

from typing import Any

import numpy as np

from ecfpaper.statistics import SURFACE, between, distances


def studentised_maximum(*residuals: np.ndarray) -> Any:
    """The maximum of Σ w_i (γ_i - γ)², with w_i = n_i over the variance of group i's products.

    γ is the mean with those weights. For two groups this is Cai, Liu and Xia's (2013) statistic.
    A group whose products do not vary at a point has no weight there.
    """
    covariances, weights = [], []
    for v in residuals:
        size, squares = v.shape[-2], v**2
        products = v.mT @ v
        covariances.append(products / (size - 1))
        fourth = squares.mT @ squares
        scatter = fourth - products**2 / size
        scatter[scatter <= 1e-12 * fourth] = 1e200
        weights.append(size * (size - 1) / scatter)
    return between(covariances, weights).max(axis=SURFACE)


def ranks_of_norms(*residuals: np.ndarray) -> Any:
    """Kruskal and Wallis's statistic of the distances that `dispersion` takes, if none are tied."""
    sizes = np.array([v.shape[-2] for v in residuals])
    pooled, count = np.concatenate(list(map(distances, residuals)), axis=-1), sizes.sum()
    centred = pooled.argsort().argsort() - (count - 1) / 2
    sums = np.add.reduceat(centred, np.cumsum(sizes) - sizes, axis=-1)
    return 12 / (count * (count + 1)) * np.sum(sums**2 / sizes, axis=-1)
