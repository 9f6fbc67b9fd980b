"""A cell of a simulation: a design, and how often each test rejects under it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ecfpaper import Design, rejection_rates

from .. import TESTS
from .tasks import Results, Task, generator

# Each chunk of replications has a seed of its own, so jobs can split a cell anywhere between.
CHUNK = 10_000


@dataclass(frozen=True)
class Cell:
    table: str
    sizes: str  # the printed label
    design: Design
    sup_method: str
    replications: int
    resamples: int
    alpha: float
    seed: int

    def tasks(self) -> list[Task]:
        common = {
            "design": asdict(self.design),
            "sup_method": self.sup_method,
            "resamples": self.resamples,
            "alpha": self.alpha,
            "seed": self.seed,
        }
        design, slow = self.design, 15 if self.sup_method == "parametric" else 1
        work = (sum(design.sizes) + design.points) * len(design.sizes) * design.q**2
        each = 2e-12 * slow * work * max(self.resamples, 500)
        counts = [min(CHUNK, self.replications - at) for at in range(0, self.replications, CHUNK)]
        return [
            Task("store.cell", common | {"chunk": chunk, "replications": count}, each * count)
            for chunk, count in enumerate(counts)
        ]

    def percentages(self, results: Results) -> dict[str, float]:
        counts = [results(task) for task in self.tasks()]
        return {
            test: 100 * sum(count[test] for count in counts) / self.replications for test in TESTS
        }


def label_of(sizes: Sequence[int]) -> str:
    return " ".join(map(str, sizes))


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
