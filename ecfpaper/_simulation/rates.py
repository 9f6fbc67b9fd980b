"""How often each test rejects under a design."""

from collections import Counter

from .. import _checks as checks
from .._null.pvalues import exceedance_limit
from .._progress import batches
from .design import Design, loadings

SUP_METHODS = ("permutation", "bootstrap", "parametric")
MAX_RESAMPLES = 1_000_000


def rejection_rates(
    design: Design,
    replications: int,
    *,
    n_resamples: int = 500,
    alpha: float = 0.05,
    rng: checks.Seed = None,
    sup_method: str = "permutation",
    progress: bool = False,
) -> dict[str, float]:
    """The share of simulated data sets on which each of the paper's four tests rejects.

    A test rejects when its p-value is at most `alpha`. The decisions are those of the plain
    formulas, though most resampled surfaces are only bounded, never computed.

    Parameters
    ----------
    design
        The model to draw from.
    replications
        The number of data sets.
    n_resamples
        Resamples per data set.
    alpha
        The level.
    rng
        A seed or a NumPy Generator.
    sup_method
        What calibrates T_max: "permutation", "bootstrap" or "parametric". One seed gives
        the same data sets under each.
    progress
        Whether to show a progress bar.

    Returns
    -------
    dict
        Shares under "l2_naive", "l2_bias_reduced", "l2_permutation" and "t_max".

    Examples
    --------
    >>> rates = rejection_rates(Design((30, 40, 50), 0.1, 0.2, "bump"), 200, rng=1)
    >>> rates["t_max"] > 0.9 > 0.5 > rates["l2_permutation"]
    True
    """
    if not isinstance(design, Design):
        raise ValueError(f"design must be a Design, not {type(design).__name__}")
    replications = checks.whole_number("replications", replications, 1)
    n_resamples = checks.whole_number("n_resamples", n_resamples, 1, MAX_RESAMPLES)
    alpha = checks.between_zero_and_one("alpha", alpha)
    checks.one_of("sup_method", sup_method, SUP_METHODS)
    if exceedance_limit(alpha, n_resamples) == 0:
        raise ValueError(
            f"n_resamples={n_resamples} is too few for alpha={alpha}: "
            f"the smallest p-value is 1/{n_resamples + 1}, so no test could reject"
        )
    check_memory(design)
    generator = checks.generator(rng)

    from .engine import Engine

    engine = Engine(design.sizes, loadings(design), design.scores)
    counts: Counter[str] = Counter()
    for some in batches(replications, batch_size(design, n_resamples), progress, "replications"):
        batch = engine.draw(some.stop - some.start, generator)
        for name, rejects in engine.decide(batch, n_resamples, alpha, sup_method).items():
            counts[name] += int(rejects.sum())
    return {name: count / replications for name, count in counts.items()}


def batch_size(design: Design, n_resamples: int) -> int:
    """Enough replications to hide Python's overhead, few enough for the cache and for Ctrl-C."""
    curves = sum(design.sizes)
    values = max(curves, len(design.sizes) * design.q) * design.q
    return max(1, min(50, 200_000 // values, 20_000_000 // (curves * n_resamples)))


def check_memory(design: Design) -> None:
    products = max(sum(design.sizes) * design.q // 2, len(design.sizes) * design.points) * design.q
    if products > 4 * checks.MAX_VALUES:
        raise ValueError(
            f"this design needs {products:,} values per replication, past the limit of "
            f"{4 * checks.MAX_VALUES:,}: lower q, or the number of curves or grid points"
        )
