"""Tests for the equality of several covariance functions.

After Guo, Zhou and Zhang (2016), "A Supremum-Norm Based Test for the Equality of Several
Covariance Functions", arXiv:1609.04232. The names in `__all__` are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import statistics
from ._any_statistic import covariance_test
from ._l2 import l2_test
from ._methods import SmallGroupWarning
from ._pairwise import pairwise_tests
from ._results import CovarianceResult, L2Result, SupResult
from ._samples.curves import Curves
from ._simulation.design import Design
from ._simulation.rates import rejection_rates
from ._spread import SpreadRatio, spread_ratio
from ._sup import sup_test

if TYPE_CHECKING:
    from ._comparison import Comparison, compare
    from ._reading import read_curves

# Imported on first use, so that a simulation neither loads them nor depends on their code.
_LATE = {"read_curves": "._reading", "compare": "._comparison", "Comparison": "._comparison"}

__all__ = [
    "Comparison",
    "CovarianceResult",
    "Curves",
    "Design",
    "L2Result",
    "SmallGroupWarning",
    "SpreadRatio",
    "SupResult",
    "compare",
    "covariance_test",
    "l2_test",
    "pairwise_tests",
    "read_curves",
    "rejection_rates",
    "spread_ratio",
    "statistics",
    "sup_test",
]


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_LATE[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
