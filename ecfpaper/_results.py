"""What the tests return."""

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _checks as checks
from ._null.pvalues import exceedance_limit, monte_carlo_error, resampled_pvalues
from ._null.satterthwaite import upper_tail
from ._samples.gather import Samples
from ._samples.grid import describe_point, plain_point
from ._surface import ssb_diagonal, ssb_surface
from .statistics import medians

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._sup import Supremum

_MOST_CELLS = 1000


class _Result:
    """Statistics arrive for curves scaled by 2**-exponent, and are shown in the data's units."""

    pvalue: float
    _title: str

    def __init__(
        self,
        samples: Samples,
        method: str,
        exponent: int,
        observed: float,
        null: np.ndarray | None,
        noise: float,
    ) -> None:
        self._exponent, self._noise, self._null = exponent, noise, null
        self._calibration = method.replace("_", "-")
        self.method = method
        self.groups = samples.names
        self.sizes = samples.sizes
        self.grid = samples.grid
        self.design = samples.blocks.design if samples.subjects else "independent"
        self._subjects = samples.subjects and len(np.unique(np.concatenate(samples.subjects)))
        self.statistic = float(self._in_units(observed))
        self.null_distribution = None if null is None else self._in_units(null)
        self.pvalue_error = 0.0
        if null is not None:
            self.pvalue = float(resampled_pvalues(observed, null, noise))
            self.pvalue_error = monte_carlo_error(self.pvalue, len(null))

    def critical_value(self, alpha: float = 0.05) -> float:
        """The value that the statistic must exceed for a p-value of at most `alpha`.

        It is infinite if there are too few resamples for any p-value to be that small.
        """
        alpha = checks.between_zero_and_one("alpha", alpha)
        return float(self._in_units(self._upper_quantile(alpha)))

    def _upper_quantile(self, alpha: float) -> float:
        assert self._null is not None
        limit = exceedance_limit(alpha, len(self._null))
        return float(np.sort(self._null)[-limit]) if limit else np.inf

    def _in_units(self, value: float | np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore", under="ignore"):
            return np.ldexp(value, 4 * self._exponent)

    def _describe_statistic(self) -> str:
        return f"{self.statistic:.6g}"

    def __repr__(self) -> str:
        pvalue, calibration = f"{self.pvalue:.4g}", self._calibration
        if self._null is not None:
            pvalue += f" (Monte Carlo error {self.pvalue_error:.2g})"
            calibration += f", {len(self._null):,} resamples"
        groups = ", ".join(map("{} ({} curves)".format, self.groups, self.sizes))
        design = f"  design     {self.design}, {self._subjects} subjects\n"
        return (
            f"{self._title} test for equal covariance functions\n"
            f"  groups     {groups}\n"
            f"{design if self._subjects else ''}  method     {calibration}\n"
            f"  statistic  {self._describe_statistic()}\n"
            f"  p-value    {pvalue}"
        )


class L2Result(_Result):
    """The result of `l2_test`, with a `SupResult`'s attributes but `location`, for T_n.

    Where nothing was resampled, `pvalue_error` is 0 and `null_distribution` is None.
    """

    _title = "L2-norm"

    def __init__(
        self,
        samples: Samples,
        method: str,
        exponent: int,
        observed: float,
        null: np.ndarray | None = None,
        *,
        noise: float = 0.0,
        recentred: bool = False,
        law: tuple[np.ndarray, np.ndarray] | None = None,
    ) -> None:
        super().__init__(samples, method, exponent, observed, null, noise)
        if recentred:
            self._calibration += " (re-centred)"
        self._law = law
        if law is not None:
            self.pvalue = float(upper_tail(observed, *law))

    def _upper_quantile(self, alpha: float) -> float:
        if self._law is None:
            return super()._upper_quantile(alpha)
        from scipy.special import chdtri

        scale, freedom = self._law
        return float(scale * chdtri(freedom, alpha))


class CovarianceResult(_Result):
    """The result of `covariance_test`, with the same attributes as an `L2Result`."""

    _title = "Resampling"

    def __init__(
        self, samples: Samples, method: str, name: str, observed: float, null: np.ndarray
    ) -> None:
        # A statistic that is 0 but for rounding ties with others that are.
        finite = np.abs(null[np.isfinite(null)])
        noise = 1e-12 * medians(finite[:, None]).item() if len(finite) else 0.0
        super().__init__(samples, method, 0, observed, null, noise)
        self._name = name

    def _describe_statistic(self) -> str:
        return f"{self.statistic:.6g} ({self._name})"


class SupResult(_Result):
    """The result of `sup_test`.

    Attributes
    ----------
    statistic, pvalue
        T_max and its p-value.
    pvalue_error
        The Monte Carlo standard error of the p-value.
    location
        The grid points (s, t) at which SSB is largest.
    null_distribution
        The resampled statistics.
    method, groups, sizes, grid
        The calibration, the groups' names and sizes, and the grid.
    design
        "independent" if each subject gives one curve, "nested" if each is in one group,
        "paired" if each is in every group, and otherwise "mixed".
    """

    _title = "Supremum-norm"
    _null: np.ndarray
    null_distribution: np.ndarray

    def __init__(self, supremum: "Supremum", method: str, null: np.ndarray, adjust: Any) -> None:
        """`adjust` is None, or raises the map's p-values to allow for another statistic."""
        samples, observed = supremum.samples, supremum.observed
        super().__init__(samples, method, supremum.exponent, observed, null, supremum.noise)
        if supremum.standardize:
            self._calibration += ", standardised"
        self._residuals, self._adjust = supremum.residuals, adjust
        s, t = (plain_point(self.grid[at]) for at in supremum.place)
        self.location: tuple[Any, Any] = (s, t)

    def ssb(self) -> np.ndarray:
        """The surface SSB(s, t), of grid points by grid points; standardised if the test was."""
        return self._in_units(ssb_surface(self._residuals, self.sizes))

    def pvalue_map(self) -> np.ndarray:
        """P-values for each (s, t), adjusted over the whole surface.

        Each SSB(s, t) is set against the null law of the maximum, so the smallest is the
        test's p-value. If the covariances are equal, the chance that any falls to alpha
        is the test's size.
        """
        return self._pvalues_of(ssb_surface(self._residuals, self.sizes))

    def _pvalues_of(self, ssb: np.ndarray) -> np.ndarray:
        pvalues = resampled_pvalues(ssb, self._null, self._noise)
        return self._adjust(pvalues) if self._adjust else pvalues

    def _pvalues_of_variances(self) -> np.ndarray:
        """The diagonal of the map."""
        return self._pvalues_of(ssb_diagonal(self._residuals, self.sizes))

    def plot(self, alpha: float = 0.05, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the map of adjusted p-values, and outline where they are at most `alpha`."""
        alpha = checks.between_zero_and_one("alpha", alpha)
        from ._plot import places_of, plot_pvalue_map

        # No screen shows a finer map, so that of a long grid has the least p-value of each cell.
        order, step = np.argsort(places_of(self.grid)), -(-len(self.grid) // _MOST_CELLS)
        pvalues = self._pvalues_of(ssb_surface(self._residuals[:, order], self.sizes, step))
        return plot_pvalue_map(self.grid, pvalues, step, self.location, alpha, ax)

    def _describe_statistic(self) -> str:
        s, t = map(describe_point, self.location)
        return f"{self.statistic:.6g} at s = {s}, t = {t}"
