"""The supremum-norm test."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from . import _checks as checks
from ._methods import choose, warn_if_small
from ._null.dealing import dealt_null
from ._null.gaussian import draws_per_batch, parametric_draws, refuse_early, rotation_draws
from ._null.resampling import Resampling
from ._null.robust import aligned_curves, robust_null
from ._results import SupResult
from ._samples.gather import Samples, gather
from ._surface import principal_axes, ssb_peak

METHODS = ("permutation", "bootstrap", "parametric", "rotation", "robust")


def sup_test(
    *samples: Any,
    method: str | None = None,
    n_resamples: int = 9999,
    rng: checks.Seed = None,
    groups: Any = None,
    subjects: Any = None,
    grid: Any = None,
    standardize: bool = False,
    progress: bool = False,
    workers: int = 1,
) -> SupResult:
    """Test whether k groups of curves share one covariance function, by its largest gap.

    With γ_i the sample covariance of group i and γ the pooled one, the statistic is

        T_max = max over (s, t) of SSB(s, t),   SSB = Σ_i (n_i - 1) (γ_i - γ)².

    It is nearly blind when a smaller group is the one that varies less. For unequal or very small
    groups, and for curves that follow one another in time, use `compare`.

    Parameters
    ----------
    *samples
        One for each of k ≥ 2 groups, each of curves by grid points: an array, nested lists,
        a DataFrame, or scikit-fda's FDataGrid or FDataBasis. Or a single one with `groups`,
        a dict of them by name, or what `read_curves` returned.
    method
        How the null distribution is drawn. The default, "robust", permutes curves that are
        aligned at their groups' medians, and alone allows `subjects` and `standardize`.
        "permutation" permutes the residual curves, which gives the paper's numbers but rejects
        far too often on small or skewed groups. "bootstrap" (the paper's NPB) draws them with
        replacement, "parametric" (its PB) simulates the Gaussian limit (2.15), and "rotation" is
        exact for Gaussian curves.
    n_resamples
        The number of draws. The p-value is (1 + count) / (1 + n_resamples).
    rng
        A seed or a NumPy Generator.
    groups
        A label for each curve of a single sample, or a DataFrame's column or index by name.
    subjects
        The same for the subjects, where one gives several curves. A label means one subject
        in every group. By default those of `Curves`; False says that all curves are
        independent, as they must be without subjects.
    grid
        The grid points, in which `location` is given. By default the samples' own, or
        0, 1, 2, ... for arrays.
    standardize
        Whether to divide SSB(s, t) by γ(s, s) γ(t, t), so that a quiet stretch of the grid
        counts as much as a loud one. Points with no variance are left out.
    progress
        Whether to show a progress bar.
    workers
        The number of threads, or -1 for all cores. It changes no number.

    Returns
    -------
    SupResult

    References
    ----------
    Guo, Zhou and Zhang (2016), arXiv:1609.04232, section 2.

    Examples
    --------
    >>> from ecfpaper import Design
    >>> samples = Design((40, 40), rho=0.3, omega=0.5, scheme="bump").sample(rng=0)
    >>> result = sup_test(*samples, n_resamples=999, rng=1)
    >>> result.pvalue, max(result.location) < 10
    (0.001, True)
    """
    standardize = checks.switch("standardize", standardize)
    resampling = Resampling(n_resamples, rng, progress, workers)
    gathered = gather(samples, groups, grid, subjects)
    method = choose(method, METHODS, gathered, standardize)
    warn_if_small([gathered], method)
    return run_sup_test(gathered, method, resampling, standardize)


class Supremum:
    """The observed T_max, and what its calibrations start from."""

    def __init__(self, samples: Samples, standardize: bool) -> None:
        self.samples, self.standardize = samples, standardize
        scaled = (samples.standardised(), 0) if standardize else samples.residuals
        self.residuals, self.exponent = scaled
        self.observed, self.place = ssb_peak(self.residuals, samples.sizes)
        # A contrast's rounding error, squared. Residuals are below 1, or if standardised below √n.
        self.noise = 1e-28 * len(self.residuals) ** (4 if standardize else 2)

    def robust_maxima(self, floor: float) -> Callable[[np.ndarray], np.ndarray]:
        """The function that gives T_max for a batch of the robust calibration's permutations."""
        from ._null.dealt_sup import Tiling  # Late, since it loads numba.

        residuals, sizes = self.residuals, self.samples.sizes
        total = len(residuals) - len(sizes) if self.standardize else np.vdot(residuals, residuals)
        method = "standardised" if self.standardize else "robust"
        return Tiling(aligned_curves(self.samples, residuals), sizes, method, floor, total).maxima


def run_sup_test(
    samples: Samples, method: str, resampling: Resampling, standardize: bool
) -> SupResult:
    if method in ("parametric", "rotation"):
        refuse_early(method, samples.residuals[0], samples.sizes)
    supremum = Supremum(samples, standardize)
    residuals, resampling = supremum.residuals, resampling.against(supremum.observed)
    if method == "robust":
        maxima = supremum.robust_maxima(resampling.floor)
        null = robust_null(samples, maxima, resampling, divisible=True)
    elif method in ("permutation", "bootstrap"):
        from ._null.dealt_sup import Tiling  # Late, since it loads numba.

        maxima = Tiling(residuals, samples.sizes, method, resampling.floor).maxima
        bootstrap = method == "bootstrap"
        null = dealt_null(len(residuals), maxima, resampling, bootstrap=bootstrap, divisible=True)
    else:
        null = _gaussian_null(residuals, samples.sizes, method, resampling)
    return SupResult(supremum, method, null, adjust=None)


def _gaussian_null(
    residuals: np.ndarray, sizes: tuple[int, ...], method: str, resampling: Resampling
) -> np.ndarray:
    from ._null.drawn_sup import Basis  # Late, since it loads numba.

    strengths, axes = principal_axes(residuals)
    factor, draw = strengths[:, None] * axes, partial(rotation_draws, sizes=sizes, rank=len(axes))
    if method == "parametric":
        factor /= np.sqrt(sum(sizes) - len(sizes))
        draw = partial(parametric_draws, groups=len(sizes), rank=len(axes))
    batch = draws_per_batch(method, sizes, *factor.shape)
    return resampling.null(draw, partial(Basis(factor).maxima, floor=resampling.floor), batch)
