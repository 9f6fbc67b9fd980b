"""T_max of dealt curves: the arrays that its kernels work on."""

from collections.abc import Iterator, Sequence
from threading import get_ident

import numpy as np

from .._kernels.ceilings import KNOTS, Outline, Sketch
from .._kernels.dealt import Surface, Work, fill_maxima
from .._kernels.lanes import ROWS, aligned_zeros
from .._kernels.layout import RUN
from .._kernels.recentred import Factors, Means, Scaling
from .._kernels.tiles import WIDTH, Deal, Strips, fill_radii, fill_totals
from .._progress import batches
from .._surface import edges_of

_PRODUCTS_AT_ONCE = 10**10  # A fraction of a second, so that Ctrl-C is prompt.
_FEWEST_STRIPS_TO_OUTLINE = 4
# Quadratic B-splines with one inner knot, which are never negative and sum to 1.
_U = np.linspace(-1, 1, WIDTH)
_ENDS = np.minimum(_U, 0) ** 2, np.maximum(_U, 0) ** 2
_INNER = (1 - _U) ** 2 / 2 - 2 * _ENDS[0], (1 + _U) ** 2 / 2 - 2 * _ENDS[1]
_SPLINES = np.array([_ENDS[0], *_INNER, _ENDS[1]])
_FIT = np.linalg.pinv(_SPLINES)


class Tiling:
    """For "permutation", "bootstrap", "robust" or "standardised".

    The last two re-centre the groups, and rescale them so that their squares sum to `target`: all
    together, or each point's own. A maximum below `floor` is given as `floor`, which saves work.
    """

    def __init__(
        self, curves: np.ndarray, sizes: Sequence[int], method: str, floor: float, target: float = 0
    ) -> None:
        self._sizes, self._is_recentred = sizes, method in ("robust", "standardised")
        if self._is_recentred:
            curves = curves - curves.mean(axis=0)
        (count, points), has_totals = curves.shape, method != "bootstrap"
        strips = _in_strips(curves, has_totals)
        outline = _outline(strips.exact, has_totals)
        squares, at_knots = (np.sum(one.exact**2, axis=1) for one in (strips, outline.knots))
        # The first strip has so many points of its own. The others repeat points, and need no tile.
        own, counts = (points - 1) % WIDTH + 1, np.ones_like(squares)
        counts[0, own:], outline.radii[:, -(-own // ROWS) : WIDTH // ROWS] = 0, -np.inf
        scaling = Scaling(float(target), method == "standardised", counts, squares)
        # docs/engine.md counts the roundings. The constant allows for underflow.
        roundings = 4 * min(count, RUN + count / RUN) + 16 * (len(sizes) + 4)
        rounding = 2.0**-24 * roundings * at_knots.max(initial=squares.max()) + 1e-17
        self._surface = Surface(strips, outline, scaling, rounding, float(floor))
        self._rooms: dict[int, Work] = {}  # for each thread
        self._at_once = _PRODUCTS_AT_ONCE // (count * points**2)

    def maxima(self, draws: np.ndarray) -> np.ndarray:
        """A draw gives each curve's group if they are re-centred, or else lists the curves."""
        if (thread := get_ident()) not in self._rooms:
            self._rooms[thread] = self._work()
        maxima, work = np.empty(len(draws)), self._rooms[thread]
        for some in batches(len(draws), self._at_once, False):
            fill_maxima(self._surface, draws[some], work, maxima[some])
        return maxima

    def _work(self) -> Work:
        (strips, count, _), groups = self._surface.strips.exact.shape, len(self._sizes)

        def means(of: Strips) -> Means:
            shape = len(of.exact), groups * self._is_recentred, WIDTH
            return Means(aligned_zeros(shape, np.float64), aligned_zeros(shape, np.float32))

        order, helmert = np.argsort(self._sizes, kind="stable"), np.empty((groups, 2))
        curves, ones = np.empty(count, np.uint32), np.ones((strips, WIDTH))
        ssb = np.empty((ROWS, WIDTH), np.float32)
        peaks = np.empty((2, WIDTH // KNOTS, KNOTS), np.float32)
        return Work(
            Deal(curves, edges_of(self._sizes), order, helmert),
            np.empty(count, int),
            means(self._surface.strips),
            Factors(ones, ones.astype(np.float32), np.ones(strips)),
            Sketch(means(self._surface.outline.knots), np.zeros((2, strips)), ssb, peaks),
            self._surface.outline.radii.copy(),
        )


def _in_strips(curves: np.ndarray, has_totals: bool, backwards: bool = True) -> Strips:
    """The first strip runs `backwards` from the end, so that it is full and as smooth as any."""
    count, points = curves.shape
    strips = -(-points // WIDTH)
    columns = np.arange(strips * WIDTH)
    if backwards:
        columns = np.concatenate([points - 1 - columns[:WIDTH], columns[:-WIDTH]])
    exact, rounded = (aligned_zeros((strips, count, WIDTH), one) for one in (float, np.float32))
    rounded[:] = exact[:] = curves.take(columns.reshape(-1, WIDTH), 1, mode="clip").swapaxes(0, 1)
    pairs = strips * (strips + 1) // 2 * has_totals
    found = Strips(exact, rounded, aligned_zeros((pairs, WIDTH, WIDTH), np.float32))
    for some in _some_strips(exact) if pairs else ():
        fill_totals(found, np.arange(count, dtype=np.uint32), some.start, some.stop)
    return found


def _outline(curves: np.ndarray, has_totals: bool) -> Outline:
    """The curves' least-squares splines, strip by strip."""
    strips, count, _ = curves.shape
    radii, knots = np.full((strips, strips * WIDTH // ROWS), np.inf), np.empty((0, count, KNOTS))
    if strips >= _FEWEST_STRIPS_TO_OUTLINE:
        smooth = (knots := curves @ _FIT) @ _SPLINES
        for some in _some_strips(curves):
            fill_radii(curves, smooth, radii, some.start, some.stop)
    as_curves = knots.swapaxes(0, 1).reshape(count, -1)
    return Outline(_SPLINES, _in_strips(as_curves, has_totals, backwards=False), radii)


def _some_strips(curves: np.ndarray) -> Iterator[slice]:
    return batches(len(curves), _PRODUCTS_AT_ONCE // (4 * WIDTH * curves.size), False)
