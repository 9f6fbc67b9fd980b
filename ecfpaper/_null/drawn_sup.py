"""T_max of contrasts that are given as matrices in a basis, such as Gaussian draws."""

import numpy as np

from .._kernels.lanes import ROWS, SINGLES, aligned_zeros
from .._kernels.triangle import Functions, Work, fill_peaks


class Basis:
    """From r functions by grid points."""

    def __init__(self, functions: np.ndarray) -> None:
        # The points of a plateau tie, and would each be evaluated in float64.
        steps = np.abs(np.diff(functions, prepend=np.inf)).max(axis=0)
        functions = functions[:, steps > 1e-15 * np.abs(functions).max()]
        # Moving some of each function's size into the contrasts narrows the margin at a high rank.
        scale = np.abs(functions).max(axis=1, keepdims=True) ** 0.25 + 1e-8
        functions, self._weights = functions / scale, scale * scale.T
        rank, points = functions.shape
        self.rank = rank
        # Repeating the last point fills the last lanes and changes no maximum.
        padded = functions.take(np.arange(points + -points % SINGLES), axis=1, mode="clip")
        runs = padded.reshape(rank, -1, ROWS)
        means = runs.mean(axis=2)
        radii = np.linalg.norm(runs - means[..., None], axis=0).max(axis=1)
        rounded = aligned_zeros(padded.shape, np.float32)
        centres = aligned_zeros((rank, len(radii) + ROWS), np.float32)
        rounded[:], centres[:, : len(radii)] = padded, means
        self._basis = Functions(rounded, centres, radii.astype(np.float32), padded)
        self._height = np.einsum("ij,ij->j", functions, functions).max()

    def maxima(self, contrasts: np.ndarray, floor: float = 0) -> np.ndarray:
        """The largest SSB of each of batch x (k - 1) x r x r, or any below `floor` if it is."""
        (count, rows, rank, _), points = contrasts.shape, self._basis.rounded.shape[1]
        contrasts = contrasts * self._weights
        halfway = aligned_zeros((count, rows, rank, points), np.float32)
        rounded = contrasts.reshape(-1, rank).astype(np.float32)
        np.matmul(rounded, self._basis.rounded, out=halfway.reshape(-1, points))
        # docs/engine.md counts the roundings. The constant allows for underflow.
        norms = np.sqrt(np.einsum("bcij,bcij->b", contrasts, contrasts))
        margins = 2.0**-24 * (6 * rank + 2 * rows + 16) * self._height * norms + 1e-17
        work = Work(
            lengths=np.empty(points, np.float32),
            at_centres=np.empty((ROWS, SINGLES), np.float32),
            tops=np.empty((points // SINGLES, points // ROWS), np.float32),
            strip=np.empty((rows, rank, SINGLES)),
        )
        peaks = np.empty(count)
        fill_peaks(self._basis, contrasts, halfway, margins, float(floor), work, peaks)
        return peaks
