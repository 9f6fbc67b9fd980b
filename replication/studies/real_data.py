"""The notebooks' own tests, gathered into frames."""

from typing import Any

import pandas as pd

from ... import TESTS
from ...run import Run
from ...store.cell import label_of


def as_frame(data: str, tests: dict[str, dict[str, Any]], resamples: int) -> pd.DataFrame:
    """A row for each of the results in `tests[interval][name]`."""
    return pd.DataFrame(
        {"data": data, "interval": interval, "test": name, "statistic": result.statistic}
        | {"pvalue": result.pvalue, "error": result.pvalue_error, "resamples": resamples}
        | {"sizes_used": label_of(result.sizes)}
        for interval, results in tests.items()
        for name, result in results.items()
    )


def paper_columns(run: Run, tests: pd.DataFrame) -> pd.DataFrame:
    """The paper's four p-values, each by the calibration that the recipe gives it."""
    chosen = {"l2_permutation": run.recipe.data_l2_test, "t_max": f"t_max_{run.recipe.sup_method}"}
    return pd.DataFrame(
        {"data": data, "interval": interval}
        | {name: rows.set_index("test")["pvalue"][chosen.get(name, name)] for name in TESTS}
        | rows[["sizes_used", "resamples"]].iloc[0].to_dict()
        for (data, interval), rows in tests.groupby(["data", "interval"], sort=False)
    )


def collect(run: Run) -> dict[str, pd.DataFrame]:
    names = ["temperature", *["nox"] * run.settings["nox"], "growth"]
    tests = pd.concat(run.frame(f"{data}_tests") for data in names)
    return {"real_data": paper_columns(run, tests), "data_tests": tests.drop(columns="sizes_used")}
