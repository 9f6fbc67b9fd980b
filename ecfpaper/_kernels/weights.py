"""The weights in SSB's contrasts. Plain Python, which both NumPy's code and the kernels call."""

import math


def helmert_pair(own: int, before: int) -> tuple[float, float]:
    """Of a group's sum of products and of the earlier groups', given their degrees of freedom."""
    length = math.sqrt(own * before / (own + before))
    return length / own, length / max(before, 1)


def largest_weight(smallest_size: int) -> float:
    """The c for which the root of SSB is at most c times the length of the products."""
    return math.sqrt(smallest_size / (smallest_size - 1))
