"""Give each curve its group and its subject."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .. import _checks as checks
from .curves import Curves
from .grid import plain_point
from .inputs import Sample, as_sample, is_instance


def by_group(
    data: Sequence[Any], groups: Any, subjects: Any, grid: np.ndarray | None
) -> dict[Any, Sample]:
    if len(data) == 1 and isinstance(data[0], Curves) and groups is None:
        groups = data[0].groups
    if groups is not None:
        if len(data) != 1:
            raise ValueError(
                f"groups= labels the curves of a single sample, but {len(data)} were given"
            )
        return _split(*_labelled(data[0], "the sample", grid, groups, subjects))
    named = data[0] if len(data) == 1 and isinstance(data[0], Mapping) else dict(enumerate(data, 1))
    if subjects is None or np.isscalar(subjects):
        each: list[Any] = [subjects] * len(named)
    elif isinstance(subjects, Mapping):
        each = [subjects.get(name, ()) for name in named]
    elif len(each := list(subjects)) != len(named) or any(map(np.isscalar, each)):
        sizes = [
            len(_labelled(one, f"group {name!r}", grid)[0].values) for name, one in named.items()
        ]
        each = np.split(_one_each(each, "subjects", sum(sizes), None), np.cumsum(sizes)[:-1])
    return {
        name: _labelled(one, f"group {name!r}", grid, None, labels)[0]
        for (name, one), labels in zip(named.items(), each, strict=True)
    }


def _labelled(
    table: Any, name: str, grid: np.ndarray | None, groups: Any = None, subjects: Any = None
) -> tuple[Sample, Any]:
    """A sample with its subjects, and its curves' groups. Either may be named as a column."""
    if subjects is None and isinstance(table, Curves):
        subjects = table.subjects
    given = {"groups": groups, "subjects": None if subjects is False else subjects}
    columns = {argument: column for argument, column in given.items() if np.isscalar(column)}
    is_frame = is_instance(table, "pandas", "DataFrame")
    for argument, column in columns.items():
        if is_frame and column in table.columns:
            given[argument] = table[column]
        elif is_frame and column in table.index.names:
            given[argument] = table.index.get_level_values(column)
        else:
            raise ValueError(
                f"{argument}={column!r} is neither a column nor a label for each curve"
            )
    if columns:
        table = table.drop(columns=list(columns.values()), errors="ignore")
    sample = as_sample(table, name, grid)
    groups, subjects = (
        None if labels is None else _one_each(labels, argument, len(sample.values), sample.rows)
        for argument, labels in given.items()
    )
    return sample._replace(subjects=subjects), groups


def _one_each(labels: Any, argument: str, curves: int, rows: Any) -> np.ndarray:
    import pandas as pd

    by_index = isinstance(labels, pd.Series) and rows is not None and labels.index.is_unique
    if by_index and set(labels.index) == set(rows):
        labels = labels.loc[rows]
    if (labels := np.asarray(labels, object)).shape != (curves,):
        raise ValueError(
            f"{argument} must have one label for each of the {curves} curves, "
            f"not shape {labels.shape}"
        )
    if (missing := pd.isna(labels)).any():
        kind = argument.removesuffix("s")
        raise ValueError(f"the {kind} label of the curve at row {missing.argmax()} is missing")
    return labels


def _split(sample: Sample, groups: np.ndarray) -> dict[Any, Sample]:
    import pandas as pd

    codes, names = pd.factorize(groups)
    checks.within_limits(len(codes), sample.values.shape[1], len(names))
    rows = np.arange(len(codes)) if sample.rows is None else sample.rows
    named = {}
    for code, name in enumerate(names):
        own = codes == code
        subjects = None if sample.subjects is None else sample.subjects[own]
        ids = {level: labels[own] for level, labels in sample.ids.items()}
        named[plain_point(name)] = Sample(sample.values[own], sample.grid, rows[own], subjects, ids)
    return named


def require_distinct_ids(named: dict[Any, Sample]) -> None:
    """Curves that share a label may come from one subject, and only the caller knows."""
    for level in dict.fromkeys(level for sample in named.values() for level in sample.ids):
        each = [sample.ids[level] for sample in named.values() if level in sample.ids]
        is_the_group = all(len(set(labels)) == 1 for labels in each)
        ((label, count),) = Counter(np.concatenate(each)).most_common(1)
        if count > 1 and not is_the_group:
            where = "the index" if level is None else repr(level)
            whose = "subjects=frame.index" if level is None else f"subjects={level!r}"
            raise ValueError(
                f"{count} curves share the label {plain_point(label)!r} in {where}. Pass {whose} "
                "if curves with one label come from one subject, or subjects=False if all the "
                "curves are independent"
            )


def subject_codes(named: dict[Any, Sample]) -> tuple[np.ndarray, ...] | None:
    """A label is the same subject in whichever group it appears."""
    if all(sample.subjects is None for sample in named.values()):
        return None
    numbers: dict[Any, int] = {}
    codes = []
    for name, sample in named.items():
        if sample.subjects is None:
            raise ValueError(f"group {name!r} has no subjects, though another group has")
        codes.append(np.array([numbers.setdefault(one, len(numbers)) for one in sample.subjects]))
        if len(set(codes[-1])) < 2:
            raise ValueError(
                f"group {name!r} has only one subject, '{sample.subjects[0]}'; each group needs "
                "at least two"
            )
    return tuple(codes)
