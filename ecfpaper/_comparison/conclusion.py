"""The answer, in words for someone who is no statistician."""

import math

import numpy as np

from .._null.pvalues import monte_carlo_error
from .._samples.grid import describe_point
from .analysis import Analysis
from .bands import Band
from .joint import PARTS, Outcome
from .order import FEWEST_RUNS
from .words import factor, grid_of, listed, stretches

_MOST_PAIRS_NAMED, _MOST_GROUPS_NAMED = 3, 6


def conclusion(analysis: Analysis, axis: str) -> list[str]:
    """Whether the groups differ, which, where and by how much. Some sentences are empty."""
    if not (outcome := analysis.outcome):
        return [_why_no_verdict(analysis), _what_was_compared(analysis), _about_order(analysis)]
    sentences = [_verdict(analysis, outcome), _what_was_compared(analysis), _which(analysis)]
    band = analysis.telling_bands[0]
    if analysis.differ:
        sentences += [_where(analysis, outcome, band, axis), _how_much(analysis, band, axis)]
        sentences += [_other_way(analysis, band, axis), _pairs_without_a_point(analysis)]
    else:
        sentences += [_still_allowed(analysis), _hint(analysis, axis)]
    cautions = _flat(analysis, band, axis), _without_band(analysis), _about_order(analysis)
    return [*sentences, *cautions]


def _verdict(analysis: Analysis, outcome: Outcome) -> str:
    figures = f"p = {outcome.pvalue:.2g}, at the {100 * analysis.alpha:g}% level"
    error = monte_carlo_error(outcome.pvalue, analysis.resamples)
    if abs(outcome.pvalue - analysis.alpha) <= 2 * error:
        figures += "; a close call, which more resamples could change"
    if analysis.differ:
        return f"The groups differ in how their curves vary ({figures})."
    return f"There is no clear evidence that the groups vary differently ({figures})."


def _what_was_compared(analysis: Analysis) -> str:
    names, sizes = analysis.given.names, analysis.given.sizes
    groups = listed(f"“{name}” ({size:,})" for name, size in zip(names, sizes, strict=True))
    if len(sizes) > _MOST_GROUPS_NAMED:
        ends = " to ".join(f"{size:,}" for size in sorted({min(sizes), max(sizes)}))
        groups = f"{len(sizes)} groups of {ends}"
    else:
        groups = f"the groups {groups}"
    return f"This is for {sum(sizes):,} curves on {grid_of(analysis.given.grid)}, in {groups}."


def _which(analysis: Analysis) -> str:
    count = len(analysis.places)
    if count == 1:
        return ""
    if not analysis.can_single_out_pairs:
        needed = math.ceil(len(PARTS) * count / analysis.alpha)
        return (
            f"With {count:,} pairs of groups, {analysis.resamples:,} resamples are too few to "
            f"single any out, or to give their ratios a band: that takes about {needed:,}."
        )
    differing = analysis.pairs[analysis.pairs["pvalue_holm"] <= analysis.alpha]
    if differing.empty:
        if not analysis.differ:
            return ""
        hint = ", so that what follows of one pair is only a hint"
        return f"Taken in pairs, the test singles out no two groups{hint}."
    if len(differing) == count:
        found = "every group differs from every other"
    elif len(differing) > _MOST_PAIRS_NAMED:
        found = f"{len(differing)} of the {count} differ"
    else:
        found = listed(
            f"“{row.group_1}” {'from' if at else 'differs from'} “{row.group_2}”"
            for at, row in enumerate(differing.itertuples())
        )
    if analysis.differ:
        return f"Taken in pairs, {found}."
    return f"Taken in pairs, {found}, but after the test of all groups that is only a hint."


def _where(analysis: Analysis, outcome: Outcome, band: Band, axis: str) -> str:
    """One account. A point that it does not name is never said to be equal."""
    grid, shown = analysis.given.grid, analysis.shown_points
    found_by = [name for name, (*_, pvalue) in outcome.parts.items() if pvalue <= analysis.alpha]
    is_overall = "dispersion" in found_by
    wider, narrower = (f"“{name}”" for name in band.groups)
    who = f"{wider} and {narrower} differ" if band.excludes_one.any() else "The groups differ"
    where = f"at least at {stretches(axis, grid, shown)}"
    ratios = band.ratio[~np.isnan(band.ratio)]
    # One high peak beside ratios that exceed 1 by chance is not "throughout".
    is_broad = len(ratios) > 1 and ratios.min() > 1 and np.median(ratios) ** 2 >= ratios.max()
    if is_overall and is_broad and not _flat(analysis, band, axis):
        found = (
            f"In these data {wider} varies more than {narrower} throughout, by a factor of "
            f"{factor(ratios.min())} to {factor(ratios.max())}"
        )
        what = "that" if band.excludes_one.any() else "a difference among the groups"
        if shown[~np.isnan(band.ratio)].all():
            return f"{found}, and every point shows {what} by itself."
        if shown.any():
            return f"{found}; point by point, {what} is shown {where}."
        return f"{found}, though no single point would be enough to show it."
    if shown.all():
        return f"{who} in spread at every point."
    if shown.any():
        return f"{who} in spread {where}, and may do so elsewhere too."
    if is_overall:
        return "The difference is in the overall spread, and no single point is enough to show it."
    if "t_max" not in found_by:
        return (
            "The difference may be in the spread or in how the values move together, and no single "
            "point is enough to show it."
        )
    s, t = (f"{axis} {describe_point(point, grid)}" for point in outcome.supremum.location)
    return (
        f"What differs most is how the values at {s} and at {t} move together. No single point "
        "is shown to differ in spread."
    )


