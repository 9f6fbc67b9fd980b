"""Eigenvalues of many small covariance matrices, with one matrix in each lane.

Jacobi's rotations make the rows of a Cholesky factor orthogonal (Veselić and Hari, 1989). They are
then the eigenvectors, and their squared lengths are the eigenvalues.
"""

from typing import Any

import numpy as np

from .jit import inlined_step, kernel, step
from .lanes import DOUBLES, aligned_zeros, larger, largest, load, root, spread, store, where_below

# This share of the trace, added to the diagonal, gives a singular matrix a factor too.
_SHIFT = 1e-10
# A sweep squares the cosines between the rows, so one that meets none larger than this is the last.
_LAST_COSINE = 1e-6


def eigh(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As np.linalg.eigh, in no order, for a stack of positive semi-definite matrices."""
    count, size, _ = matrices.shape
    values, vectors = np.empty((count, size)), np.empty((count, size, size))
    work = aligned_zeros((size + 3, size, DOUBLES), np.float64)
    _fill_eigen(matrices, work[:size], work[size], work[size + 1 :], values, vectors)
    return values, vectors.swapaxes(1, 2)


@inlined_step
def _dot(rows: np.ndarray, p: int, q: int) -> Any:
    sums = spread(0.0)
    for at in range(len(rows)):
        sums += load(rows, (p, at, 0)) * load(rows, (q, at, 0))
    return sums


@step
def _factor(rows: np.ndarray) -> None:
    """Turn an upper triangle into its Cholesky factor."""
    for p in range(len(rows)):
        scale = spread(1.0) / root(load(rows, (p, p, 0)))
        for at in range(len(rows)):
            store(rows, (p, at, 0), scale * load(rows, (p, at, 0)) if at >= p else spread(0.0))
        for q in range(p + 1, len(rows)):
            weight = load(rows, (p, q, 0))
            for at in range(q, len(rows)):
                store(rows, (q, at, 0), load(rows, (q, at, 0)) - weight * load(rows, (p, at, 0)))


@step
def _sweep(rows: np.ndarray, squares: np.ndarray, turns: np.ndarray) -> bool:
    """Rotate every pair of rows, and say whether that is enough."""
    size, one = len(rows), spread(1.0)
    excess = zero = spread(0.0)
    # Pairs with the same sum share no row, so the processor can work on several at once.
    for both in range(1, 2 * size - 2):
        firsts = range(max(0, both - size + 1), (both + 1) // 2)
        for p in firsts:
            a, b = load(squares, (p, 0)), load(squares, (both - p, 0))
            product = _dot(rows, p, both - p)
            excess = larger(excess, product * product - spread(_LAST_COSINE**2) * a * b)
            half = spread(0.5) * (b - a)
            length = root(half * half + product * product + spread(1e-300))
            tangent = product / where_below(half, zero, half - length, half + length)
            cosine = one / root(one + tangent * tangent)
            # The longer row goes first, which saves sweeps.
            a, b, sine = a - tangent * product, b + tangent * product, cosine * tangent
            store(turns, (0, p, 0), where_below(a, b, sine, cosine))
            store(turns, (1, p, 0), where_below(a, b, zero - cosine, sine))
            store(squares, (p, 0), where_below(a, b, b, a))
            store(squares, (both - p, 0), where_below(a, b, a, b))
        for p in firsts:
            cosine, sine = load(turns, (0, p, 0)), load(turns, (1, p, 0))
            for at in range(size):
                x, y = load(rows, (p, at, 0)), load(rows, (both - p, at, 0))
                store(rows, (p, at, 0), cosine * x - sine * y)
                store(rows, (both - p, at, 0), sine * x + cosine * y)
    return not largest(excess) > 0


@kernel
def _fill_eigen(
    matrices: np.ndarray,
    rows: np.ndarray,
    squares: np.ndarray,
    turns: np.ndarray,
    values: np.ndarray,
    vectors: np.ndarray,
) -> None:
    size = len(rows)
    for first in range(0, len(matrices), DOUBLES):
        for lane in range(DOUBLES):
            matrix = matrices[min(first + lane, len(matrices) - 1)]
            for p in range(size):
                for at in range(p, size):
                    rows[p, np.uint64(at), lane] = matrix[p, np.uint64(at)]
        trace = spread(1e-300)
        for p in range(size):
            trace += load(rows, (p, p, 0))
        scale = spread(1.0) / trace
        for p in range(size):
            for at in range(p, size):
                shift = spread(_SHIFT if at == p else 0.0)
                store(rows, (p, at, 0), scale * load(rows, (p, at, 0)) + shift)
        _factor(rows)
        is_done = False
        while True:
            for p in range(size):
                store(squares, (p, 0), _dot(rows, p, p))
            if is_done:
                break
            is_done = _sweep(rows, squares, turns)
        store(turns, (0, 0, 0), trace)
        for lane in range(min(DOUBLES, len(matrices) - first)):
            for p in range(size):
                values[first + lane, p] = turns[0, 0, lane] * (squares[p, lane] - _SHIFT)
                shrink = 1 / np.sqrt(squares[p, lane])
                for at in range(size):
                    vectors[first + lane, p, at] = shrink * rows[p, at, lane]
