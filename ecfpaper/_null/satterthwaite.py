"""The Welch-Satterthwaite approximation to the null law of the L2 statistic."""

from collections.abc import Sequence

import numpy as np


def scaled_chi_square(
    traces: tuple[np.ndarray, np.ndarray, np.ndarray],
    curves: int,
    groups: int,
    *,
    reduce_bias: bool,
) -> tuple[np.ndarray, np.ndarray]:
    """The scale and degrees of freedom, from the traces of the pooled γ, γ² and γ⁴."""
    trace, trace_square, trace_fourth = traces
    m = curves - groups
    first, second = trace**2, trace_square
    if reduce_bias:
        first = m * (m + 1) / ((m - 1) * (m + 2)) * (trace**2 - 2 * trace_square / (m + 1))
        second = m**2 / ((m - 1) * (m + 2)) * (trace_square - trace**2 / m)
    mean = first + second
    spread = 2 * trace_fourth + 2 * second**2
    return spread / mean, (groups - 1) * mean**2 / spread


def traces_of(pooled: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Those traces, for one symmetric matrix or a batch."""
    square = pooled @ pooled
    return (
        np.einsum("...ii->...", pooled),
        np.einsum("...ii->...", square),
        np.einsum("...ij,...ij->...", square, square),
    )


def upper_tail(statistic: float | np.ndarray, scale: np.ndarray, freedom: np.ndarray) -> np.ndarray:
    from scipy.special import chdtrc

    return chdtrc(freedom, statistic / scale)


def chi_square_decisions(
    statistic: float | np.ndarray, pooled: np.ndarray, sizes: Sequence[int], alpha: float
) -> dict[str, np.ndarray]:
    """Whether each of the two tests rejects, for one data set or a batch."""
    traces, decisions = traces_of(pooled), {}
    for name, reduce_bias in [("l2_naive", False), ("l2_bias_reduced", True)]:
        law = scaled_chi_square(traces, sum(sizes), len(sizes), reduce_bias=reduce_bias)
        decisions[name] = upper_tail(statistic, *law) <= alpha
    return decisions