def _how_much(analysis: Analysis, band: Band, axis: str) -> str:
    if np.isnan(band.ratio[at := band.peak]):
        return ""
    point = describe_point(analysis.given.grid[at], analysis.given.grid)
    wider, narrower = band.groups
    found = (
        f"The standard deviation of “{wider}” is up to {factor(band.ratio[at])} times that of "
        f"“{narrower}”, at {axis} {point}"
    )
    if band.failure:
        return f"{found}."
    scope = "all points" if len(analysis.places) == 1 else "all points and pairs"
    found += (
        f", where the true ratio lies between {factor(band.low[at])} and {factor(band.high[at])} "
        f"({100 * (1 - analysis.alpha):g}% confidence, for {scope} at once)."
    )
    if not band.excludes_one.any():
        found += " That range holds 1, since the band is less sensitive than the test."
    return found


def _other_way(analysis: Analysis, band: Band, axis: str) -> str:
    if not (below := band.high < 1).any():
        return ""
    return (
        f"At {stretches(axis, analysis.given.grid, below)} it is “{band.groups[1]}” that varies "
        f"more, by up to {factor(1 / band.ratio[below].min())} times."
    )


def _flat(analysis: Analysis, band: Band, axis: str) -> str:
    """Where just one of the two groups has no spread, and so there is no ratio."""
    given = analysis.given
    pair = (given.groups[given.names.index(name)] for name in band.groups)
    first, second = (np.ptp(group, axis=0) == 0 for group in pair)
    return " ".join(
        f"“{name}” does not vary at all at {stretches(axis, given.grid, where)}, where "
        f"“{other}” does."
        for (name, other), where in [
            (band.groups, first > second),
            (band.groups[::-1], second > first),
        ]
        if where.any()
    )


def _pairs_without_a_point(analysis: Analysis) -> str:
    """Other than the most telling, which has an account of its own."""
    differing = zip(analysis.bands, analysis.pairs["pvalue_holm"] <= analysis.alpha, strict=True)
    others = [band for band, differs in differing if differs and not band.failure]
    others = [band for band in others if band is not analysis.telling_bands[0]]
    if not (lacking := [band for band in others if not band.excludes_one.any()]):
        return ""
    return (
        f"For {_pairs_named(lacking, analysis)}, the curves as a whole show the difference, and "
        "no single point does."
    )


def _pairs_named(bands: list[Band], analysis: Analysis) -> str:
    if len(bands) > _MOST_PAIRS_NAMED:
        return f"{len(bands)} of the {len(analysis.places)} pairs"
    return listed("“{}” against “{}”".format(*band.groups) for band in bands)


def _still_allowed(analysis: Analysis) -> str:
    """What a test that found nothing leaves open."""
    bands = [band for band in analysis.bands if not band.failure]
    if not bands:
        return "That does not show that they vary alike."
    reaches = np.concatenate([np.maximum(band.high, 1 / band.low) for band in bands])
    among = "" if len(bands) == len(analysis.bands) else "among the pairs that have a band, "
    return (
        f"That does not show that they vary alike: {among}the data still allow one group to vary "
        f"{factor(np.nanmedian(reaches))} times as much as another at a typical point, and "
        f"{factor(np.nanmax(reaches))} times at some."
    )


def _hint(analysis: Analysis, axis: str) -> str:
    for band in (one for one in analysis.telling_bands if one.excludes_one.any()):
        return (
            "The band for “{}” over “{}” excludes 1 at ".format(*band.groups)
            + f"{stretches(axis, analysis.given.grid, band.excludes_one)}, which as a second "
            "look at the same data is only a hint."
        )
    return ""


def _without_band(analysis: Analysis) -> str:
    lacking = [band for band in analysis.bands if band.failure]
    if not (lacking and analysis.can_single_out_pairs):
        return ""
    pairs = _pairs_named(lacking, analysis)
    return f"For {pairs}, the size of a difference cannot be bounded: {lacking[0].failure}."


def _why_no_verdict(analysis: Analysis) -> str:
    unit = analysis.given.unit
    if analysis.obstacle == "method":
        cause = f"method={analysis.method!r} needs independent {unit}, where the default does not"
    elif analysis.obstacle == "runs":
        cause = f"a group has too few {unit} for {FEWEST_RUNS} nearly independent runs of them"
    else:
        count = analysis.tested.blocks.distinct_deals
        cause = (
            f"the {'runs' if analysis.dependence else unit} can be regrouped in only {count} ways, "
            f"so that no p-value could be as small as {analysis.alpha:g}"
        )
    return f"No verdict can be given: {cause}."


def _about_order(analysis: Analysis) -> str:
    if not (found := analysis.dependence):
        return ""
    unit = analysis.given.unit
    seen = f"neighbouring {unit} {'are alike' if found.correlation > 0 else 'alternate'}"
    if found.is_of_sizes:
        seen = f"the {unit} come in calm and restless spells"
    runs = f"runs of {found.run_length} or more"
    done = f"so {runs} were kept together" if analysis.outcome else f"which calls for {runs}"
    remedy = "shuffle the subjects" if analysis.given.subjects else "say subjects=False"
    correlation = f"{found.correlation:.2f}".replace("-", "−")
    return (
        f"In the order given, {seen} (correlation {correlation}), as successive days may, {done}. "
        f"If the {unit} are independent, and merely sorted by size or place, {remedy}."
    )
