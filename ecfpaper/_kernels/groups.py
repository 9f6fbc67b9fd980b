"""Sums within dealt groups, at a cost that does not grow with the number of groups."""

import numpy as np

from .jit import kernel
from .lanes import DOUBLES, load, spread, store, total, where_equal

DEALS_AT_ONCE = 4 * DOUBLES


@kernel
def add_group_sums(rows: np.ndarray, labels: np.ndarray, sums: np.ndarray) -> None:
    """Add `rows[curve]` to `sums[deal, labels[deal, curve]]`."""
    for deal in range(len(labels)):
        for curve in range(len(rows)):
            source, target = rows[curve], sums[deal, labels[deal, curve]]
            for column in range(len(source)):
                target[column] += source[column]


@kernel
def sum_over_own_group(rows: np.ndarray, first: int, labels: np.ndarray, sums: np.ndarray) -> None:
    """Sum each row of a curves x curves matrix over the curves dealt to the same group.

    `rows` starts at curve `first`. `labels` is blocks x curves x DEALS_AT_ONCE, and
    `sums` is curves x deals.
    """
    for block in range(len(labels)):
        for row in range(len(rows)):
            curve = first + row
            own_a = load(labels, (block, curve, 0))
            own_b = load(labels, (block, curve, DOUBLES))
            own_c = load(labels, (block, curve, 2 * DOUBLES))
            own_d = load(labels, (block, curve, 3 * DOUBLES))
            a = b = c = d = spread(0.0)
            for other in range(rows.shape[1]):
                entry = spread(rows[row, other])
                a += where_equal(own_a, load(labels, (block, other, 0)), entry)
                b += where_equal(own_b, load(labels, (block, other, DOUBLES)), entry)
                c += where_equal(own_c, load(labels, (block, other, 2 * DOUBLES)), entry)
                d += where_equal(own_d, load(labels, (block, other, 3 * DOUBLES)), entry)
            at = block * DEALS_AT_ONCE
            for lanes in (a, b, c, d):
                store(sums, (curve, at), lanes)
                at += DOUBLES


@kernel
def add_squared_projections(
    rows: np.ndarray, onto: np.ndarray, labels: np.ndarray, squares: np.ndarray
) -> None:
    """Add (row · `onto[deal, group]`)² to `squares[deal, group]`, for each row of the group."""
    whole = rows.shape[1] // DOUBLES * DOUBLES
    for deal in range(len(labels)):
        for curve in range(len(rows)):
            group, lanes = labels[deal, curve], spread(0.0)
            for at in range(0, whole, DOUBLES):
                lanes += load(rows, (curve, at)) * load(onto, (deal, group, at))
            projection = total(lanes)
            for at in range(whole, rows.shape[1]):
                projection += rows[curve, at] * onto[deal, group, at]
            squares[deal, group] += projection * projection
