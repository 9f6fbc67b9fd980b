"""Further questions: within subjects, throughout the grid, and without the most extreme curve."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ecfpaper import Curves, SupResult, covariance_test, statistics

from ...montecarlo import generator
from ...show.curves import split
from . import spread
from .conclusion import CAUTIOUS_BELOW, smallest_group

Test = Callable[[Curves], SupResult]


def within_subjects(
    curves: Curves, test: Test, alpha: float, resamples: int, seed: int
) -> list[str]:
    """Nothing, unless some subject gives several curves to one group."""
    if curves.subjects is None:
        return []
    if max(Counter(zip(curves.subjects, np.asarray(curves.groups), strict=True)).values()) < 2:
        return []
    question = "A separate question is whether each subject's own curves scatter more in one group."
    within = curves.within_subjects()
    try:
        result = test(within)
    except ValueError:
        return [question, "Too few subjects have differing curves in each group to answer it."]
    bands, rejects = spread.bands_of(within, alpha, resamples, seed), result.pvalue <= alpha
    sentences = [question]
    if rejects:
        sentences.append(f"They do (p = {result.pvalue:.2g}).")
    else:
        sentences.append(f"There is no clear evidence of that (p = {result.pvalue:.2g}).")
        sentences.append(spread.still_allowed(bands))
    sentences.append(spread.largest_ratio(within, bands, rejects))
    if disagreement := spread.against_the_test(bands, rejects):
        sentences.append(disagreement)
    return sentences + [note for note in within.notes[len(curves.notes) :] if "Left out" in note]


def throughout(curves: Curves, alpha: float, resamples: int, seed: int) -> list[str]:
    """Nothing, unless a group is so small that the main test has little power."""
    if smallest_group(curves) >= CAUTIOUS_BELOW:
        return []
    rng, statistic = generator(seed, "dispersion"), statistics.dispersion
    pvalue = covariance_test(curves, statistic=statistic, n_resamples=resamples, rng=rng).pvalue
    distances = {
        name: np.linalg.norm(values - np.median(values, axis=0), axis=1).mean()
        for name, values in split(curves).items()
    }
    answer = f"There is no clear evidence of that (p = {pvalue:.2g})."
    if pvalue <= alpha:
        widest = max(distances, key=distances.__getitem__)
        answer = f"Yes: the curves of “{widest}” lie furthest from their median (p = {pvalue:.2g})."
    return [
        "Groups this small can answer a narrower question better: does one group vary more "
        "throughout?",
        answer,
        "That is the dispersion test, which cannot see where the groups differ. It is a question "
        "of its own, so report it beside the conclusion, and not in its place.",
    ]


def without_the_extreme(
    curves: Curves, result: SupResult, test: Test, alpha: float, standardize: bool
) -> str:
    """The most extreme curve is the one that gets furthest from its group's median."""
    groups, distances = np.asarray(curves.groups), np.empty(curves.values.shape)
    for group in result.groups:
        own = curves.values[groups == group]
        distances[groups == group] = np.abs(own - np.median(own, axis=0))
    if standardize:
        typical = distances.mean(axis=0)
        distances /= np.where(typical > 0, typical, np.inf)
    row = int(distances.max(axis=1).argmax())
    if curves.subjects is None:
        kept = np.arange(len(groups)) != row
        name = f"curve {row + 1}" if curves.names is None else curves.names[row]
        who, subjects = f"{name}, which is the most extreme,", None
    else:
        kept = curves.subjects != curves.subjects[row]
        who, subjects = (
            f"the most extreme subject, “{curves.subjects[row]}”,",
            curves.subjects[kept],
        )
    try:
        rest = replace(curves, values=curves.values[kept], groups=groups[kept], subjects=subjects)
        pvalue = test(rest).pvalue
    except ValueError:
        return f"Without {who} too little is left to test."
    changes = (pvalue <= alpha) != (result.pvalue <= alpha)
    return f"Without {who} the verdict {'changes' if changes else 'stays'} (p = {pvalue:.2g})."
