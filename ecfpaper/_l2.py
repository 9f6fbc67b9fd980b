"""The L2-norm tests."""

from functools import partial
from typing import Any

import numpy as np

from . import _checks as checks
from ._methods import choose, warn_if_small
from ._null.dealing import dealt_null, labels_of
from ._null.gaussian import draws_per_batch, rotation_draws
from ._null.resampling import Resampling
from ._null.robust import aligned_curves, robust_null
from ._null.satterthwaite import scaled_chi_square
from ._results import L2Result
from ._samples.gather import Samples, gather, require_variation
from ._samples.grid import positions_of
from ._surface import in_groups, principal_coordinates, ssb_sum

METHODS = ("permutation", "naive", "bias_reduced", "rotation", "robust")


def l2_test(
    *samples: Any,
    method: str | None = None,
    recenter: bool = False,
    n_resamples: int = 9999,
    rng: checks.Seed = None,
    groups: Any = None,
    subjects: Any = None,
    grid: Any = None,
    weights: Any = None,
    progress: bool = False,
    workers: int = 1,
) -> L2Result:
    """Test whether k groups of curves share one covariance function, by its mean gap.

    The statistic T_n is the mean of SSB(s, t) over the grid (see `sup_test`), which is its
    integral over a domain scaled to [0, 1].

    Parameters
    ----------
    *samples, n_resamples, rng, groups, subjects, grid, progress, workers
        As for `sup_test`.
    method
        "robust" (the default), "permutation" and "rotation" are as for `sup_test`. "naive" and
        "bias_reduced" fit a scaled χ² distribution by Welch and Satterthwaite's method, and
        hold for Gaussian curves only.
    recenter
        True selects the permutation that subtracts each permuted group's mean, as the paper's
        real-data examples do.
    weights
        One weight for each grid point, scaled here to sum to 1, or "trapezoid" to integrate
        over an uneven grid. By default the paper's equal weights.

    Returns
    -------
    L2Result

    References
    ----------
    Guo, Zhou and Zhang (2016), arXiv:1609.04232, (2.18) and section 3.

    Examples
    --------
    >>> from ecfpaper import Design
    >>> samples = Design((40, 40), rho=0.5, omega=2).sample(rng=0)
    >>> l2_test(*samples, method="bias_reduced").pvalue < 0.01
    True
    """
    recenter = checks.switch("recenter", recenter)
    resampling = Resampling(n_resamples, rng, progress, workers)
    gathered = gather(samples, groups, grid, subjects)
    method = choose("permutation" if recenter and method is None else method, METHODS, gathered)
    if recenter and method != "permutation":
        raise ValueError(f"recenter applies to method='permutation' only, not to {method!r}")
    shares = grid_weights(weights, gathered)
    warn_if_small([gathered], method)
    return run_l2_test(gathered, method, resampling, shares, recenter)


def grid_weights(weights: Any, samples: Samples) -> np.ndarray:
    """Validated weights that sum to 1."""
    points = len(samples.grid)
    if weights is None:
        weights = np.ones(points)
    elif isinstance(weights, str):
        checks.one_of("weights", weights, ("trapezoid",))
        steps = np.diff(positions_of(samples.grid))
        if not len(steps) or not (np.all(steps > 0) or np.all(steps < 0)):
            raise ValueError("weights='trapezoid' needs a grid of two or more points, in order")
        weights = np.convolve(np.abs(steps), [0.5, 0.5])
    try:
        weights = np.asarray(weights, float)
    except (TypeError, ValueError):
        raise ValueError("weights must be numbers, or 'trapezoid'") from None
    if weights.shape != (points,):
        raise ValueError(
            f"weights must have {points} values, one a grid point, not {weights.shape}"
        )
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.max() > 0):
        raise ValueError("weights must be finite, not negative, and not all zero")
    if weights.min() == 0:
        weighed = tuple(group[:, weights > 0] for group in samples.groups)
        require_variation(Samples(weighed, samples.names, samples.grid[weights > 0]))
    weights = weights / weights.max()
    return weights / weights.sum()


def run_l2_test(
    samples: Samples,
    method: str,
    resampling: Resampling,
    weights: np.ndarray,
    recenter: bool = False,
) -> L2Result:
    (residuals, exponent), sizes = samples.residuals, samples.sizes
    residuals, free = residuals * np.sqrt(weights), len(residuals) - len(sizes)
    is_robust = method == "robust"
    coordinates = principal_coordinates(
        aligned_curves(samples, residuals) if is_robust else residuals
    )
    centred = np.concatenate([one - one.mean(axis=0) for one in in_groups(coordinates, sizes)])
    observed, eigenvalues = ssb_sum(centred, sizes), np.einsum("ij,ij->j", centred, centred) / free

    if method in ("naive", "bias_reduced"):
        traces = (eigenvalues.sum(), np.sum(eigenvalues**2), np.sum(eigenvalues**4))
        law = scaled_chi_square(traces, sum(sizes), len(sizes), reduce_bias=method != "naive")
        return L2Result(samples, method, exponent, observed, law=law)

    from ._null.dealt_l2 import permuted_l2  # Late, since it loads numba.

    resampling = resampling.against(observed)
    of_labels = partial(permuted_l2, coordinates, len(sizes))
    if method == "rotation":
        rank, squares = len(eigenvalues), free * eigenvalues
        null = resampling.null(
            partial(rotation_draws, sizes=sizes, rank=rank),
            lambda draws: (draws**2 @ squares @ squares).sum(axis=1),
            draws_per_batch(method, sizes, rank, rank),
        )
    elif is_robust:
        total = free * eigenvalues.sum()
        null = robust_null(samples, partial(of_labels, recenter=True, total=total), resampling)
    else:
        null = dealt_null(
            sum(sizes),
            lambda deals: of_labels(labels_of(deals, sizes), recenter),
            resampling,
            bootstrap=False,
        )
    # Permuted values are differences of sums of about this size.
    noise = 1e-13 * sum(sizes) * float(eigenvalues @ eigenvalues)
    return L2Result(samples, method, exponent, observed, null, noise=noise, recentred=recenter)
