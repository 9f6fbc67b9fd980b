"""The arrays that the simulation kernels share.

A *feature* is the product of two coordinates of a curve. Features are sorted by expected
size and handled in *blocks* of 16. A *level* is a coarse copy of the basis: a few
coordinates at a few knots. docs/engine.md has the mathematics.
"""

from typing import NamedTuple

import numpy as np

# What is known of a resampled statistic against the observed one. The last two are open.
BELOW, ABOVE, PROBABLY_BELOW, PROBABLY_ABOVE = 0, 1, 2, 3
# Long sums are taken in runs of this many terms, which keeps their rounding error small.
RUN = 128


class Features(NamedTuple):
    first: np.ndarray  # feature -> its first coordinate
    second: np.ndarray  # feature -> its second coordinate
    numbers: np.ndarray  # two coordinates -> feature
    copies: np.ndarray  # 1 x features: 1 on the diagonal, 2 off it, 0 for padding
    weights: np.ndarray  # 1 x features: weights of its squared length in a bound on T_max
    tail_shares: np.ndarray  # blocks: a factor on the weights, for the features from there on


class Levels(NamedTuple):
    """Coarsest first. The last is the whole basis on the whole grid."""

    values: np.ndarray  # levels x coordinates x knots
    coordinates: np.ndarray  # how many each level uses
    knots: np.ndarray  # how many each level has, padded to whole blocks
    errors: np.ndarray  # levels x features: weights of its squared length in the squared slack


class Groups(NamedTuple):
    edges: np.ndarray  # where each group starts in a deal, and where the last ends
    helmert: np.ndarray  # groups x 2: the weights of its own sum and of the earlier ones
    bootstrap: bool


class Scratch(NamedTuple):
    products: np.ndarray  # blocks x curves x 16: every curve's features
    totals: np.ndarray  # 1 x features: their sums over all curves
    picks: np.ndarray  # random places for one deal
    deal: np.ndarray  # the curve at each place
    contrasts: np.ndarray  # (groups - 1) x features
    squares: np.ndarray  # 1 x features: the squared length of each feature's contrasts
    halfway: np.ndarray  # (groups - 1) x coordinates x knots


class Cut(NamedTuple):
    """How many blocks are summed, and the most that the others can add."""

    blocks: int
    sup_tail: float
    l2_tail: float


class Observed(NamedTuple):
    """The root of the observed T_max on one level, and the most by which that can be off."""

    level: int
    root: float
    slack: float


class Replication(NamedTuple):
    key: np.uint64  # names its deals
    l2: float  # the root of the observed T_n
    sup_rounding: float
    l2_rounding: float
    coarse: Cut
    fine: Cut
