"""The statistics in plain NumPy, to read, to copy, and to give to `covariance_test`.

Each takes one array of residual curves (curves by grid points, less their mean) for each group.
With a further axis in front, as `covariance_test` gives them, it has a value for each resample.
Group i has n_i curves, m_i = n_i - 1 degrees of freedom and the covariance γ_i. There are k
groups, m is the sum of the m_i, and γ = Σ m_i γ_i / m is the pooled covariance.

In most examples, two groups have the variances 2 and 8 at the first of two points, and 0 at the
second.
"""

from itertools import combinations
from typing import Any

import numpy as np

__all__ = ["dispersion", "f_max", "l2", "max_of_roots", "procrustes", "square_root", "ssb", "t_max"]
SURFACE = (-2, -1)  # the last two axes


def ssb(*residuals: np.ndarray) -> np.ndarray:
    """The surface SSB(s, t) = Σ m_i (γ_i(s, t) - γ(s, t))².

    Guo, Zhou and Zhang (2016), arXiv:1609.04232, (2.6).

    >>> ssb(np.array([[1, 0], [-1, 0]]), np.array([[2, 0], [-2, 0]])).tolist()
    [[18.0, 0.0], [0.0, 0.0]]
    """
    return between([_covariance(v) for v in residuals], [_free(v) for v in residuals])


def t_max(*residuals: np.ndarray) -> Any:
    """T_max, the largest value of SSB on the grid.

    Guo, Zhou and Zhang (2016), section 2.

    >>> t_max(np.array([[1, 0], [-1, 0]]), np.array([[2, 0], [-2, 0]]))
    18.0
    """
    return _plain(ssb(*residuals).max(axis=SURFACE))


def l2(*residuals: np.ndarray) -> Any:
    """T_n, the mean of SSB over the grid.

    Guo, Zhou and Zhang (2016), arXiv:1609.04231.

    >>> l2(np.array([[1, 0], [-1, 0]]), np.array([[2, 0], [-2, 0]]))
    4.5
    """
    return _plain(ssb(*residuals).mean(axis=SURFACE))


def f_max(*residuals: np.ndarray) -> Any:
    """The largest F ratio of the products v(s) v(t), [SSB / (k - 1)] / [SSE / m].

    SSE(s, t) = Σ_i Σ_j (v_ij(s) v_ij(t) - γ_i(s, t))², and points where it is 0 are left out.
    This is one-way ANOVA at each point. Guo, Zhou and Zhang (2019) have a statistic of this kind,
    but ours has not been checked against their text.

    >>> f_max(np.array([[1, 0], [-1, 0]]), np.array([[2, 0], [-2, 0]])) == 18 / (34 / 2)
    True
    """
    free, covariances = [_free(v) for v in residuals], [_covariance(v) for v in residuals]
    squares = np.concatenate(residuals, axis=-2) ** 2
    sse = _turned(squares) @ squares
    for m_i, covariance in zip(free, covariances, strict=True):
        sse = sse - (m_i - 1) * covariance**2
    sse[sse <= 0] = np.inf
    largest = np.max(between(covariances, free) / sse, axis=SURFACE)
    return _plain(largest * sum(free) / (len(free) - 1))


def square_root(*residuals: np.ndarray) -> Any:
    """Σ (m_i m_j / m) d² over the pairs of groups, with d the Frobenius norm of √γ_i - √γ_j.

    The distance is that of Pigoli, Aston, Dryden and Secchi (2014), Biometrika 101, 409-422; the
    sum over pairs is ours. No grid-by-grid matrix is needed, since
    d² = tr γ_i + tr γ_j - 2 tr(√γ_i √γ_j).

    >>> round(square_root(np.array([[1, 0], [-1, 0]]), np.array([[2, 0], [-2, 0]])), 9)
    1.0
    """
    halves = map(half_roots, residuals)
    overlaps = [np.sum((_turned(a) @ b) ** 2, axis=SURFACE) for a, b in combinations(halves, 2)]
    return _sum_over_pairs(residuals, overlaps)


def procrustes(*residuals: np.ndarray) -> Any:
    """The same sum, with d² = tr γ_i + tr γ_j - 2 ‖X_i X_jᵀ‖ and X_i = residuals / √m_i.

    The norm is the nuclear one, the sum of the singular values. So d is the distance between the
    roots of the covariances once they are rotated to match best (Pigoli et al., 2014).

    >>> round(procrustes(np.array([[1, 0], [-1, 0]]), np.array([[2, 0], [-2, 0]])), 9)
    1.0
    """
    # The triangle of a QR has the same covariance, and never more rows than grid points.
    scaled = (v / np.sqrt(_free(v)) for v in residuals)
    roots: list = [np.linalg.qr(x, "r") if x.shape[-2] > x.shape[-1] else x for x in scaled]
    overlaps = [np.linalg.norm(x @ _turned(y), "nuc", SURFACE) for x, y in combinations(roots, 2)]
    return _sum_over_pairs(residuals, overlaps)


