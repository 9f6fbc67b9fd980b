"""The largest SSB over the upper triangle of a grid, from contrast matrices in a basis.

`halfway` holds each contrast matrix times the basis: contrasts x terms x points.
"""

from typing import Any, NamedTuple

import numpy as np

from .jit import inlined_step, kernel
from .lanes import (
    DOUBLES,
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
    exact: np.ndarray  # in float64


class Work(NamedTuple):
    lengths: np.ndarray  # of `halfway` at each point
    at_centres: np.ndarray  # a block of SSB
    tops: np.ndarray  # strips x runs: each tile's largest root of SSB, or -inf if it was skipped
    strip: np.ndarray  # of `halfway`, in float64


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


@inlined_step
def _screen(
    basis: Functions, halfway: np.ndarray, margin: float, floor: float, work: Work
) -> float:
    """Write the tops, and return the least that the peak's tile can have."""
    terms, points = basis.rounded.shape
    on_diagonal = np.sqrt(_diagonal_peak(basis.rounded, halfway, work.lengths))
    least = max(on_diagonal - margin, np.sqrt(floor)) - margin
    for t in range(0, points, SINGLES):
        tops = work.tops[t // SINGLES]
        for run in range((t + SINGLES) // ROWS):
            if run % ROWS == 0:
                store(work.at_centres, (0, 0), _ssb(basis.centres, run, halfway, t, terms))
            slack = spread_entry(basis.radii, (run,)) * load(work.lengths, (t,))
            tops[run] = -np.inf
            if largest(root(load(work.at_centres, (run % ROWS, 0))) + slack) >= least:
                tops[run] = np.sqrt(largest(_ssb(basis.rounded, run * ROWS, halfway, t, terms)))
                least = max(least, tops[run] - 2 * margin)
    return least


@inlined_step
def _fill_strip(exact: np.ndarray, contrasts: np.ndarray, t: int, strip: np.ndarray) -> None:
    for row in range(len(contrasts)):
        for term in range(len(exact)):
            left = right = spread(0.0)
            for other in range(len(exact)):
                weight = spread_entry(contrasts, (row, term, other))
                left += weight * load(exact, (other, t))
                right += weight * load(exact, (other, t + DOUBLES))
            store(strip, (row, term, 0), left)
            store(strip, (row, term, DOUBLES), right)


@inlined_step
def _exact_peak(exact: np.ndarray, contrasts: np.ndarray, least: float, work: Work) -> float:
    """Over the tiles whose top reaches `least`. A strip's tiles share the costly product."""
    (terms, points), peaks = exact.shape, zero_block(exact)
    for t in range(0, points, SINGLES):
        tops, is_filled = work.tops[t // SINGLES], False
        for run in range((t + SINGLES) // ROWS):
            if tops[run] >= least:
                if not is_filled:
                    _fill_strip(exact, contrasts, t, work.strip)
                    is_filled = True
                for half in range(0, SINGLES, DOUBLES):
                    peaks = larger(peaks, _ssb(exact, run * ROWS, work.strip, half, terms))
    return largest(peaks)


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
        least = _screen(basis, halfway[at], margins[at], floor, work)
        peaks[at] = _exact_peak(basis.exact, contrasts[at], least, work)
