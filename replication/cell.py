"""A cell of a simulation: a design, and how often each test rejects under it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ecfpaper import Design, rejection_rates

from . import TESTS, Settings
from .montecarlo import generator
from .store.tasks import Task

# Each chunk of replications has a seed of its own, so jobs can split a cell anywhere between.
CHUNK = 10_000


@dataclass(frozen=True)
class Cell:
    design: Design
    sup_method: str
    replications: int
    resamples: int
    alpha: float
    seed: int
    sizes: str = ""  # as a table heads it, which may not be as it is run

    @classmethod
    def of(cls, design: Design, sup_method: str, settings: Settings, sizes: str = "") -> "Cell":
        scale = {key: settings[key] for key in ("replications", "resamples", "alpha", "seed")}
        return cls(design, sup_method, **scale, sizes=sizes)

    def tasks(self) -> list[Task]:
        common = {key: value for key, value in asdict(self).items() if key != "sizes"}
        design, slow = self.design, 15 if self.sup_method == "parametric" else 1
        work = (sum(design.sizes) + design.points) * len(design.sizes) * design.q**2
        each = 2e-12 * slow * work * max(self.resamples, 500)
        counts = [min(CHUNK, self.replications - at) for at in range(0, self.replications, CHUNK)]
        return [
            Task(compute, common | {"chunk": chunk, "replications": count}, each * count)
            for chunk, count in enumerate(counts)
        ]


def rates_of(run: Any, cells: list[Cell]) -> list[dict[str, float]]:
    """How often each test rejects in each cell, in per cent."""
    chunks = [cell.tasks() for cell in cells]
    counts, rates = iter(run.compute(task for tasks in chunks for task in tasks)), []
    for cell, tasks in zip(cells, chunks, strict=True):
        own = [next(counts) for _ in tasks]
        rates.append({one: 100 * sum(n[one] for n in own) / cell.replications for one in TESTS})
    return rates


def label_of(sizes: Sequence[int]) -> str:
    return " ".join(map(str, sizes))


def compute(
    design: dict[str, Any], replications: int, resamples: int, seed: int, chunk: int, **test: Any
) -> dict[str, int]:
    """How many replications each test rejects. Every calibration sees the same data sets."""
    rng = generator(seed, design, chunk)
    rates = rejection_rates(Design(**design), replications, n_resamples=resamples, rng=rng, **test)
    return {name: round(rate * replications) for name, rate in rates.items()}