def max_of_roots(*residuals: np.ndarray) -> Any:
    """T_max's formula, with each γ_i replaced by its matrix square root.

    It is this project's own. Roots give the weaker components, and a quieter group, more say.

    >>> round(max_of_roots(np.array([[1, 0], [-1, 0]]), np.array([[2, 0], [-2, 0]])), 9)
    1.0
    """
    free = [_free(v) for v in residuals]
    roots = [half @ _turned(half) for half in map(half_roots, residuals)]
    return _plain(between(roots, free).max(axis=SURFACE))


def dispersion(*residuals: np.ndarray) -> Any:
    """The one-way F ratio of each curve's root-mean-square distance from its group's median curve.

    It asks whether one group varies more throughout, and cannot see a difference in correlations.
    On a grid of one point it is the statistic of Brown and Forsythe (1974), Journal of the American
    Statistical Association 69, 364-367. Here the distances are 1, 0, 1 and 4, 0, 4:

    >>> round(dispersion(np.array([[1], [0], [-1]]), np.array([[4], [0], [-4]])), 3)
    2.118
    """
    groups = [distances(v) for v in residuals]
    sizes = np.array([d.shape[-1] for d in groups])
    sums = np.stack([d.sum(axis=-1) for d in groups], axis=-1)
    return _plain(f_ratio(sizes, sums, np.sum(np.concatenate(groups, axis=-1) ** 2, axis=-1)))


def between(surfaces: list[np.ndarray], weights: list[Any]) -> np.ndarray:
    """The weighted sum of squares about the weighted mean, adding one surface at a time."""
    mean, before, terms = surfaces[0], weights[0], []
    for surface, weight in zip(surfaces[1:], weights[1:], strict=True):
        step, share = surface - mean, weight / (before + weight)
        terms.append(before * share * step**2)
        if len(terms) < len(surfaces) - 1:
            mean, before = mean + share * step, before + weight
    return np.asarray(sum(terms[1:], terms[0]))


def half_roots(v: np.ndarray) -> np.ndarray:
    """A matrix H with H Hᵀ = √γ, and no more columns than there are curves."""
    is_wide = v.shape[-2] < v.shape[-1]
    values, vectors = _eigh(v @ _turned(v) if is_wide else _turned(v) @ v)
    # Smaller eigenvalues are rounding errors, which a root would magnify.
    counts = values > 1e-14 * values.max(axis=-1, keepdims=True)
    roots = np.sqrt(np.where(counts, values, 1))
    factors = counts * np.sqrt((1 / roots if is_wide else roots) / np.sqrt(_free(v)))
    scaled = vectors * factors[..., None, :]
    return _turned(v) @ scaled if is_wide else scaled


def distances(v: np.ndarray) -> np.ndarray:
    """Of each curve from the pointwise median, in root mean square."""
    apart = v - medians(v)
    return np.sqrt(np.einsum("...j,...j", apart, apart) / v.shape[-1])


def medians(curves: np.ndarray) -> np.ndarray:
    """As np.median along the curves, which is several times slower."""
    ordered, count = np.sort(curves, axis=-2), curves.shape[-2]
    return (ordered[..., (count - 1) // 2, None, :] + ordered[..., count // 2, None, :]) / 2


def f_ratio(sizes: np.ndarray, sums: np.ndarray, squares: np.ndarray) -> np.ndarray:
    """Of a one-way analysis of variance, from each group's size and sum, and the sum of squares."""
    k, n = sizes.shape[-1], sizes.sum(axis=-1)
    explained = np.sum(sums**2 / sizes, axis=-1)
    between, within = explained - sums.sum(axis=-1) ** 2 / n, squares - explained
    # The two curves of a group of two are equally far from their median, but for rounding.
    between, within = (np.where(one > 1e-13 * squares, one, 0) for one in (between, within))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(between > 0, between / (k - 1) / (within / (n - k)), 0)


def _eigh(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For many small matrices, a kernel is up to six times as fast as LAPACK."""
    if matrices.ndim != 3 or matrices.shape[-1] > 40 or matrices.dtype != float:
        return np.linalg.eigh(matrices)
    from ._kernels.eigen import eigh  # Late, since it loads numba.

    return eigh(matrices)


def _covariance(v: np.ndarray) -> np.ndarray:
    return _turned(v) @ (v / _free(v))


def _free(v: np.ndarray) -> int:
    return v.shape[-2] - 1


def _turned(v: np.ndarray) -> np.ndarray:
    return v.swapaxes(-2, -1)


def _plain(values: Any) -> Any:
    return values if np.ndim(values) else float(values)


def _sum_over_pairs(residuals: tuple[np.ndarray, ...], overlaps: list[Any]) -> Any:
    traces = [(_free(v), np.sum(v**2, axis=SURFACE) / _free(v)) for v in residuals]
    terms = (
        m_i * m_j * np.maximum(trace_i + trace_j - 2 * overlap, 0)
        for ((m_i, trace_i), (m_j, trace_j)), overlap in zip(
            combinations(traces, 2), overlaps, strict=True
        )
    )
    return _plain(sum(terms) / sum(m for m, _ in traces))
