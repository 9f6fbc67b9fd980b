"""Null draws for Gaussian curves, as contrast matrices in r coordinates."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from .._surface import RANK_TOLERANCE, contrast_matrices, in_groups

MAX_DRAW_SIZE = 40_000_000
_BATCH_VALUES = 250_000
_FEWEST_FOR_A_KERNEL = 4000


def draws_per_batch(method: str, sizes: Sequence[int], rank: int, width: int) -> int:
    """How many draws to make at once, each giving k - 1 matrices of rank x width."""
    size = (len(sizes) - 1) * rank * width
    if size > MAX_DRAW_SIZE:
        raise ValueError(
            f"method={method!r} needs at least {size:,} values per draw for these data, past the "
            f"limit of {MAX_DRAW_SIZE:,}: use fewer grid points, or the default method"
        )
    return min(512, _BATCH_VALUES // max(size, sum(sizes) * rank))


def refuse_early(method: str, residuals: np.ndarray, sizes: Sequence[int]) -> None:
    """Just enough curves show far sooner than an SVD that the rank is too high."""
    points = residuals.shape[1]
    rank = MAX_DRAW_SIZE // ((len(sizes) - 1) * points) + 1
    if rank <= min(points, len(residuals) - len(sizes)):
        some = np.concatenate([group[1:] for group in in_groups(residuals, sizes)])[:rank]
        least = RANK_TOLERANCE**2 * np.vdot(residuals, residuals)
        with suppress(np.linalg.LinAlgError):
            np.linalg.cholesky(some @ some.T - least * np.eye(rank))
            draws_per_batch(method, sizes, rank, points)


def normals(shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
    """The same as `rng.standard_normal`."""
    values = np.empty(shape)
    if values.size < _FEWEST_FOR_A_KERNEL:
        return rng.standard_normal(out=values)
    from .._kernels.draws import fill_normals  # Late, since it loads numba.

    with rng.bit_generator.lock:
        fill_normals(rng, values.ravel())
    return values


def parametric_draws(count: int, groups: int, rank: int, rng: np.random.Generator) -> np.ndarray:
    """Matrices M with the law of (G + Gᵀ) / √2. If γ = AᵀA, then AᵀMA has covariance (2.14)."""
    index = _symmetric_index(rank)
    triangles = normals((count, groups - 1, rank * (rank + 1) // 2), rng)
    triangles[..., :rank] *= np.sqrt(2)
    return np.take(triangles, index, axis=-1, mode="clip")


@lru_cache(maxsize=1)
def _symmetric_index(rank: int) -> np.ndarray:
    """Numbers for the entries of a symmetric matrix, the diagonal's first."""
    rows, columns = np.tril_indices(rank, -1)
    index = np.diag(np.arange(rank))
    index[rows, columns] = index[columns, rows] = rank + np.arange(len(rows))
    return index


def rotation_draws(
    count: int, sizes: Sequence[int], rank: int, rng: np.random.Generator
) -> np.ndarray:
    """Contrasts M of the rows of a uniform frame Q. If mγ = AᵀA, then AᵀMA are those of QA."""
    free = [size - 1 for size in sizes]
    frames, triangles = np.linalg.qr(normals((count, sum(free), rank), rng))
    frames *= np.where(np.diagonal(triangles, axis1=1, axis2=2) < 0, -1, 1)[:, None, :]
    return contrast_matrices(in_groups(frames, free), sizes)
