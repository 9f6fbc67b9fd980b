"""The curves' groups and subjects, once they are known to be unambiguous."""

from collections import Counter

import numpy as np
import pandas as pd

from .names import are_groups, stems, without_stray_marks
from .options import Options
from .readings import GROUP, ID, SUBJECT, called
from .refusal import quoted, some


def groups_of(curves: pd.DataFrame, notes: list[str]) -> np.ndarray:
    labels = _complete(curves, GROUP)
    if len(set(labels)) == len(labels) and are_groups(shared := stems(labels.tolist())):
        counts = Counter(shared)
        lone = [at for at, stem in enumerate(shared) if not stem or counts[stem] == 1]
        if lone:
            raise ValueError(f"the name of {some(called(curves.iloc[lone]))} gives no group")
        notes.append(
            f"The groups are the names without their numbers: {some(dict.fromkeys(shared))}."
        )
        labels = np.array(shared, object)
    _require_distinct(labels, GROUP)
    return labels


def subjects_of(curves: pd.DataFrame, options: Options, notes: list[str]) -> np.ndarray | None:
    if options.subject:
        labels = _complete(curves, SUBJECT)
        _require_distinct(labels, SUBJECT)
        notes.append(f"{len(set(labels))} subjects from {options.subject!r}.")
        return labels
    for column in (one for one in curves if one.startswith(ID) and options.subject is None):
        counts = curves[column][curves[column] != ""].value_counts()
        if len(counts) > 1 and counts.iloc[0] > 1:
            raise ValueError(
                f"{counts.iloc[0]} curves share the id {quoted(counts.index[0])} in "
                f"{column.removeprefix(ID)}, and may or may not come from one subject"
            )
    return None


def _complete(curves: pd.DataFrame, kind: str) -> np.ndarray:
    if (is_missing := curves[kind] == "").any():
        raise ValueError(f"the {kind} is missing for {some(called(curves[is_missing]))}")
    return curves[kind].to_numpy(object, copy=True)


def _require_distinct(labels: np.ndarray, kind: str) -> None:
    spellings: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        if (other := spellings.setdefault(without_stray_marks(label), label)) != label:
            raise ValueError(
                f"the {kind}s {quoted(other)} and {quoted(label)} differ only by case or by a "
                "stray mark"
            )
