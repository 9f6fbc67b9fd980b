"""A test's result in plain words."""

import numpy as np
import pandas as pd

from ecfpaper import SupResult

from ..engine import describe_point
from .text import listed, number, with_error

_MOST_STRETCHES = 6


def decision(result: SupResult, alpha: float) -> list[str]:
    figures = f"p = {result.pvalue:.4g}, Monte Carlo error {result.pvalue_error:.2g}"
    level = f"the {100 * alpha:g}% level"
    if result.pvalue <= alpha:
        sentences = [f"The groups' covariance functions differ at {level} ({figures})."]
    else:
        sentences = [
            f"There is no evidence at {level} that the groups' covariance functions "
            f"differ ({figures}).",
            "That does not show that they are equal.",
        ]
    if abs(result.pvalue - alpha) <= 2 * result.pvalue_error:
        sentences.append(
            "The p-value is within chance of the level: more resamples could change the decision."
        )
    return sentences


def where(result: SupResult, alpha: float) -> list[str]:
    s, t = map(describe_point, result.location)
    kind = f"the variance at {s}" if s == t else f"the covariance between {s} and {t}"
    sentences = [f"The largest gap is in {kind}."]
    flagged = result.pvalue_map() <= alpha
    if not flagged.any():
        return [*sentences, "No point of the surface is significant once all are accounted for."]
    return [
        *sentences,
        f"The gap is significant at {flagged.sum():,} of the surface's {flagged.size:,} points, "
        f"where s and t lie at {stretches(result.grid, flagged.max(axis=0))}.",
    ]


def stretches(grid: np.ndarray, flagged: np.ndarray) -> str:
    bounds = np.flatnonzero(np.diff(np.r_[0, flagged, 0])).reshape(-1, 2)
    spans = [
        " to ".join(dict.fromkeys(describe_point(grid[at]) for at in (start, stop - 1)))
        for start, stop in bounds
    ]
    more = [f"{len(spans) - _MOST_STRETCHES} more stretches"] * (len(spans) > _MOST_STRETCHES)
    return listed(spans[:_MOST_STRETCHES] + more)


def which(pairs: pd.DataFrame, alpha: float, resamples: int) -> list[str]:
    if len(pairs) / (resamples + 1) > alpha:
        return [
            f"With {len(pairs)} pairs, {resamples:,} resamples are too few for any pair "
            f"to be significant."
        ]
    differing = pairs[pairs["pvalue_holm"] <= alpha]
    if differing.empty:
        return ["Allowing for the number of pairs, no single pair of groups differs significantly."]
    names = "; ".join(f"“{row.group_1}” and “{row.group_2}”" for row in differing.itertuples())
    return [f"Allowing for the number of pairs, these differ: {names}."]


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
