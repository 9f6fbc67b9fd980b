"""Which part of the grid each curve covers, and which part all of them do."""

import numpy as np

from .._samples.grid import describe_point
from .listing import Listing, Readings
from .notes import LEFT_OUT
from .refusal import Unclear

_FEWEST_TO_SMOOTH = 3


class Coverage:
    def __init__(self, listing: Listing, readings: Readings) -> None:
        self._listing, self._curves = listing, readings.curves
        self._grid, self._points = np.unique(readings.times, return_inverse=True)
        self._present = ~np.isnan(readings.values)
        self.counts = np.bincount(self._curves[self._present], minlength=len(listing.names))
        self._starts, self._ends = self._lowest(self._present), self._highest(self._present)
        self._first, self._last = self._starts.max(), self._ends.min()

    def _lowest(self, chosen: np.ndarray) -> np.ndarray:
        """Each curve's first point among the chosen readings."""
        lowest = np.full(len(self.counts), len(self._grid))
        np.minimum.at(lowest, self._curves[chosen], self._points[chosen])
        return lowest

    def _highest(self, chosen: np.ndarray) -> np.ndarray:
        highest = np.full(len(self.counts), -1)
        np.maximum.at(highest, self._curves[chosen], self._points[chosen])
        return highest

    def ends(self) -> np.ndarray:
        """Of the range that all curves cover, in which nothing has to be extrapolated."""
        return self._grid[[self._first, self._last]]

    def needed(self) -> np.ndarray:
        """The readings in that range. A curve with none at an end keeps the next one beyond it."""
        if self.counts.min() < _FEWEST_TO_SMOOTH:
            sparsest = self._listing.names[self.counts.argmin()]
            raise ValueError(f"{sparsest} has {self.counts.min()} values, too few to reconstruct")
        before = self._highest(self._present & (self._points <= self._first))[self._curves]
        after = self._lowest(self._present & (self._points >= self._last))[self._curves]
        return self._present & (before <= self._points) & (self._points <= after)

    def _short(self) -> np.ndarray:
        """Curves that start late or end early by the standard of most."""
        start = np.quantile(self._starts, 0.5, method="lower")
        end = np.quantile(self._ends, 0.5, method="higher")
        slack = (end - start) / max(np.median(self.counts) - 1, 1) / 2
        return (self._starts > start + slack) | (self._ends < end - slack)

    def require_common_range(self) -> None:
        """Refuse what no smoothing could mend."""
        listing = self._listing
        sparse = (self.counts < _FEWEST_TO_SMOOTH) & (self.counts < self.counts.max())
        if sparse.any() and self.counts.max() > _FEWEST_TO_SMOOTH:
            cause = f"{listing.named(sparse)}: too few values to smooth, with the rest missing"
            raise Unclear(cause, exclude=listing.at_fault(sparse))
        if not self.counts.all():
            cause = f"every value is missing in {listing.named(self.counts == 0)}"
            raise Unclear(cause, exclude=listing.at_fault(self.counts == 0))
        if self._first < self._last:
            return
        exclusion = listing.at_fault(short := self._short())
        if exclusion and self._starts[~short].max() < self._ends[~short].min():
            cause = f"{listing.named(short)}: too much is missing to share a range with the others"
            raise Unclear(cause, exclude=exclusion)
        early, late = (listing.names[at] for at in (self._ends.argmin(), self._starts.argmax()))
        if self._grid.dtype.kind == "M":
            raise ValueError(
                f"the curves lie on different dates: {early} ends before {late} starts. Give the "
                "time since each curve's start, as a recipe in docs/your-data.md does"
            )
        raise ValueError(
            f"{early} ends before {late} starts, so there is no range in which to compare them: "
            "give the time since each curve's start"
        )

    def loss(self) -> list[str]:
        """The notes on what lies outside the common range, and on which curves are to blame."""
        notes = []
        for side, verb, bound, outside, to_blame in [
            ("before", "start", self._first, self._points < self._first, self._starts),
            ("after", "end", self._last, self._points > self._last, self._ends),
        ]:
            if not outside.any():
                continue
            lost = np.unique(self._points[outside])
            stretch = " to ".join(dict.fromkeys(map(describe_point, self._grid[lost[[0, -1]]])))
            curves = to_blame == bound
            who = "most curves" if curves.mean() > 0.75 else self._listing.named(curves)
            notes.append(
                f"{LEFT_OUT}the grid {side} {describe_point(self._grid[bound])}, since that is the "
                f"{verb} of {who}. This costs {len(lost):,} of {len(self._grid):,} points "
                f"({stretch}), and {np.sum(outside & self._present):,} of "
                f"{self._present.sum():,} values."
            )
        return notes
