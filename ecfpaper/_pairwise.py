"""Which pairs of groups differ."""

from dataclasses import replace
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _checks as checks
from . import _l2, _sup
from ._methods import choose, warn_if_small
from ._null.resampling import Resampling
from ._progress import batches
from ._results import L2Result, SupResult
from ._samples.gather import gather, require_variation

if TYPE_CHECKING:
    import pandas as pd

MAX_GROUPS = 100


def pairwise_tests(
    *samples: Any,
    test: str = "sup",
    method: str | None = None,
    n_resamples: int = 9999,
    rng: checks.Seed = None,
    groups: Any = None,
    subjects: Any = None,
    grid: Any = None,
    standardize: bool = False,
    weights: Any = None,
    progress: bool = False,
    workers: int = 1,
) -> "pd.DataFrame":
    """Test every pair of groups on its own curves, and adjust the p-values by Holm's method.

    Parameters
    ----------
    *samples, n_resamples, rng, groups, subjects, grid, progress, workers
        As for `sup_test`.
    test
        "sup" for `sup_test`, or "l2" for `l2_test`.
    method
        One of that test's methods; by default "robust".
    standardize
        As for `sup_test`, with test="sup".
    weights
        As for `l2_test`, with test="l2".

    Returns
    -------
    DataFrame
        A row for each pair: `group_1`, `group_2`, `statistic`, `pvalue`, its Monte Carlo
        error `pvalue_error`, and `pvalue_holm`. With subjects, also the pair's `design`.

    Examples
    --------
    >>> from ecfpaper import Design
    >>> a, b, c = Design((40, 40, 40), rho=0.3, omega=0).sample(rng=0)
    >>> pairs = pairwise_tests({"a": a, "b": b, "wide": 3 * c}, n_resamples=999, rng=1)
    >>> pairs.query("pvalue_holm <= 0.05")[["group_1", "group_2", "pvalue_holm"]]
      group_1 group_2  pvalue_holm
    1       a    wide        0.003
    2       b    wide        0.003
    """
    checks.one_of("test", test, ("sup", "l2"))
    if (standardize := checks.switch("standardize", standardize)) and test == "l2":
        raise ValueError("standardize applies to test='sup' only")
    if weights is not None and test == "sup":
        raise ValueError("weights apply to test='l2' only")
    resampling = Resampling(n_resamples, rng, False, workers)
    gathered = gather(samples, groups, grid, subjects)
    method = choose(method, _sup.METHODS if test == "sup" else _l2.METHODS, gathered, standardize)
    checks.whole_number("the number of groups to pair", len(gathered.names), 2, MAX_GROUPS)
    pairs = [gathered.pair(*both) for both in combinations(range(len(gathered.names)), 2)]
    for pair in pairs:
        require_variation(pair)
        shares = _l2.grid_weights(weights, pair)
    warn_if_small(pairs, method)

    rows = []
    result: SupResult | L2Result
    for one in batches(len(pairs), 1, progress, "pairs"):
        pair = replace(pairs[one.start])  # A copy, or every pair would keep its residuals.
        if test == "sup":
            result = _sup.run_sup_test(pair, method, resampling, standardize)
        else:
            result = _l2.run_l2_test(pair, method, resampling, shares)
        rows.append((*pair.names, result.statistic, result.pvalue, result.pvalue_error))
    table = pairs_frame(rows)
    if gathered.subjects:
        table["design"] = [pair.blocks.design for pair in pairs]
    return table


def pairs_frame(rows: list[tuple[Any, ...]]) -> "pd.DataFrame":
    import pandas as pd

    columns = ["group_1", "group_2", "statistic", "pvalue", "pvalue_error"]
    frame = pd.DataFrame(rows, columns=columns)
    return frame.assign(pvalue_holm=holm(frame["pvalue"].to_numpy()))


def holm(pvalues: np.ndarray) -> np.ndarray:
    """A NaN counts as a test, and stays NaN."""
    order = np.argsort(pvalues)
    adjusted = np.empty(len(pvalues))
    adjusted[order] = np.maximum.accumulate(pvalues[order] * np.arange(len(pvalues), 0, -1))
    return np.minimum(adjusted, 1)
