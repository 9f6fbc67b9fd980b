"""Model (3.1) of the paper."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _checks as checks
from .._null.gaussian import normals

SCHEMES = ("shift", "bump", "printed_bump")
SCORES = ("gaussian", "t4")
MAX_Q = 201
MAX_OMEGA = 1_000_000


@dataclass(frozen=True)
class Design:
    """Groups of curves from model (3.1): y = η_i + Σ_r √(ρ^(r-1)) z_r ψ_ir on [0, 1].

    Parameters
    ----------
    sizes
        The number of curves in each group.
    rho
        The decay of the variance components. Near 0 the curves are highly correlated.
    omega
        How far apart the covariances are; 0 is the null hypothesis.
    scheme
        How group i departs from the Fourier basis. "shift" adds (i - 1)ω to the second
        function (Tables 1 and 2). "bump" adds (i - 1)ω times the normal density of standard
        deviation 1/8 to the first, which gives Table 3's numbers. "printed_bump" takes
        variance 1/8, as the paper's text does.
    scores
        The law of z: "gaussian", or "t4" for Student's t₄ / √2.
    q
        The odd number of basis functions.
    points
        The number of evenly spaced grid points.

    Examples
    --------
    >>> [group.shape for group in Design((20, 30), rho=0.3, omega=1).sample(rng=0)]
    [(20, 180), (30, 180)]
    """

    sizes: Sequence[int]
    rho: float
    omega: float
    scheme: str = "shift"
    scores: str = "gaussian"
    q: int = 21
    points: int = 180

    def __post_init__(self) -> None:
        if not np.iterable(self.sizes) or len(given := list(self.sizes)) < 2:
            raise ValueError(f"sizes must list at least two groups, not {self.sizes!r}")
        if not checks.is_finite_number(self.omega) or abs(self.omega) > MAX_OMEGA:
            raise ValueError(f"omega must be a number within ±{MAX_OMEGA:,}, not {self.omega!r}")
        checks.one_of("scheme", self.scheme, SCHEMES)
        checks.one_of("scores", self.scores, SCORES)
        for name, value in {
            "sizes": tuple(checks.whole_number("each group's size", size, 2) for size in given),
            "rho": checks.between_zero_and_one("rho", self.rho),
            "omega": float(self.omega),
            "q": checks.whole_number("q", self.q, 1, MAX_Q),
            "points": checks.whole_number("points", self.points, 2),
        }.items():
            object.__setattr__(self, name, value)
        if self.q % 2 == 0:
            raise ValueError(f"q must be odd, not {self.q}")
        if self.q == 1 and self.scheme == "shift":
            raise ValueError("q must be at least 3, since scheme 'shift' moves the second function")
        checks.within_limits(sum(self.sizes), self.points, len(self.sizes))

    @property
    def grid(self) -> np.ndarray:
        """The time points."""
        return np.linspace(0, 1, self.points)

    def sample(self, rng: checks.Seed = None) -> list[np.ndarray]:
        """One array of curves by grid points for each group."""
        generator = checks.generator(rng)
        return [
            _mean(self, group) + draw_scores(self.scores, (size, self.q), generator) @ loading
            for group, (size, loading) in enumerate(zip(self.sizes, loadings(self), strict=True))
        ]


def loadings(design: Design) -> np.ndarray:
    """Groups x q x points: the functions √λ_r ψ_ir."""
    t = design.grid
    angles = 2 * np.pi * np.outer(np.arange(1, design.q // 2 + 1), t)
    basis = np.ones((len(design.sizes), design.q, design.points))
    basis[:, 1::2] = np.sqrt(2) * np.sin(angles)
    basis[:, 2::2] = np.sqrt(2) * np.cos(angles)
    steps = design.omega * np.arange(len(design.sizes))[:, None]
    if design.scheme == "shift":
        basis[:, 1] += steps
    else:
        variance = 1 / 64 if design.scheme == "bump" else 1 / 8
        basis[:, 0] += steps * np.exp(-(t**2) / (2 * variance)) / np.sqrt(2 * np.pi * variance)
    return np.sqrt(design.rho ** np.arange(design.q))[:, None] * basis


def draw_scores(law: str, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
    """Independent scores of mean 0 and variance 1."""
    scores = normals(shape, rng)
    if law == "t4":
        # t₄ / √2 = Z / √(χ²₄ / 2), and χ²₄ / 2 is a sum of two exponentials.
        halves = rng.standard_exponential(shape)
        halves += rng.standard_exponential(shape)
        scores /= np.sqrt(halves, out=halves)
    return scores


def _mean(design: Design, group: int) -> np.ndarray:
    if design.scheme != "shift":
        return np.zeros(design.points)
    return np.polynomial.polynomial.polyval(design.grid, np.arange(1, design.q + 1) / 2**group)
