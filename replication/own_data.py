"""A reader's file under the workflow's settings, and what its page adds to `compare`."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import Comparison, Curves, SupResult, read_curves

from . import Settings, UserError
from .engine import MAX_GROUPS, gather, monte_carlo_error
from .settings import READING, data_files
from .show.text import listed, with_error

Compare = Callable[[Curves], Comparison]


def read(settings: Settings) -> Curves:
    """The curves, once they are known to be fit for the tests."""
    try:
        curves = read_curves(data_files(settings), **{key: settings[key] for key in READING})
        if settings["between"]:
            curves = curves.between(*settings["between"])
        if curves.groups is None:
            raise ValueError(
                "the curves were read, but there are no groups to compare. Name them in the file, "
                "or give each group a file of its own: 'data=[first.csv, second.csv]'"
            )
        groups = len(gather([curves], None, None).groups)
    except (ValueError, OSError) as error:
        raise UserError(str(error)) from None
    if groups > MAX_GROUPS:
        raise UserError(f"{groups} groups are past the limit of {MAX_GROUPS} for this analysis.")
    given = [*settings["axis_names"], "", ""]
    return replace(
        curves, axis_names=(given[0] or curves.axis_names[0], given[1] or curves.axis_names[1])
    )


def what_was_read(settings: Settings, curves: Curves) -> list[str]:
    files = [f"“{file.name}”" for file in data_files(settings)]
    return [
        f"The files {listed(files)} give" if files[1:] else f"The file {files[0]} gives",
        f"{len(curves.values):,} curves,",
        f"with values from {curves.values.min():.6g} to {curves.values.max():.6g}.",
        *curves.notes,
    ]


def without_the_extreme(curves: Curves, result: Comparison, compare: Compare, scaled: bool) -> str:
    """The most extreme curve is the one that gets furthest from its group's median."""
    values, groups = pd.DataFrame(curves.values), np.asarray(curves.groups)
    distances = (values - values.groupby(groups).transform("median")).abs()
    row = int((distances / distances.mean() if scaled else distances).max(axis=1).argmax())
    if curves.subjects is None:
        kept, subjects = np.arange(len(groups)) != row, None
        name = f"curve {row + 1}" if curves.names is None else curves.names[row]
        who = f"{name}, which is the most extreme,"
    else:
        kept = curves.subjects != curves.subjects[row]
        subjects = curves.subjects[kept]
        who = f"the most extreme subject, “{curves.subjects[row]}”,"
    try:
        rest = compare(Curves(curves.values[kept], curves.grid, groups[kept], subjects=subjects))
    except ValueError:
        return f"Without {who} too little is left to test."
    if rest.differ is None:
        return f"Without {who} no verdict could be given."
    verb = "stays" if rest.differ == result.differ else "changes"
    return f"Without {who} the verdict {verb} (p = {rest.pvalue:.2g})."


def within_subjects(curves: Curves, compare: Compare) -> str:
    """Nothing, unless some subject gives several curves to one group."""
    if curves.subjects is None:
        return ""
    if max(Counter(zip(curves.subjects, np.asarray(curves.groups), strict=True)).values()) < 2:
        return ""
    try:
        answer = compare(curves.within_subjects()).conclusion
    except ValueError:
        answer = "Too few subjects have differing curves in each group to answer that."
    return (
        "A separate question is whether each subject's own curves scatter more in one group. For "
        f"that, each subject's mean is taken off. {answer}"
    )


def tests_frame(result: Comparison, method: str, resamples: int, others: list[Any]) -> pd.DataFrame:
    """The verdict's test, its parts if it has several, and the others."""
    parts = result.tests.rename(index={"t_max": "supremum", "max_of_roots": "maximum of roots"})
    rows = [("joint", method, np.nan, result.pvalue)] if len(parts) > 1 else []
    rows += [(name, method, part.statistic, part.pvalue) for name, part in parts.iterrows()]
    frame = pd.DataFrame(rows, columns=["test", "method", "statistic", "pvalue"])
    frame["pvalue_error"] = [monte_carlo_error(p, resamples) for p in frame["pvalue"]]
    for one in others:
        name = "supremum" if isinstance(one, SupResult) else "L²"
        frame.loc[len(frame)] = name, one.method, one.statistic, one.pvalue, one.pvalue_error
    return frame


def tests_table(tests: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Test": row.test,
            "Method": row.method.replace("_", "-"),
            "Statistic": "" if np.isnan(row.statistic) else f"{row.statistic:.6g}",
            "p-value": with_error(row.pvalue, row.pvalue_error, 4)
            if row.pvalue_error
            else f"{row.pvalue:.3g}",
        }
        for row in tests.itertuples()
    )
