"""The Welch-Satterthwaite approximation to the null law of the L2 statistic."""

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
