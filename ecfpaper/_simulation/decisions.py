"""Whether tests reject on one data set, for simulations that need no p-value."""

import sys
from collections.abc import Callable
from copy import deepcopy
from functools import partial
from typing import Any

import numpy as np

from .. import _checks as checks
from .._any_statistic import covariance_test
from .._l2 import grid_weights, l2_test, run_l2_test
from .._methods import warn_if_small
from .._null.resampling import Resampling, UntilDecided
from .._null.satterthwaite import chi_square_decisions
from .._samples.gather import Samples, gather
from .._sup import run_sup_test, sup_test
from .._surface import ssb_sum

Test = Callable[..., Any]


class DataSet:
    """A test's positional arguments, which the library's own tests need not check again."""

    def __init__(self, samples: Any) -> None:
        self.samples, self.gathered = samples, gather(samples, None, None)

    def run(self, test: Test, n_resamples: int, alpha: float, rng: checks.Seed) -> Any:
        """Its p-value is right if it is at most alpha, and is otherwise any above alpha.

        Only the library's own tests stop early. Another might combine several p-values, each of
        which it needs in full, and it might write to the samples.
        """
        function, given = (test.func, test.keywords) if type(test) is partial else (test, {})
        # Not imported here, so that no other simulation depends on the words of a comparison.
        compare = getattr(sys.modules.get("ecfpaper._comparison"), "compare", None)
        if not any(function is own for own in (sup_test, l2_test, covariance_test, compare)):
            return test(*deepcopy(self.samples), n_resamples=n_resamples, rng=rng)
        gathers = any(given.get(name) is not None for name in ("groups", "grid", "subjects"))
        samples = self.samples if gathers else [self.gathered]
        return test(*samples, n_resamples=UntilDecided(n_resamples, alpha), rng=rng)

    def pvalue(self, test: Test, n_resamples: int, alpha: float, rng: checks.Seed) -> float:
        return _pvalue_of(self.run(test, n_resamples, alpha, rng))


def _pvalue_of(result: Any) -> float:
    pvalue: Any = getattr(result, "pvalue", result)
    if isinstance(pvalue, np.ndarray | np.generic) and pvalue.ndim == 0:
        pvalue = pvalue.item()
    if not (checks.is_finite_number(pvalue) and 0 <= pvalue <= 1):
        raise ValueError(f"it must give one p-value from 0 to 1, not {pvalue!r}")
    if pvalue == 0 and isinstance(pvalue, int):
        raise ValueError("it must give a p-value, but its whole number 0 looks like a decision")
    return float(pvalue)


def papers_decisions(
    samples: Samples, sup_method: str, n_resamples: int, alpha: float, seed: Any
) -> dict[str, bool]:
    """The decisions of the paper's four tests, without repeating the work that they share."""
    if samples.subjects:
        raise ValueError(
            "these curves have subjects, and the paper's tests take every curve for independent. "
            "sup_test, l2_test and covariance_test honour subjects by default: name them, as in "
            "tests={'t_max': sup_test, 'l2': l2_test}"
        )
    warn_if_small([samples], sup_method)

    def resampling() -> Resampling:
        return Resampling(UntilDecided(n_resamples, alpha), seed, progress=False)

    l2 = run_l2_test(samples, "permutation", resampling(), grid_weights(None, samples))
    t_max = run_sup_test(samples, sup_method, resampling(), standardize=False)
    residuals = samples.residuals[0]
    # The products of curves have the same traces as those of grid points, and may be fewer.
    tall = residuals if len(residuals) >= residuals.shape[1] else residuals.T
    pooled = tall.T @ tall / (len(residuals) - len(samples.sizes))
    decided = chi_square_decisions(ssb_sum(residuals, samples.sizes), pooled, samples.sizes, alpha)
    others = {"l2_permutation": l2.pvalue <= alpha, "t_max": t_max.pvalue <= alpha}
    return {name: bool(decision) for name, decision in decided.items()} | others
