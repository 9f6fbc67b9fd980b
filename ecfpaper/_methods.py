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
    reason = "subjects" if samples.subjects else "standardize" if standardize else None
    if method is None:
        return "robust" if reason else "permutation"
    if checks.one_of("method", method, choices) != "robust" and reason:
        ignoring = "; subjects=False takes every curve for independent" * bool(samples.subjects)
        raise ValueError(f"{reason} works with method='robust' only, not with {method!r}{ignoring}")
    return method


def warn_if_small(tested: Sequence[Samples], method: str) -> None:
    """One warning, for the first of the tests that needs it."""
    for samples in sorted(tested, key=lambda one: min(one.sizes)):
        if method == "permutation" and (size := min(samples.sizes)) < SMALL_GROUP:
            text = (
                f"group {samples.names[samples.sizes.index(size)]!r} has only {size} curves. With "
                f"fewer than {SMALL_GROUP} in a group the permutation test can reject far too "
                "often. Use method='robust', or for Gaussian curves method='rotation'."
            )
        elif (
            method == "robust"
            and (deals := samples.blocks.distinct_deals()) < _DEALS_FOR_FIVE_PER_CENT
        ):
            text = (
                f"the {'subjects' if samples.subjects else 'curves'} of groups "
                f"{', '.join(map(repr, samples.names))} have only {deals} distinct deals, so no "
                f"p-value can fall below about {1 / deals:.2g}: too few to reach 5%."
            )
        else:
            continue
        return warnings.warn(text, SmallGroupWarning, stacklevel=3)
