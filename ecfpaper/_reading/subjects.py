"""The curves' subjects, and ids that repeat when none were named."""

import warnings
from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from .options import Options

if TYPE_CHECKING:
    from .listing import Listing


class RepeatedIdWarning(UserWarning):
    """Several curves share an id, so they may not be independent.

    `columns` names the ids, and `within_groups` says whether any repeats inside one group.
    """

    columns: tuple[str, ...] = ()
    within_groups = False


def subjects_of(listing: "Listing", options: Options) -> np.ndarray | None:
    if options.subject is None or options.subject is False:
        return None
    # Files of one group each may spell the column's name differently.
    labels = ["".join(row) for row in zip(*listing.ids.values(), strict=True)]
    if "" in labels:
        raise ValueError(f"the subject is missing for {listing.names[labels.index('')]}")
    listing.notes.append(f"{len(set(labels))} subjects from {next(iter(listing.ids))!r}.")
    return np.array(labels, object)


def warn_of_repeats(listing: "Listing") -> None:
    groups = [None] * len(listing.names) if listing.groups is None else listing.groups
    said, within = {}, False
    # The column with the fewest ids is the likeliest to hold subjects.
    for column, labels in sorted(listing.ids.items(), key=lambda item: len(set(item[1]))):
        counts = Counter(filter(None, labels)).values()
        if len(counts) > 1 and (most := max(counts)) > 1:
            each = f"{most}" if min(counts) == most else f"{min(counts)} to {most}"
            said[column] = f"in {column!r}, {len(counts)} subjects have {each} curves each"
            places = [place for place in zip(labels, groups, strict=True) if place[0]]
            if len(set(places)) < len(places):
                within = True
            else:
                said[column] += ", in different groups"
    if said:
        warning = RepeatedIdWarning(
            f"Ids repeat: {'; '.join(said.values())}. If curves with one id come from one subject, "
            f"say {' or '.join(f'subject={column!r}' for column in said)}, or the tests will take "
            "them for independent. If they do not, as when ids restart in each group, say "
            "subject=False."
        )
        warning.columns, warning.within_groups = tuple(said), within
        warnings.warn(warning, stacklevel=4)
