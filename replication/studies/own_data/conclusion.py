"""The answer, in words for someone who is no statistician."""

import numpy as np

from ecfpaper import Curves, RepeatedIdWarning, SupResult

from ...engine import describe_point
from ...show.conclusions import close_call, stretches
from ...show.curves import split
from ...show.text import listed
from .reading import setting

CAUTIOUS_BELOW = 10
_DESIGNS = {
    "nested": "Each subject's curves were kept together, and each subject is in one group.",
    "paired": "Every subject is in every group, so the groups were compared within subjects.",
    "mixed": "Some subjects are in several groups and some are not; the test allows for both.",
}


def verdict(result: SupResult, alpha: float) -> list[str]:
    figures = f"(p = {result.pvalue:.2g}, at the {100 * alpha:g}% level)"
    if result.pvalue <= alpha:
        sentences = [f"The groups differ in how their curves vary {figures}."]
    else:
        sentences = [f"There is no clear evidence that the groups vary differently {figures}."]
        sentences.append("That does not show that they vary alike.")
    return sentences + close_call(result, alpha)


def how(curves: Curves, result: SupResult, alpha: float) -> list[str]:
    """Where the groups differ, which varies more, and by what factor."""
    flagged, groups = result.pvalue_map() <= alpha, split(curves)
    deviations = {name: values.std(axis=0, ddof=1) for name, values in groups.items()}
    axis = f"{curves.axis_names[0]} ".lstrip() or "grid point "
    several = "grid points " if axis == "grid point " and np.trace(flagged) > 1 else axis

    def at(point: int) -> str:
        return axis + describe_point(curves.grid[point])

    sentences, spread_differs = [], np.diag(flagged)
    if spread_differs.any():
        where = stretches(curves.grid, spread_differs)
        sentences.append(f"Their spread differs at {several}{where}.")
    elif flagged.any():
        s, t = divmod(int(result.ssb().argmax()), len(flagged))
        each = [f"{np.cov(v[:, s], v[:, t])[0, 1]:.3g} in “{name}”" for name, v in groups.items()]
        sentences.append(
            f"What differs is how the values at {at(s)} and at {at(t)} move together: their "
            f"covariance is {listed(each)}. The spread alone is not shown to differ anywhere."
        )
    widest = int(np.diag(result.ssb()).argmax())
    spreads = {name: deviation[widest] for name, deviation in deviations.items()}
    most, least = (choose(spreads, key=spreads.__getitem__) for choose in (max, min))
    if spreads[most] == spreads[least]:
        return sentences
    against = f"while “{least}” does not vary at all"
    if spreads[least] > 1e-12 * spreads[most]:
        against = f"{_factor(spreads[most] / spreads[least])} times as much as “{least}”"
    sentences.append(
        f"The widest gap in spread is at {at(widest)}. There “{most}” varies "
        f"{'more' if len(groups) == 2 else 'most'}, {against} (standard deviations "
        f"{spreads[most]:.3g} and {spreads[least]:.3g})."
    )
    caveat = "Being the widest of many, that gap is likely to overstate the true one."
    return [*sentences, caveat if spread_differs.any() else "Chance alone could leave such a gap."]


def _factor(ratio: float) -> str:
    return f"{ratio:,.{2 if ratio < 1.5 else 1 if ratio < 10 else 0}f}"


def basis(curves: Curves, result: SupResult, papers: SupResult, standardize: bool) -> list[str]:
    """Which test the answer rests on, and what to keep in mind."""
    is_papers = result.method == "permutation"
    name = "the paper's permutation test" if is_papers else f"the {result.method} test"
    name += ", standardised so that every point counts alike" * standardize
    sentences = [f"This rests on {name}.", _DESIGNS.get(result.design, "")]
    if not is_papers:
        blind = ", which takes every curve for a new subject" * (result.design != "independent")
        sentences.append(f"The paper's test, by permutation{blind}, gives p = {papers.pvalue:.2g}.")
    owners = np.arange(len(curves.values)) if curves.subjects is None else curves.subjects
    fewest = min(len(set(owners[curves.groups == group])) for group in result.groups)
    if result.method == "robust" and fewest < CAUTIOUS_BELOW:
        unit = "curves" if result.design == "independent" else "subjects"
        sentences.append(
            f"With only {fewest} {unit} in a group the robust test is cautious, and can miss "
            "a real difference."
        )
        if result.design == "independent" and not standardize:
            sentences.append("If your curves are Gaussian, method=rotation is exact at any size.")
    return [sentence for sentence in sentences if sentence]


def about_ids(doubt: RepeatedIdWarning) -> list[str]:
    columns = listed([f"“{name}”" for name in doubt.columns])
    advice = setting("subject", doubt.columns[0])
    if doubt.within_groups:
        return [
            f"No verdict: several curves of one group share an id in {columns}. Curves from one "
            "subject are alike, and a test that ignores that can find differences that are not "
            f"there. Run again with the setting {advice}, or whichever column names the subjects. "
            "If every curve does come from a different subject, set subject=false."
        ]
    return [
        f"The ids in {columns} recur in different groups, and were taken for different subjects. "
        f"If they are the same ones, set {advice}; if not, subject=false removes this note."
    ]
