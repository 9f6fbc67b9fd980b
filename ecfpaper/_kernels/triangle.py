"""The largest SSB over the upper triangle of a grid, from half-evaluated contrasts."""

from typing import Any

import numpy as np

from .jit import inlined_step, kernel
from .lanes import DOUBLES, HOLDS_EIGHT, larger, largest, load, spread, spread_entry


@inlined_step
def _eight_sums(
    matrix: np.ndarray, first: int, rows: np.ndarray, at: int, terms: int, zero: Any
) -> Any:
    a = b = c = d = e = f = g = h = zero
    for term in range(terms):
        row = load(rows, (term, at))
        a += spread_entry(matrix, (term, first)) * row
        b += spread_entry(matrix, (term, first + 1)) * row
        c += spread_entry(matrix, (term, first + 2)) * row
        d += spread_entry(matrix, (term, first + 3)) * row
        e += spread_entry(matrix, (term, first + 4)) * row
        f += spread_entry(matrix, (term, first + 5)) * row
        g += spread_entry(matrix, (term, first + 6)) * row
        h += spread_entry(matrix, (term, first + 7)) * row
    return a, b, c, d, e, f, g, h


@inlined_step
def _eight_rows(
    matrix: np.ndarray, first: int, rows: np.ndarray, at: int, terms: int, zero: Any
) -> Any:
    """Rows `first` to `first` + 7 of matrixᵀ x rows, at the lanes of columns from `at` on."""
    sums = _eight_sums(matrix, first, rows, at, terms, zero)
    return sums if HOLDS_EIGHT else sums[:4] + _eight_sums(matrix, first, rows, at, terms, zero)[4:]


@inlined_step
def triangle_peak(
    basis: np.ndarray, halfway: np.ndarray, terms: int, points: int, width: int, zero: Any
) -> float:
    """`halfway` holds each contrast matrix times the basis; `zero` is `width` lanes of 0."""
    peak = zero
    for t in range(0, points, width):
        for s in range(0, t + width, 8):
            a = b = c = d = e = f = g = h = zero
            for row in range(len(halfway)):
                x = _eight_rows(basis, s, halfway[row], t, terms, zero)
                a, b, c, d = a + x[0] * x[0], b + x[1] * x[1], c + x[2] * x[2], d + x[3] * x[3]
                e, f, g, h = e + x[4] * x[4], f + x[5] * x[5], g + x[6] * x[6], h + x[7] * x[7]
            peak = larger(peak, larger(larger(a, b), larger(c, d)))
            peak = larger(peak, larger(larger(e, f), larger(g, h)))
    return largest(peak)


@kernel
def fill_peaks(basis: np.ndarray, halfway: np.ndarray, peaks: np.ndarray) -> None:
    """The same for a batch, in float64."""
    terms, points = basis.shape
    for draw in range(len(peaks)):
        peaks[draw] = triangle_peak(basis, halfway[draw], terms, points, DOUBLES, spread(0.0))
