"""One chunk of a simulated cell."""

from typing import Any

from ecfpaper import Design, rejection_rates

from ..tasks import generator


def compute(
    design: dict[str, Any],
    sup_method: str,
    replications: int,
    resamples: int,
    alpha: float,
    seed: int,
    chunk: int,
) -> dict[str, int]:
    """How many replications each test rejects. Every calibration sees the same data sets."""
    rates = rejection_rates(
        Design(**design),
        replications,
        n_resamples=resamples,
        alpha=alpha,
        rng=generator(seed, design, chunk),
        sup_method=sup_method,
    )
    return {test: round(rate * replications) for test, rate in rates.items()}
