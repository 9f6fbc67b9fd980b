"""The cells of the simulation tables, as the settings and the recipe define them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from ecfpaper import Design

from . import TESTS, Settings
from .recipes import PRINTED_MIDDLE_SIZES, RECIPES
from .tasks import Results, Task

# Each chunk of replications has a seed of its own, so jobs can split a cell anywhere between.
CHUNK = 10_000
PAPER_TABLES = {"table1": "1", "table2": "2", "table3": "3"}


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
        return [
            Task(
                "cell",
                common | {"chunk": chunk, "replications": min(CHUNK, self.replications - start)},
            )
            for chunk, start in enumerate(range(0, self.replications, CHUNK))
        ]

    def percentages(self, results: Results) -> dict[str, float]:
        counts = [results(task) for task in self.tasks()]
        return {
            test: 100 * sum(count[test] for count in counts) / self.replications for test in TESTS
        }


def label_of(sizes: Sequence[int]) -> str:
    return " ".join(map(str, sizes))


def cells_of(settings: Settings, table: str) -> list[Cell]:
    recipe, entry = RECIPES[settings["recipe"]], settings["tables"][table]
    cells = []
    for block in entry["cells"]:
        sizes = block["sizes"]
        if recipe.fits_sizes and table in ("table1", "table2") and sizes == PRINTED_MIDDLE_SIZES:
            sizes = settings["fitted_sizes"]
        scheme = recipe.bump if entry["scheme"] == "bump" else entry["scheme"]
        for omega in block["omega"]:
            design = Design(
                sizes,
                block["rho"],
                omega,
                scheme,
                entry["scores"],
                settings["q"],
                settings["points"],
            )
            scale = (settings[key] for key in ("replications", "resamples", "alpha", "seed"))
            cells.append(Cell(table, label_of(block["sizes"]), design, recipe.sup_method, *scale))
    return cells
