"""`compare`, whose work is done by the other modules here."""

import html
import re
import textwrap
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import _checks as checks
from .._methods import choose, warn_if_small
from .._null.pvalues import exceedance_limit
from .._null.resampling import Resampling
from .._pairwise import MAX_GROUPS
from .._samples.curves import Curves
from .._samples.gather import gather
from .._sup import METHODS
from .analysis import Analysis
from .conclusion import conclusion
from .joint import PARTS
from .methods import paragraph
from .words import UNNAMED_AXIS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def compare(
    *samples: Any,
    alpha: float = 0.05,
    n_resamples: int = 9999,
    rng: checks.Seed = None,
    groups: Any = None,
    subjects: Any = None,
    grid: Any = None,
    standardize: bool = False,
    method: str | None = None,
    progress: bool = False,
    workers: int = 1,
) -> "Comparison":
    """Say whether groups of curves vary differently: which, where, and by how much.

    The test joins the paper's T_max, which sees a difference anywhere, with `max_of_roots` and
    `dispersion`, which are far stronger in small or unequal groups. If neighbouring curves are
    correlated, as successive days are, runs of them are kept together, or no verdict is given.

    Parameters
    ----------
    *samples, n_resamples, rng, groups, grid, standardize, progress, workers
        As for `sup_test`.
    alpha
        The level of the verdict, of the pairs together, and of the bands together.
    subjects
        As for `sup_test`. False also says that the curves are independent whatever their order.
    method
        Any other calibration than "robust" tests by T_max alone.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> quiet, loud = np.random.default_rng(0).normal(size=(2, 20, 12))
    >>> result = compare({"quiet": quiet[:8], "loud": 2 * loud}, n_resamples=999, rng=1)
    >>> result.differ, (result.tests["pvalue_adjusted"] <= 0.05).to_dict()
    (True, {'t_max': False, 'max_of_roots': False, 'dispersion': True})
    """
    alpha = checks.between_zero_and_one("alpha", alpha)
    standardize = checks.switch("standardize", standardize)
    resampling = Resampling(n_resamples, rng, progress, workers)
    # The parts of the test share the smallest p-values between them.
    if exceedance_limit(alpha, resampling.count) < len(PARTS):
        raise ValueError(
            f"{resampling.count} resamples are too few for alpha={alpha:g}: at least "
            f"{int(np.ceil(len(PARTS) / alpha)) - 1} are needed"
        )
    gathered = gather(samples, groups, grid, subjects)
    checks.whole_number("the number of groups to compare", len(gathered.names), 2, MAX_GROUPS)
    method = choose(method, METHODS, gathered, standardize)
    if method != "robust":
        warn_if_small([gathered], method)
    # Copies, since the pairs and the bands are computed later.
    gathered = replace(gathered, groups=tuple(group.copy() for group in gathered.groups))
    analysis = Analysis(gathered, method, resampling, alpha, standardize, subjects is not False)
    curves = [sample for sample in samples if isinstance(sample, Curves)]
    return Comparison(analysis, curves, rng if isinstance(rng, int) else None)


class Comparison:
    """The result of `compare`. Printing it gives the conclusion.

    Attributes
    ----------
    differ
        True or False, or None if no verdict can be given.
    pvalue
        The joint test's, or T_max's under another calibration; NaN if there is no verdict.
    """

    def __init__(self, analysis: Analysis, curves: list[Curves], seed: int | None) -> None:
        self._analysis, self._seed = analysis, seed
        self._notes = list(dict.fromkeys(note for one in curves for note in one.notes))
        self._axis = (curves and curves[0].axis_names[0]) or UNNAMED_AXIS
        self.differ = analysis.differ
        self.pvalue = analysis.outcome.pvalue if analysis.outcome else np.nan

    @cached_property
    def tests(self) -> pd.DataFrame:
        """Each part of the test, with its p-value alone, and adjusted for there being three."""
        parts = self._analysis.outcome.parts if self._analysis.outcome else {}
        return pd.DataFrame(
            [(PARTS[name], *values) for name, values in parts.items()],
            pd.Index(list(parts), name="test"),
            ["detects", "statistic", "pvalue", "pvalue_adjusted"],
        )

    @property
    def pairs(self) -> pd.DataFrame:
        """Each pair by the same test, on its own curves. The `statistic` is T_max."""
        return self._analysis.pairs.copy()

    @cached_property
    def bands(self) -> pd.DataFrame:
        """The standard deviation of `group` `over` another's at each `point`, with its band.

        The bands of all pairs hold at once. `low` and `high` are NaN where there is none.
        """
        bands, grid = self._analysis.bands, self._analysis.given.grid
        names = np.repeat(np.array([band.groups for band in bands], object), len(grid), axis=0)
        columns = {"group": names[:, 0], "over": names[:, 1], "point": np.tile(grid, len(bands))}
        for name in ("ratio", "low", "high"):
            columns[name] = np.concatenate([getattr(band, name) for band in bands])
        return pd.DataFrame(columns).assign(confidence_level=self._analysis.band_level)

    @cached_property
    def conclusion(self) -> str:
        """A few plain sentences."""
        return " ".join(filter(None, conclusion(self._analysis, self._axis)))

    @cached_property
    def methods(self) -> str:
        """A paragraph for a methods section, which states all that was done."""
        return " ".join(filter(None, paragraph(self._analysis, self._notes, self._seed)))

    def plot(self) -> "Figure":
        """Draw the ratios of standard deviations with their bands, and mark where they differ."""
        from .plot import plot_comparison

        return plot_comparison(self._analysis, self._axis)

    def plot_map(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw T_max's p-values for each two points, adjusted for the map and for the test."""
        if not self._analysis.outcome:
            raise ValueError("no test was made, so there is no map")
        return self._analysis.outcome.supremum.plot(self._analysis.alpha, ax=ax)

    def __repr__(self) -> str:
        return textwrap.fill(self.conclusion, 100, break_on_hyphens=False)

    def _repr_html_(self) -> str:
        # MathJax does not look for formulas across elements.
        text = re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(self.conclusion))
        shown = self.tests.to_html(float_format="{:.3g}".format) if len(self.tests) else ""
        return f'<p style="max-width:52em">{text}</p>{shown}'
