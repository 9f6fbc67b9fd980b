"""The one door to the library's private parts. All else here uses its public names."""

# ruff: noqa: F401
from typing import Any

from ecfpaper._null.dealing import draw_deals
from ecfpaper._null.gaussian import parametric_draws
from ecfpaper._null.pvalues import exceedance_limit, monte_carlo_error
from ecfpaper._pairwise import MAX_GROUPS
from ecfpaper._progress import batches
from ecfpaper._samples.gather import gather
from ecfpaper._simulation.decisions import DataSet
from ecfpaper._simulation.design import loadings
from ecfpaper._simulation.rates import check_memory
from ecfpaper._surface import contrast_matrices


def simulator(*arguments: Any) -> Any:
    """The simulation engine, imported late because numba is slow to load."""
    from ecfpaper._simulation.engine import Engine

    return Engine(*arguments)


def maxima_in(basis: Any) -> Any:
    """The function that gives T_max for contrast matrices in this basis."""
    from ecfpaper._null.drawn_sup import Basis

    return Basis(basis).maxima


def serial_correlation(curves: Any) -> float:
    """Imported late, so that no simulation depends on the words of a comparison."""
    from ecfpaper._comparison import order

    return order.serial_correlation(gather([curves], None, None))
