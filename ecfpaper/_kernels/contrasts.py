"""From a deal to the contrasts of its groups' features, in float32."""

from typing import Any

import numpy as np

from .jit import ZERO, inlined_step, step
from .lanes import SINGLES, load, spread, store
from .layout import RUN, Features, Groups, Scratch


@inlined_step
def _sum_places(products: np.ndarray, deal: np.ndarray, start: int, stop: int) -> Any:
    """The sum of the products of the curves at these places."""
    one, two, three, four = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)
    sums = zero = spread(np.float32(0))
    place = np.uint64(start)
    while place < np.uint64(stop):
        end = min(place + np.uint64(RUN), np.uint64(stop))
        # Four sums at once keep the adder busy.
        a = b = c = d = zero
        while place + four <= end:
            a += load(products, (deal[place], 0))
            b += load(products, (deal[place + one], 0))
            c += load(products, (deal[place + two], 0))
            d += load(products, (deal[place + three], 0))
            place += four
        while place < end:
            a += load(products, (deal[place], 0))
            place += one
        sums += (a + b) + (c + d)
    return sums


@step
def fill_products(curves: np.ndarray, features: Features, blocks: int, scratch: Scratch) -> None:
    for curve in range(len(curves)):
        scratch.deal[curve] = curve
    for block in range(blocks):
        start = np.uint64(block * SINGLES)
        for curve in range(len(curves)):
            for lane in range(SINGLES):
                feature = start + np.uint64(lane)
                first, second = features.first[feature], features.second[feature]
                scratch.products[block, curve, lane] = curves[curve, first] * curves[curve, second]
        sums = _sum_places(scratch.products[block], scratch.deal, ZERO, len(curves))
        store(scratch.totals, (0, start), sums)


@inlined_step
def fill_contrasts(groups: Groups, blocks: int, scratch: Scratch) -> None:
    """Form the k - 1 Helmert contrasts of the leading blocks, and their squared lengths."""
    products, deal, edges = scratch.products, scratch.deal, groups.edges
    zero = spread(np.float32(0))
    last = len(edges) - 2
    for block in range(blocks):
        at = block * SINGLES
        earlier = squares = zero
        for group in range(last + 1):
            if group == last and not groups.bootstrap:
                sums = load(scratch.totals, (0, at)) - earlier
            else:
                sums = _sum_places(products[block], deal, edges[group], edges[group + 1])
            if group:
                own, others = spread(groups.helmert[group, 0]), spread(groups.helmert[group, 1])
                contrast = own * sums - others * earlier
                store(scratch.contrasts, (group - 1, at), contrast)
                squares += contrast * contrast
            earlier += sums
        store(scratch.squares, (0, at), squares)


@step
def adopt_contrasts(contrasts: np.ndarray, scratch: Scratch) -> None:
    """Take contrasts that were computed elsewhere."""
    for at in range(0, contrasts.shape[1], SINGLES):
        squares = spread(np.float32(0))
        for row in range(len(contrasts)):
            contrast = load(contrasts, (row, at))
            store(scratch.contrasts, (row, at), contrast)
            squares += contrast * contrast
        store(scratch.squares, (0, at), squares)


@step
def clear_contrasts(blocks: int, scratch: Scratch) -> None:
    """Zero the blocks that are not summed."""
    for row in range(len(scratch.contrasts)):
        for at in range(blocks * SINGLES, scratch.contrasts.shape[1], SINGLES):
            store(scratch.contrasts, (row, at), spread(np.float32(0)))
