"""The curves' groups: where they stand, and whether their labels are sound."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from . import roles
from .listing import Listing
from .names import are_groups, fold, is_group_name, stems, tidy
from .notes import CHECK, some
from .numbers import is_number
from .options import Options
from .refusal import Unclear
from .table import Table


def group_candidates(table: Table, columns: Iterable[int], options: Options) -> list[int]:
    subject = roles.subject_columns(table, options, [])
    columns = [at for at in columns if not roles.is_id(table, at) and at not in subject]
    if named := [at for at in columns if roles.is_group(table, at)]:
        return named
    varying = [at for at in columns if len(set(table.body[:, at])) > 1]
    return [at for at in varying if is_group_name(table.header[at]) or table.could_label(at)]


def find_group(table: Table, options: Options, columns: list[int]) -> int | None:
    if options.group is False:
        return None
    if options.group is not None:
        return table.find(options.group, "group")
    if len(candidates := group_candidates(table, columns, options)) == 1:
        return candidates[0]
    raise Unclear(roles.doubt_about(table, candidates, "the groups"), "group")


def group_labels(labels: Sequence[str], options: Options, notes: list[str]) -> np.ndarray:
    labels = list(map(tidy, labels))
    # Names such as WT1, WT2, KO1 and KO2 belong to curves or subjects, and hold their groups.
    name_subjects = options.group and options.group == options.subject
    are_names = len(set(labels)) == len(labels) or name_subjects
    if are_names and are_groups(bare := stems(labels)) and all(bare):
        notes.append(
            f"The groups are the names without their numbers: {', '.join(dict.fromkeys(bare))}."
        )
        labels = bare
    return np.array(labels, object)


def check_groups(listing: Listing, options: Options) -> None:
    if listing.groups is None:
        return
    if (missing := listing.groups == "").any():
        cause = f"the group is missing for {listing.named(missing)}"
        raise Unclear(cause, exclude=listing.at_fault(missing))
    spellings = defaultdict(list)
    for label in dict.fromkeys(listing.groups):
        spellings[_without_marks(label)].append(label)
    for alike in spellings.values():
        if len(set(map(fold, alike))) < len(alike) and options.group is None:
            raise ValueError(
                f"groups {some(list(map(repr, alike)))} differ only in spelling: correct one, "
                "or name the column with group= if they are meant to differ"
            )
        # Signs tell CD4+ from CD4-, and 1 from -1.
        are_signed = all(re.search("[-+−]", label) or is_number(label) for label in alike)
        if len(alike) > 1 and not are_signed:
            listing.notes.append(
                f"{CHECK}the groups {some(list(map(repr, alike)))} differ only by a stray mark or "
                "a capital, and were kept apart. If they are one group, correct the label."
            )


def _without_marks(label: str) -> str:
    """A label without spaces and punctuation, but for the point in 1.5."""
    return re.sub(r"(\d\W(?=\d))|\W", lambda found: found[1] or "", fold(label)) or label
