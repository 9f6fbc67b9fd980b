"""Which calibration a test uses, and when to warn about it."""

import warnings
from collections.abc import Sequence

from . import _checks as checks
from ._samples.gather import Samples

# From benchmarks/small_groups.py; docs/calibration.md has the table.
SMALL_GROUP = 20
_DEALS_FOR_FIVE_PER_CENT = 20


class SmallGroupWarning(UserWarning):
    """The groups are so small that the test may miss its level, or can never reach it."""


def choose(
    method: str | None, choices: Sequence[str], samples: Samples, standardize: bool = False
) -> str:
    if method is None or checks.one_of("method", method, choices) == "robust":
        return "robust"
    if samples.subjects:
        raise ValueError(
            f"subjects works with method='robust' only, not with {method!r}; "
            "subjects=False takes every curve for independent"
        )
    if standardize:
        raise ValueError(f"standardize works with method='robust' only, not with {method!r}")
    return method


def warn_if_small(tested: Sequence[Samples], method: str) -> None:
    """One warning, for the first of the tests that needs it."""
    for samples in sorted(tested, key=lambda one: min(one.sizes)):
        if method == "permutation" and (size := min(samples.sizes)) < SMALL_GROUP:
            text = (
                f"group {samples.names[samples.sizes.index(size)]!r} has only {size} curves. With "
                f"fewer than {SMALL_GROUP} in a group the permutation test can reject far too "
                "often. Use the default method, or for Gaussian curves method='rotation'."
            )
        elif (
            method == "robust"
            and (deals := samples.blocks.distinct_deals) < _DEALS_FOR_FIVE_PER_CENT
        ):
            text = (
                f"the {samples.unit} of groups "
                f"{', '.join(map(repr, samples.names))} have only {deals} distinct permutations, "
                f"so no p-value can fall below about {1 / deals:.2g}: too few to reach 5%."
            )
        else:
            continue
        warnings.warn(text, SmallGroupWarning, stacklevel=3)
        return
