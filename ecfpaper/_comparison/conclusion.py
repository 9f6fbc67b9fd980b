"""The answer, in words for someone who is no statistician."""

import numpy as np
import pandas as pd

from ecfpaper import Curves, SupResult

from ...engine import describe_point
from ...show.curves import split
from ...show.text import listed, span
from . import spread
from .words import grid_of, is_smallest

CAUTIOUS_BELOW = 10
_MOST_STRETCHES = 6
_MOST_PAIRS_NAMED, _MOST_GROUPS_NAMED = 3, 6
_DESIGNS = {
    "nested": "Each subject's curves were kept together, and each subject is in one group.",
    "paired": "Every subject is in every group, so the groups were compared within subjects.",
    "mixed": "Some subjects are in several groups and some are not; the test allows for both.",
}


def answer(curves: Curves, result: SupResult, bands: spread.Bands, alpha: float) -> list[str]:
    """Whether the groups differ, where, and by how much; and what was tested."""
    figures = f"p = {result.pvalue:.2g}, at the {100 * alpha:g}% level"
    if abs(result.pvalue - alpha) <= 2 * result.pvalue_error:
        figures += "; a close call, which more resamples could change"
    elif is_smallest(result):
        figures += "; no smaller p is possible with this many resamples"
    if result.pvalue <= alpha:
        verdict = f"The groups differ in how their curves vary ({figures})."
        detail = _where(curves, result, alpha)
    else:
        verdict = f"There is no clear evidence that the groups vary differently ({figures})."
        detail = spread.still_allowed(bands)
    band = spread.largest_ratio(curves, bands, test_rejects=result.pvalue <= alpha)
    return [verdict, what_was_tested(curves), detail, band]


def what_was_tested(curves: Curves) -> str:
    sizes = {name: len(values) for name, values in split(curves).items()}
    groups = "the groups " + listed(f"“{name}” ({size:,})" for name, size in sizes.items())
    if len(sizes) > _MOST_GROUPS_NAMED:
        groups = f"{len(sizes)} groups of {span(list(sizes.values()), 0)}"
    return f"This is for {len(curves.values):,} curves on {grid_of(curves)}, in {groups}."


def stretches(grid: np.ndarray, flagged: np.ndarray) -> str:
    bounds = np.flatnonzero(np.diff(np.r_[0, flagged, 0])).reshape(-1, 2)
    spans = [
        " to ".join(dict.fromkeys(describe_point(grid[at]) for at in (start, stop - 1)))
        for start, stop in bounds
    ]
    if len(spans) > _MOST_STRETCHES:
        spans[_MOST_STRETCHES:] = [f"{len(spans) - _MOST_STRETCHES} more stretches"]
    return listed(spans)


def which(pairs: pd.DataFrame, alpha: float, resamples: int, test_rejects: bool) -> str:
    """Which pairs of groups differ."""
    if len(pairs) / (resamples + 1) > alpha:
        return f"With {len(pairs)} pairs, {resamples:,} resamples are too few to single any out."
    differing = pairs[pairs["pvalue_holm"] <= alpha]
    if differing.empty:
        return "Taken in pairs, no two groups are shown to differ."
    if len(differing) == len(pairs):
        found = "every group differs from every other"
    elif len(differing) > _MOST_PAIRS_NAMED:
        found = f"{len(differing)} of the {len(pairs)} differ, as the table of pairs shows"
    else:
        found = listed(
            f"“{row.group_1}” {'from' if at else 'differs from'} “{row.group_2}”"
            for at, row in enumerate(differing.itertuples())
        )
    if test_rejects:
        return f"Taken in pairs, {found}."
    return (
        f"Yet taken in pairs, {found}. Take that as a hint: a pair is judged on its own curves, "
        "while in the test of all groups the others' scatter can hide its difference."
    )


def _where(curves: Curves, result: SupResult, alpha: float) -> str:
    """Where the covariances differ, given that they do."""
    axis = curves.axis_names[0] or "grid point"
    if (spread_differs := np.diag(result.pvalue_map()) <= alpha).any():
        if not curves.axis_names[0] and spread_differs.sum() > 1:
            axis = "grid points"
        return f"Their spread differs at {axis} {stretches(curves.grid, spread_differs)}."
    s, t = divmod(int(result.ssb().argmax()), len(curves.grid))
    first, second = (f"{axis} {describe_point(curves.grid[at])}" for at in (s, t))
    each = [
        f"{np.cov(values[:, s], values[:, t])[0, 1]:.3g} in “{name}”"
        for name, values in split(curves).items()
    ]
    return (
        f"What differs most is how the values at {first} and at {second} move together: their "
        f"covariance is {listed(each)}."
    )


def smallest_group(curves: Curves) -> int:
    """In subjects, of which each curve is one if none were named."""
    owners = np.arange(len(curves.values)) if curves.subjects is None else curves.subjects
    return min(len(set(owners[curves.groups == name])) for name in set(np.asarray(curves.groups)))


def basis(curves: Curves, result: SupResult, papers: SupResult, standardize: bool) -> list[str]:
    """Which test the answer rests on, and what to keep in mind."""
    is_papers = result.method == "permutation"
    name = "the permutation test" if is_papers else f"the {result.method} test"
    if standardize:
        name += ", standardised so that every point counts alike"
    sentences = [f"The verdict rests on {name}.", _DESIGNS.get(result.design, "")]
    if not is_papers:
        theirs = "The permutation test behind the paper's numbers"
        if result.design != "independent":
            theirs += ", which takes every curve for a new subject,"
        sentences.append(f"{theirs} gives p = {papers.pvalue:.2g}.")
    if result.method == "robust" and (fewest := smallest_group(curves)) < CAUTIOUS_BELOW:
        unit = "curves" if result.design == "independent" else "subjects"
        sentences.append(
            f"With only {fewest} {unit} in a group the robust test is cautious, and can miss "
            "a real difference."
        )
        if result.design == "independent" and not standardize:
            sentences.append("If your curves are Gaussian, method=rotation is exact at any size.")
    return [sentence for sentence in sentences if sentence]
