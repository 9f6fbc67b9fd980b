"""Random deals of the curves into groups.

Deal number b is a function of a key and b alone. It can be made again when needed, and
stopping early changes no later result. The bits are SplitMix64's (Steele, Lea and Flood).
"""

import numpy as np

from .jit import kernel, step
from .layout import Groups

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_LOW_HALF = np.uint64(0xFFFFFFFF)
_HALF = np.uint64(32)


@step
def _split_mix(state: np.uint64) -> np.uint64:
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@step
def _pick(bits: np.uint64, first: np.uint32, curves: int) -> np.uint32:
    """One of the places from `first` on, by 32 random bits."""
    left = np.uint64(np.uint32(np.uint32(curves) - first))
    return np.uint32(first + np.uint32((bits * left) >> _HALF))


@step
def deal_curves(
    key: np.uint64, number: int, groups: Groups, picks: np.ndarray, deal: np.ndarray
) -> int:
    """Fill `deal` with a permutation or a bootstrap draw; return its largest multiplicity."""
    curves = len(deal)
    # What a shuffle leaves over is the last group.
    places = curves if groups.bootstrap else groups.edges[len(groups.edges) - 2]
    taken = np.uint32(0 if groups.bootstrap else 1)
    half = np.uint64((places + 15) // 16 * 8)
    state = key + np.uint64(number) * half * _GOLDEN
    for word in range(half):
        low, high = np.uint64(word), np.uint64(word) + half
        bits = _split_mix(state)
        state += _GOLDEN
        picks[low] = _pick(bits & _LOW_HALF, np.uint32(taken * low), curves)
        picks[high] = _pick(bits >> _HALF, np.uint32(taken * high), curves)

    if groups.bootstrap:
        for place in range(curves):
            deal[place], picks[place] = picks[place], 0
        for place in range(curves):
            picks[deal[place]] += 1
        most = np.uint32(0)
        for curve in range(curves):
            most = max(most, picks[curve])
        return int(most)

    for place in range(curves):
        deal[place] = place
    for place in range(places):
        pick = picks[place]
        deal[place], deal[pick] = deal[pick], deal[place]
    return 1


@kernel
def fill_deals(
    key: np.uint64, numbers: np.ndarray, groups: Groups, picks: np.ndarray, deals: np.ndarray
) -> None:
    for row in range(len(numbers)):
        deal_curves(key, numbers[row], groups, picks, deals[row])
