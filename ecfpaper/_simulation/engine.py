"""Draw replications of a low-rank model, and decide the tests on them. See docs/engine.md."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._kernels import layout
from .._kernels.deals import fill_deals
from .._kernels.decide import mark_replications
from .._kernels.lanes import SINGLES, aligned_zeros
from .._kernels.weights import helmert_pair, largest_weight
from .._null.drawn_sup import Basis
from .._null.gaussian import parametric_draws
from .._null.pvalues import exceedance_limit, tie_floor
from .._null.satterthwaite import chi_square_decisions
from .._surface import contrast_matrices, contrasts_of, edges_of, in_groups, principal_axes
from .design import draw_scores
from .screens import build_features, build_levels, float32_margin, reach_of, whole_blocks

# Parametric draws are made in batches, whose size changes no draw.
_FEWEST_DRAWS, _MOST_DRAWS = 10, 50


@dataclass(frozen=True)
class Batch:
    """Replications, each along the first axis."""

    curves: np.ndarray  # residual curves x coordinates
    keys: np.ndarray  # each names one replication's resamples
    contrasts: np.ndarray  # of the groups as drawn
    pooled: np.ndarray
    l2: np.ndarray


class Engine:
    """Curves of group i are scores times `loadings[i]`, a matrix of functions by grid points."""

    def __init__(self, sizes: Sequence[int], loadings: np.ndarray, scores: str) -> None:
        # The largest group goes last, where a shuffle gets it for nothing.
        order = np.argsort(sizes, kind="stable")
        self.sizes = [int(sizes[group]) for group in order]
        self.edges = edges_of(self.sizes)
        self.scores = scores
        points = loadings.shape[2]
        shares = np.sqrt(np.divide(sizes, sum(sizes) * points))[:, None, None]
        spreads, axes = principal_axes((shares * loadings).reshape(-1, points), tolerance=1e-14)
        # Orthonormal under the mean over the grid; curves are scaled to a leading variance of 1.
        self.basis = axes * np.sqrt(points)
        self.maxima = Basis(self.basis).maxima
        self.scale = float(spreads[0])
        self._loadings = loadings[order] @ self.basis.T / (points * self.scale)
        self._features = features = build_features(self.basis, spreads)
        self._levels = build_levels(self.basis, spreads, features)
        self._reach = reach_of(self.basis, features.first, features.second, features.copies[0])

        curves, rank, width = self.edges[-1], len(axes), len(features.first)
        self._scratch = layout.Scratch(
            products=aligned_zeros((width // SINGLES, curves, SINGLES), np.float32),
            totals=aligned_zeros((1, width), np.float32),
            picks=aligned_zeros((curves + SINGLES,), np.uint32),
            deal=aligned_zeros((curves,), np.uint32),
            contrasts=aligned_zeros((len(sizes) - 1, width), np.float32),
            squares=aligned_zeros((1, width), np.float32),
            halfway=aligned_zeros((len(sizes) - 1, rank + 8, whole_blocks(points)), np.float32),
        )

    def draw(self, count: int, rng: np.random.Generator) -> Batch:
        groups = []
        for size, loading in zip(self.sizes, self._loadings, strict=True):
            scores = draw_scores(self.scores, (count, size, len(loading)), rng)
            scores -= np.full((1, size), 1 / size) @ scores
            groups.append(scores @ loading)
        sums = [group.swapaxes(1, 2) @ group for group in groups]
        contrasts = np.stack(list(contrasts_of(sums, self.sizes)), axis=1)
        return Batch(
            curves=np.concatenate(groups, axis=1),
            keys=rng.integers(2**64, size=count, dtype=np.uint64),
            contrasts=contrasts,
            pooled=sum(sums) / (self.edges[-1] - len(groups)),
            l2=np.einsum("bcij,bcij->b", contrasts, contrasts),
        )

    def deals(self, key: np.uint64, numbers: np.ndarray, *, bootstrap: bool) -> np.ndarray:
        """The resamples of these numbers, as the curve at each place."""
        deals = np.empty((len(numbers), self.edges[-1]), np.uint32)
        fill_deals(key, numbers, self._groups(bootstrap), self._scratch.picks, deals)
        return deals

    def decide(
        self, batch: Batch, n_resamples: int, alpha: float, sup_method: str
    ) -> dict[str, np.ndarray]:
        """Whether each of the four tests rejects in each replication."""
        limit = exceedance_limit(alpha, n_resamples)
        decisions = chi_square_decisions(batch.l2, batch.pooled, self.sizes, alpha)
        shared = n_resamples if sup_method == "permutation" else 0
        l2, sup = self.decide_dealt(batch, n_resamples, shared, limit, bootstrap=False)
        if sup_method == "bootstrap":
            _, sup = self.decide_dealt(batch, 0, n_resamples, limit, bootstrap=True)
        elif sup_method == "parametric":
            replications = range(len(batch.keys))
            sup = np.array(
                [self._decide_drawn(batch, at, n_resamples, limit) for at in replications]
            )
        return decisions | {"l2_permutation": l2, "t_max": sup}

    def decide_dealt(
        self, batch: Batch, l2_resamples: int, sup_resamples: int, limit: int, *, bootstrap: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """The L2 and the T_max decisions, on the same deals. No resamples skips a test."""
        features, squares = self._features, batch.curves**2
        fourth_moments = self._as_features(squares.swapaxes(1, 2) @ squares, np.float64)
        ceilings = largest_weight(min(self.sizes)) * np.sqrt(fourth_moments)
        rounding = float32_margin(self.edges[-1], len(self.sizes), len(self.basis))
        sup_rounding = rounding * (ceilings @ self._reach)
        l2_rounding = rounding * np.sqrt(ceilings**2 @ features.copies[0])
        l2_marks = np.full((len(batch.keys), l2_resamples), layout.BELOW, np.int8)
        sup_marks = np.full((len(batch.keys), sup_resamples), layout.BELOW, np.int8)
        mark_replications(
            batch.curves.astype(np.float32),
            self._as_features(batch.contrasts, np.float32),
            ceilings,
            np.column_stack([np.sqrt(batch.l2), sup_rounding, l2_rounding]),
            batch.keys,
            features,
            self._levels,
            self._groups(bootstrap),
            limit,
            self._scratch,
            l2_marks,
            sup_marks,
        )
        return (
            self._settle(batch, l2_marks, limit, bootstrap, sup=False),
            self._settle(batch, sup_marks, limit, bootstrap, sup=True),
        )

    def _settle(
        self, batch: Batch, marks: np.ndarray, limit: int, bootstrap: bool, *, sup: bool
    ) -> np.ndarray:
        """Count exceedances, in float64 for the open resamples on which a decision hangs."""
        above = np.count_nonzero(marks == layout.ABOVE, axis=1)
        unsettled = marks >= layout.PROBABLY_BELOW
        for at in np.flatnonzero((above < limit) & (above + unsettled.sum(axis=1) >= limit)):
            floor = tie_floor(self._maximum(batch.contrasts[at]) if sup else batch.l2[at])
            numbers = np.flatnonzero(unsettled[at])
            for deal in self.deals(batch.keys[at], numbers, bootstrap=bootstrap):
                groups = in_groups(batch.curves[at, deal], self.sizes)
                contrasts = contrast_matrices(groups, self.sizes)
                above[at] += (self._maximum(contrasts) if sup else np.sum(contrasts**2)) >= floor
        return above < limit

    def _decide_drawn(self, batch: Batch, at: int, n_resamples: int, limit: int) -> bool:
        """The T_max decision by the parametric bootstrap."""
        rng = np.random.Generator(np.random.SFC64(batch.keys[at]))
        basis = Basis(self.pooled_factor(batch, at) @ self.basis)
        least = float(tie_floor(self._maximum(batch.contrasts[at])))
        above, left = 0, n_resamples
        while above < limit <= above + left:
            # As many as should reach the limit, at the rate so far.
            wanted = (limit - above) * (n_resamples - left + 1) // (above + 1)
            count = min(max(wanted, _FEWEST_DRAWS), _MOST_DRAWS, left)
            left -= count
            draws = parametric_draws(count, len(self.sizes), basis.rank, rng)
            above += int(np.count_nonzero(basis.maxima(draws, least) >= least))
        return above < limit

    def pooled_factor(self, batch: Batch, at: int) -> np.ndarray:
        """The A for which AᵀA is a replication's pooled covariance, in coordinates."""
        strengths, axes = principal_axes(batch.curves[at])
        return strengths[:, None] * axes / np.sqrt(self.edges[-1] - len(self.sizes))

    def _maximum(self, contrasts: np.ndarray) -> float:
        return float(self.maxima(contrasts[None])[0])

    def _as_features(self, matrices: np.ndarray, dtype: type) -> np.ndarray:
        places = self._features.first * len(self.basis) + self._features.second
        flat = matrices.reshape(*matrices.shape[:-2], -1)
        return np.take(flat, places, axis=-1).astype(dtype, copy=False)

    def _groups(self, bootstrap: bool) -> layout.Groups:
        pairs = [helmert_pair(size - 1, self.edges[at] - at) for at, size in enumerate(self.sizes)]
        return layout.Groups(self.edges, np.array(pairs, np.float32), bootstrap)
