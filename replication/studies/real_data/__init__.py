"""Figures 1-3, Table 4, and the p-values of sections 4.2 and 4.3."""

from typing import Any

from .. import Notebook, Study
from .frames import collect


def _notebook(number: int, data: str, cost: float, *targets: str, **more: Any) -> Notebook:
    return Notebook(
        f"0{number + 2}_{data}",
        ("real_resamples", "recipe", "seed", "alpha"),
        figures=(f"figure{number}", f"where_{data}"),
        records=f"{data}_tests",
        targets=(f"figure{number}", "figures", *targets),
        seconds=lambda settings: cost * settings["real_resamples"],
        **more,
    )


STUDY = Study(
    (
        _notebook(1, "temperature", 2.5e-3, "table4", tables=("table4.csv", "table4.tex")),
        _notebook(2, "nox", 2e-4, needs_nox=True),
        _notebook(3, "growth", 2e-4),
    ),
    collect=collect,
    frames=("real_data", "data_tests"),
    committed=("real_data",),
    reads=("temperature_tests", "nox_tests", "growth_tests"),
)
