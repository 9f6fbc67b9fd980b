"""Sums within dealt groups, at a cost that does not grow with the number of groups."""

import numpy as np

from .jit import inlined_step, kernel
from .lanes import (
    DOUBLES,
    ROWS,
    load,
    load_block,
    spread,
    spread_entry,
    store,
    total,
    where_equal,
    zero_block,
)

BLOCK = ROWS * DOUBLES
_BLOCKS_IN_CACHE = 48


@kernel
def add_group_sums(rows: np.ndarray, labels: np.ndarray, sums: np.ndarray) -> None:
    """Add `rows[curve]`, which is one block, to `sums[deal, labels[deal, curve]]`."""
    deals = max(1, _BLOCKS_IN_CACHE // sums.shape[1])
    for start in range(0, len(labels), deals):
        for curve in range(len(rows)):
            row = load_block(rows, (curve, 0))
            for deal in range(start, min(start + deals, len(labels))):
                at = deal, labels[deal, curve], 0
                store(sums, at, load_block(sums, at) + row)


@kernel
def add_own_squares(
    rows: np.ndarray, first: int, labels: np.ndarray, lanes: np.ndarray, norms: np.ndarray
) -> None:
    """Add a symmetric curves x curves matrix to `norms`, where both curves are in one group.

    `rows` starts at curve `first`. `lanes` has room for a block of labels for each curve, and one.
    """
    for start in range(0, len(labels), BLOCK):
        deals = min(BLOCK, len(labels) - start)
        for deal in range(deals):
            for curve in range(rows.shape[1]):
                lanes[curve, deal] = labels[start + deal, curve]
        for curve, row in enumerate(rows, first):
            own, sums = load_block(lanes, (curve, 0)), zero_block(lanes)
            for other in range(curve):
                sums += where_equal(own, load_block(lanes, (other, 0)), spread_entry(row, (other,)))
            store(lanes, (len(lanes) - 1, 0), sums + sums + spread(row[curve]))
            for deal in range(deals):
                norms[start + deal, np.uint64(lanes[curve, deal])] += lanes[-1, deal]


@inlined_step
def _dot(left: np.ndarray, one: int, right: np.ndarray, other: int) -> float:
    lanes = spread(0.0)
    for at in range(0, left.shape[1], DOUBLES):
        lanes += load(left, (one, at)) * load(right, (other, at))
    return total(lanes)


@kernel
def take_off_means(
    rows: np.ndarray,
    eigenvalues: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    sums: np.ndarray,
    norms: tuple[np.ndarray, np.ndarray, np.ndarray],
) -> None:
    """Re-centre each deal's `norms`: every ‖C_i‖², then ‖Σ C_i‖², then the trace of Σ C_i."""
    (own, pooled, traces), columns = norms, range(0, rows.shape[1], DOUBLES)
    for deal, groups in enumerate(labels):
        for group in range(len(sums)):
            for at in columns:
                store(sums, (group, at), spread(0.0))
        for curve, group in enumerate(groups):
            for at in columns:
                store(sums, (group, at), load(sums, (group, at)) + load(rows, (curve, at)))
        for group, size in enumerate(sizes[deal]):
            weighted = spread(0.0)
            for at in columns:
                scaled = spread(1 / np.sqrt(size)) * load(sums, (group, at))
                store(sums, (group, at), scaled)
                weighted += scaled * scaled * load(eigenvalues, (at,))
            square = _dot(sums, group, sums, group)
            own[deal, group] += square**2
            traces[deal] -= square
            pooled[deal] += square**2 - 2 * total(weighted)
            for other in range(group):
                pooled[deal] += 2 * _dot(sums, group, sums, other) ** 2
        for curve, group in enumerate(groups):
            own[deal, np.uint64(group)] -= 2 * _dot(rows, curve, sums, group) ** 2


@kernel
def recentre(
    dealt: np.ndarray, edges: np.ndarray, target: float, means: np.ndarray, squares: np.ndarray
) -> None:
    """Take off each group's mean, and scale each resample's squares so that they sum to `target`.

    `means` and `squares` have room for one curve.
    """
    for deal in range(len(dealt)):
        squares[:], curves = 0, dealt[deal]
        for group in range(len(edges) - 1):
            means[:], members = 0, curves[edges[group] : edges[group + 1]]
            for curve in range(len(members)):
                for point in range(len(means)):
                    means[point] += members[curve, point] * (1 / len(members))
            for curve in range(len(members)):
                for point in range(len(means)):
                    members[curve, point] -= means[point]
                    squares[point] += members[curve, point] ** 2
        left = sum(squares)
        factor = np.sqrt(target / left) if left > 1e-24 * target else 0.0
        for curve in range(len(curves)):
            for point in range(len(means)):
                curves[curve, point] *= factor
