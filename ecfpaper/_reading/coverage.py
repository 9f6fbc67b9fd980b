"""Which part of the grid each curve covers, and what would mend the gaps."""

from typing import Any

import numpy as np

from .observations import Observations

_FEWEST_TO_SMOOTH = 3
_MOST_NAMED = 10


class Coverage:
    def __init__(
        self, seen: Observations, grid: np.ndarray, points: np.ndarray, excluded: list[Any]
    ) -> None:
        self._seen, self._grid, self._excluded = seen, grid, excluded
        curves, points = (one[~np.isnan(seen.values)] for one in (seen.curves, points))
        self.counts = np.bincount(curves, minlength=len(seen.names))
        self._starts = np.full(len(self.counts), len(grid))
        self._ends = np.full(len(self.counts), -1)
        np.minimum.at(self._starts, curves, points)
        np.maximum.at(self._ends, curves, points)

    def _common(self, kept: np.ndarray) -> int:
        """How many grid points lie in the range that all these curves cover."""
        return max(0, self._ends[kept].min() - self._starts[kept].max() + 1) if kept.any() else 0

    def _short(self) -> np.ndarray:
        """Curves that start late or end early by the standard of most."""
        start, end = np.median(self._starts), np.median(self._ends)
        slack = (end - start) / max(np.median(self.counts) - 1, 1) / 2
        return (self._starts > start + slack) | (self._ends < end - slack)

    def _exclusion(self, curves: np.ndarray) -> str:
        handles = map(self._seen.handle, np.flatnonzero(curves).tolist())
        return f"exclude={[*self._excluded, *handles]}"

    def _named(self, curves: np.ndarray) -> str:
        return ", ".join(self._seen.names[at] for at in np.flatnonzero(curves)[:_MOST_NAMED])

    def _are_few(self, curves: np.ndarray) -> bool:
        return 0 < curves.sum() <= min(_MOST_NAMED, len(curves) / 2)

    def require_common_range(self) -> None:
        """Refuse what no smoothing could mend."""
        sparse = (self.counts < _FEWEST_TO_SMOOTH) & (self.counts < self.counts.max())
        if sparse.any() and self.counts.max() > _FEWEST_TO_SMOOTH:
            raise ValueError(
                f"{self._named(sparse)}: too few values to smooth, with the rest missing. Say "
                f"{self._exclusion(sparse)}"
            )
        if self._common(np.ones_like(sparse)) > 1:
            return
        if self._are_few(short := self._short()) and self._common(~short) > 1:
            raise ValueError(
                f"{self._named(short)}: too much is missing to share a range with the other "
                f"curves. Say {self._exclusion(short)}"
            )
        early, late = (self._seen.names[at] for at in (self._ends.argmin(), self._starts.argmax()))
        if self._grid.dtype.kind == "M":
            raise ValueError(
                f"the curves lie on different dates: {early} ends before {late} starts. Give times "
                "of day, such as 06:00, or the time since each curve's start. In pandas, "
                "pandas.to_datetime(column).dt.time gives the first, and read_curves takes the "
                "DataFrame"
            )
        raise ValueError(
            f"{early} ends before {late} starts, so there is no range in which to compare them: "
            "give the time since each curve's start"
        )

    def cost(self) -> str:
        """What a few short curves take from the range of all."""
        short = self._short()
        whole, left = self._common(~short), self._common(np.ones_like(short))
        if not (self._are_few(short) and left < whole):
            return ""
        verb = "alone costs" if short.sum() == 1 else "cost"
        return (
            f"Smoothing keeps the range that all curves cover, {left} of {whole} points: "
            f"{self._named(short)} {verb} the other {whole - left}, which "
            f"{self._exclusion(short)} would save."
        )

    def remedies(self) -> str:
        remedies = []
        if self._are_few(incomplete := self.counts < len(self._grid)):
            remedies.append(f"{self._exclusion(incomplete)} leaves the incomplete curves out")
        if self.counts.min() >= _FEWEST_TO_SMOOTH:
            remedies.append("reconstruct=True smooths every curve onto a common grid")
        return f"{', and '.join(remedies) or 'Fill the gaps in the file'}. {self.cost()}".strip()
