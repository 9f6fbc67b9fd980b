"""Find out whether fewer than `limit` resamples reach the observed statistics.

The kernels mark resamples as below, above or open, and do no more work than the decision
needs. What stays open after the finest level is a near-tie, which Python settles in float64.
"""

import numpy as np

from .bounds import compare_l2, compare_sup, level_estimate, level_slack
from .contrasts import adopt_contrasts, clear_contrasts, fill_contrasts, fill_products
from .deals import deal_curves
from .jit import ZERO, inlined_step, kernel, step
from .lanes import SINGLES
from .layout import (
    ABOVE,
    PROBABLY_ABOVE,
    PROBABLY_BELOW,
    Cut,
    Features,
    Groups,
    Levels,
    Observed,
    Replication,
    Scratch,
)

# Levels that every resample may try at once; the finer ones wait until they matter.
EAGER_LEVELS = 2
# The level on which the observed T_max is first taken. Few decisions need the ones after it.
MIDDLE_LEVEL = 2
# The share of the observed root that unsummed features may take, at first and at last.
COARSE_TAIL = 0.08
FINE_TAIL = 0.001


@step
def _cut(features: Features, ceilings: np.ndarray, sup_allowed: float, l2_allowed: float) -> Cut:
    """Leave out as many trailing blocks as the allowances bear."""
    cut, sup_sum, l2_sum = Cut(len(ceilings) // SINGLES, 0.0, 0.0), 0.0, 0.0
    for block in range(cut.blocks - 1, 0, -1):
        for feature in range(block * SINGLES, (block + 1) * SINGLES):
            sup_sum += features.weights[0, feature] * ceilings[feature] ** 2
            l2_sum += features.copies[0, feature] * ceilings[feature] ** 2
        shorter = Cut(block, np.sqrt(features.tail_shares[block] * sup_sum), np.sqrt(l2_sum))
        if shorter.sup_tail > sup_allowed or shorter.l2_tail > l2_allowed:
            break
        cut = shorter
    return cut


@step
def _observe(
    contrasts: np.ndarray, level: int, features: Features, levels: Levels, work: Scratch
) -> Observed:
    adopt_contrasts(contrasts, work)
    slack = level_slack(levels, level, contrasts.shape[1] // SINGLES, work)
    root = level_estimate(features, levels, level, work)
    clear_contrasts(ZERO, work)
    return Observed(level, np.float64(root), np.float64(slack))


@step
def _refine(
    number: int,
    start: int,
    sup: Observed,
    run: Replication,
    features: Features,
    levels: Levels,
    groups: Groups,
    work: Scratch,
) -> int:
    """Look at one resample again, with the fine cut, from level `start` to the observed value's."""
    stretch = np.sqrt(deal_curves(run.key, number, groups, work.picks, work.deal))
    blocks = run.fine.blocks
    fill_contrasts(groups, blocks, work)
    unknown = stretch * (run.fine.sup_tail + run.sup_rounding) + sup.slack
    mark = compare_sup(features, levels, start, sup.level + 1, blocks, unknown, sup.root, work)
    clear_contrasts(run.coarse.blocks, work)
    return mark


@inlined_step
def _mark_resamples(
    contrasts: np.ndarray,
    sup: Observed,
    run: Replication,
    features: Features,
    levels: Levels,
    groups: Groups,
    limit: int,
    work: Scratch,
    l2_marks: np.ndarray,
    sup_marks: np.ndarray,
) -> None:
    """Mark resamples in turn. A test whose marks have no length is not wanted."""
    blocks, depth = run.coarse.blocks, min(EAGER_LEVELS, len(levels.knots))
    l2_above = 0 if len(l2_marks) else limit
    above = 0 if len(sup_marks) else limit
    probable = unsettled = checked = l2_open = ZERO
    resamples = max(len(l2_marks), len(sup_marks))
    for number in range(resamples):
        # A test is decided at the limit, or once the resamples that are left cannot reach it.
        l2_wanted = l2_above < limit <= l2_above + l2_open + resamples - number
        sup_wanted = above < limit <= above + unsettled + resamples - number
        if not (l2_wanted or sup_wanted):
            return
        stretch = np.sqrt(deal_curves(run.key, number, groups, work.picks, work.deal))
        fill_contrasts(groups, blocks, work)
        if l2_wanted:
            tail, rounding = stretch * run.coarse.l2_tail, stretch * run.l2_rounding
            l2_marks[number] = compare_l2(features, blocks, tail, rounding, run.l2, work)
            l2_above += l2_marks[number] == ABOVE
            l2_open += l2_marks[number] == PROBABLY_BELOW
        if sup_wanted:
            unknown = stretch * (run.coarse.sup_tail + run.sup_rounding) + sup.slack
            mark = compare_sup(features, levels, ZERO, depth, blocks, unknown, sup.root, work)
            sup_marks[number] = mark
            above += mark == ABOVE
            probable += mark == PROBABLY_ABOVE
            unsettled += mark >= PROBABLY_BELOW
            # Confirm probable exceedances only when together they would end the test.
            while above < limit <= above + probable:
                if sup_marks[checked] == PROBABLY_ABOVE:
                    sup_marks[checked] = mark = _refine(
                        checked, depth - 1, sup, run, features, levels, groups, work
                    )
                    above += mark == ABOVE
                    probable -= 1
                    unsettled -= mark < PROBABLY_BELOW
                checked += 1

    # What is open goes as far as the observed value's level, and only then to the whole grid.
    start, last = depth - 1, len(levels.knots) - 1
    while start <= last and above < limit <= above + unsettled:
        if start > sup.level:
            sup = _observe(contrasts, last, features, levels, work)
        for kind in (PROBABLY_BELOW, PROBABLY_ABOVE):
            for number in range(len(sup_marks)):
                if above < limit <= above + unsettled and sup_marks[number] == kind:
                    mark = _refine(number, start, sup, run, features, levels, groups, work)
                    sup_marks[number] = mark
                    above += mark == ABOVE
                    unsettled -= mark < PROBABLY_BELOW
        start = sup.level + 1


@kernel
def mark_replications(
    curves: np.ndarray,
    observed: np.ndarray,
    ceilings: np.ndarray,
    summaries: np.ndarray,
    keys: np.ndarray,
    features: Features,
    levels: Levels,
    groups: Groups,
    limit: int,
    work: Scratch,
    l2_marks: np.ndarray,
    sup_marks: np.ndarray,
) -> None:
    """Mark the resamples of a batch of replications.

    For each, `curves` holds the residuals' coordinates, `observed` the contrasts of the
    groups as drawn, `ceilings` the most that each feature's contrasts can be long, and
    `summaries` the root of T_n and the two rounding margins.
    """
    middle = min(MIDDLE_LEVEL, len(levels.knots) - 1)
    for at in range(len(keys)):
        l2, sup_rounding, l2_rounding = summaries[at, 0], summaries[at, 1], summaries[at, 2]
        # A test that is not wanted counts as infinite, so that it holds back no cut.
        sup = Observed(middle, np.inf, 0.0)
        if sup_marks.shape[1]:
            sup = _observe(observed[at], middle, features, levels, work)
        l2_scale = l2 if l2_marks.shape[1] else np.inf
        coarse = _cut(features, ceilings[at], COARSE_TAIL * sup.root, COARSE_TAIL * l2_scale)
        fine = _cut(features, ceilings[at], FINE_TAIL * sup.root, COARSE_TAIL * l2_scale)
        fill_products(curves[at], features, fine.blocks, work)
        run = Replication(keys[at], l2, sup_rounding, l2_rounding, coarse, fine)
        _mark_resamples(
            observed[at],
            sup,
            run,
            features,
            levels,
            groups,
            limit,
            work,
            l2_marks[at],
            sup_marks[at],
        )
