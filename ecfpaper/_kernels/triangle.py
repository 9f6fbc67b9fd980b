"""The largest SSB over the upper triangle of a grid, from contrast matrices in a basis.

`halfway` holds each contrast matrix times the basis: contrasts x terms x points.
"""

from typing import Any, NamedTuple

import numpy as np

from .jit import inlined_step, kernel, step
from .lanes import (
    ROWS,
    SINGLES,
    larger,
    largest,
    load,
    root,
    spread,
    spread_entries,
    spread_entry,
    store,
    zero_block,
)


@inlined_step
def _ssb(basis: np.ndarray, s: int, halfway: np.ndarray, t: int, terms: int) -> Any:
    """The block whose first point is (s, t)."""
    ssb = zero_block(basis)
    for row in range(len(halfway)):
        contrast = zero_block(basis)
        for term in range(terms):
            contrast += spread_entries(basis, (term, s)) * load(halfway, (row, term, t))
        ssb += contrast * contrast
    return ssb


@inlined_step
def triangle_peak(basis: np.ndarray, halfway: np.ndarray, terms: int, points: int) -> float:
    """In float32, and at every point."""
    peaks = zero_block(basis)
    for t in range(0, points, SINGLES):
        for s in range(0, t + SINGLES, ROWS):
            peaks = larger(peaks, _ssb(basis, s, halfway, t, terms))
    return largest(peaks)


class Functions(NamedTuple):
    """A basis of terms x points, in float32. Each run of ROWS points has a centre and a radius."""

    rounded: np.ndarray
    centres: np.ndarray
    radii: np.ndarray
    at_points: np.ndarray  # its transpose, in float64


class Work(NamedTuple):
    lengths: np.ndarray  # of `halfway` at each point
    blocks: np.ndarray  # of SSB: at the centres, and at the points
    column: np.ndarray  # of `halfway`, in float64


@inlined_step
def _diagonal_peak(basis: np.ndarray, halfway: np.ndarray, lengths: np.ndarray) -> float:
    """The largest SSB(t, t). Also write the lengths."""
    peak = zero = spread(np.float32(0))
    for t in range(0, basis.shape[1], SINGLES):
        ssb = of_all = zero
        for row in range(len(halfway)):
            contrast = squares = zero
            for term in range(len(basis)):
                values = load(halfway, (row, term, t))
                contrast += values * load(basis, (term, t))
                squares += values * values
            ssb, of_all = ssb + contrast * contrast, of_all + squares
        store(lengths, (t,), root(of_all))
        peak = larger(peak, ssb)
    return largest(peak)


@step
def _exact_ssb(
    contrasts: np.ndarray, at_s: np.ndarray, at_t: np.ndarray, column: np.ndarray
) -> float:
    ssb = 0.0
    for row in range(len(contrasts)):
        for term in range(len(column)):
            column[term] = 0
        for other in range(len(column)):
            weight = at_t[other]
            for term in range(len(column)):
                column[term] += contrasts[row, other, term] * weight
        contrast = 0.0
        for term in range(len(column)):
            contrast += at_s[term] * column[term]
        ssb += contrast * contrast
    return ssb


@inlined_step
def _peak(
    basis: Functions,
    contrasts: np.ndarray,
    halfway: np.ndarray,
    margin: float,
    floor: float,
    work: Work,
) -> float:
    """A point whose root of SSB in float32 is below `least` is not the peak."""
    (points, terms), peak = basis.at_points.shape, 0.0
    on_diagonal = np.sqrt(_diagonal_peak(basis.rounded, halfway, work.lengths))
    least = max(on_diagonal - margin, np.sqrt(floor)) - margin
    for t in range(0, points, SINGLES):
        for s in range(0, min(t + SINGLES, points), ROWS):
            run = s // ROWS
            if run % ROWS == 0:
                store(work.blocks, (0, 0, 0), _ssb(basis.centres, run, halfway, t, terms))
            slack = spread_entry(basis.radii, (run,)) * load(work.lengths, (t,))
            if largest(root(load(work.blocks, (0, run % ROWS, 0))) + slack) < least:
                continue
            ssb = _ssb(basis.rounded, s, halfway, t, terms)
            if np.sqrt(largest(ssb)) < least:
                continue
            least = max(least, np.sqrt(largest(ssb)) - 2 * margin, 0.0)
            store(work.blocks, (1, 0, 0), ssb)
            for across in range(t, min(t + SINGLES, points)):
                for down in range(s, min(s + ROWS, points)):
                    if work.blocks[1, np.uint64(down - s), np.uint64(across - t)] >= least * least:
                        at_s, at_t = basis.at_points[down], basis.at_points[across]
                        peak = max(peak, _exact_ssb(contrasts, at_s, at_t, work.column))
    return peak


@kernel
def fill_peaks(
    basis: Functions,
    contrasts: np.ndarray,
    halfway: np.ndarray,
    margins: np.ndarray,
    floor: float,
    work: Work,
    peaks: np.ndarray,
) -> None:
    """In float64, for a batch. A margin is the most that float32 can be off in the root of SSB."""
    for at in range(len(peaks)):
        peaks[at] = _peak(basis, contrasts[at], halfway[at], margins[at], floor, work)
