"""A test's result in plain words."""

import numpy as np
import pandas as pd

from ecfpaper import Curves, SupResult

from ..engine import describe_point
from .curves import split
from .text import listed, number, with_error

_MOST_STRETCHES = 6


def decision(result: SupResult, alpha: float) -> list[str]:
    figures = f"at the {100 * alpha:g}% level (p = {result.pvalue:.2g})"
    if result.pvalue <= alpha:
        sentences = [f"The covariances differ {figures}."]
    else:
        sentences = [f"No difference is found {figures}, which does not show that there is none."]
    return sentences + close_call(result, alpha)


def close_call(result: SupResult, alpha: float) -> list[str]:
    close = abs(result.pvalue - alpha) <= 2 * result.pvalue_error
    return ["This is a close call, which more resamples could change."] * close


def where(curves: Curves, result: SupResult, alpha: float, place: str, plural: str) -> list[str]:
    """`place` words a grid point, as "at {}:00" does, and `plural` names several."""
    s, t = (int(np.argmax(curves.grid == point)) for point in result.location)
    first, second = (place.format(describe_point(round(point, 2))) for point in result.location)
    lead = "The groups differ most" if result.pvalue <= alpha else "The widest gap is"
    spreads = {name: values[:, s].std(ddof=1) for name, values in split(curves).items()}
    most, least = (choose(spreads, key=spreads.__getitem__) for choose in (max, min))
    ratio = f"{spreads[most] / spreads[least]:.1f} times"
    found = f"{lead} {first}, where the standard deviation for {most} is {ratio} that for {least}."
    if s != t:
        found = f"{lead} in how the values {first} and {second} move together."
    flagged = (result.pvalue_map() <= alpha).max(axis=0)
    if not flagged.any():
        return [found]
    grid, plural = curves.grid.round(2), plural if flagged.sum() > 1 else plural.removesuffix("s")
    return [found, f"The significant gaps involve only {plural} {stretches(grid, flagged)}."]


def stretches(grid: np.ndarray, flagged: np.ndarray) -> str:
    bounds = np.flatnonzero(np.diff(np.r_[0, flagged, 0])).reshape(-1, 2)
    spans = [
        " to ".join(dict.fromkeys(describe_point(grid[at]) for at in (start, stop - 1)))
        for start, stop in bounds
    ]
    more = [f"{len(spans) - _MOST_STRETCHES} more stretches"] * (len(spans) > _MOST_STRETCHES)
    return listed(spans[:_MOST_STRETCHES] + more)


def which(
    pairs: pd.DataFrame, alpha: float, resamples: int, lead: str = "Taken in pairs"
) -> list[str]:
    if len(pairs) / (resamples + 1) > alpha:
        return [f"With {len(pairs)} pairs, {resamples:,} resamples are too few to single any out."]
    differing = pairs[pairs["pvalue_holm"] <= alpha]
    if differing.empty:
        return [f"{lead}, no two groups are shown to differ."]
    if len(differing) == len(pairs):
        return [f"{lead}, every group differs from every other."]
    names = [
        f"“{row.group_1}” {'from' if at else 'differs from'} “{row.group_2}”"
        for at, row in enumerate(differing.itertuples())
    ]
    return [f"{lead}, {listed(names)}."]


def pairs_table(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Group": row.group_1,
            "Against": row.group_2,
            "Statistic": f"{row.statistic:.6g}",
            "p-value": with_error(row.pvalue, row.pvalue_error, 4),
            "Adjusted for all pairs": number(row.pvalue_holm, 4),
        }
        for row in frame.itertuples()
    )
