"""A reader's own curves, under the workflow's settings."""

import warnings

import pandas as pd

from ecfpaper import (
    Curves,
    SmallGroupWarning,
    SupResult,
    l2_test,
    pairwise_tests,
    read_curves,
    sup_test,
)
from ecfpaper._pairwise import MAX_GROUPS
from ecfpaper._samples.gather import gather

from . import Settings, UserError
from .files import locate
from .settings import READING, data_resamples
from .tasks import generator

EXAMPLE = "data/example.csv"


def file_of(settings: Settings) -> str:
    return settings["data"] or EXAMPLE


def read(settings: Settings) -> Curves:
    """The curves, once they are known to be fit for the tests."""
    name = file_of(settings)
    try:
        curves = read_curves(locate(name), **{key: settings[key] for key in READING})
        groups = len(gather([curves], None, None).groups)
    except (ValueError, OSError) as error:
        raise UserError(str(error)) from None
    if groups > MAX_GROUPS:
        raise UserError(f"{groups} groups are past the limit of {MAX_GROUPS} for this analysis.")
    return curves


def analyse(
    curves: Curves, settings: Settings
) -> tuple[SupResult, pd.DataFrame, pd.DataFrame, list[str]]:
    """The supremum test, a table of all tests, the pairs, and any cautions."""
    method, count, seed = settings["method"], settings[data_resamples(settings)], settings["seed"]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SmallGroupWarning)
        result = sup_test(curves, method=method, n_resamples=count, rng=generator(seed, "sup"))
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        l2_results = [
            l2_test(
                curves,
                method=one,
                n_resamples=count,
                weights=settings["weights"],
                rng=generator(seed, "l2"),
            )
            for one in (
                "rotation" if method == "rotation" else "permutation",
                "naive",
                "bias_reduced",
            )
        ]
        # With two groups, the same seed makes the one pair the very test above.
        pairs = pairwise_tests(curves, method=method, n_resamples=count, rng=generator(seed, "sup"))
    tests = pd.DataFrame(
        [
            (
                "supremum" if one is result else "L²",
                one.method,
                one.statistic,
                one.pvalue,
                one.pvalue_error,
            )
            for one in [result, *l2_results]
        ],
        columns=["test", "method", "statistic", "pvalue", "pvalue_error"],
    )
    cautions = [f"Caution: {one.message}" for one in caught if one.category is SmallGroupWarning]
    return result, tests, pairs, cautions
