"""The battery of tests on the paper's three examples."""

import warnings
from functools import partial
from typing import Any

import pandas as pd

from ecfpaper import Curves, SmallGroupWarning, l2_test, pairwise_tests, sup_test

from .. import TESTS, datasets
from ..cell import label_of
from ..montecarlo import generator
from ..settings.recipes import Recipe
from . import Run, Task, result

BATTERY: dict[str, Any] = {
    "l2_naive": partial(l2_test, method="naive"),
    "l2_bias_reduced": partial(l2_test, method="bias_reduced"),
    "l2_permutation": partial(l2_test, method="permutation"),
    "l2_permutation_recentered": partial(l2_test, method="permutation", recenter=True),
    "l2_robust": partial(l2_test, method="robust"),
    "t_max_permutation": partial(sup_test, method="permutation"),
    "t_max_bootstrap": partial(sup_test, method="bootstrap"),
    "t_max_parametric": partial(sup_test, method="parametric"),
    "t_max_rotation": partial(sup_test, method="rotation"),
    "t_max_robust": partial(sup_test, method="robust"),
    "t_max_standardised": partial(sup_test, standardize=True),
}


def one_test(curves: Curves, test: str, data: str, interval: str, resamples: int, seed: int) -> Any:
    """Every test gets random numbers of its own from the seed."""
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        return BATTERY[test](
            curves, n_resamples=resamples, rng=generator(seed, data, interval, test)
        )


def battery(
    curves: Curves, data: str, interval: str, resamples: int, seed: int
) -> list[dict[str, Any]]:
    """A row for each test."""
    rows = []
    for test in BATTERY:
        result = one_test(curves, test, data, interval, resamples, seed)
        rows.append(
            {"data": data, "interval": interval, "test": test, "statistic": result.statistic}
            | {"pvalue": result.pvalue, "error": result.pvalue_error, "resamples": resamples}
            | {"sizes_used": label_of(result.sizes)}
        )
    return rows


def battery_on_example(data: str, interval: str, **draws: int) -> list[dict[str, Any]]:
    return battery(datasets.load(data, interval), data, interval, **draws)


def _tests(run: Run, data: str) -> pd.DataFrame:
    common = {
        "data": data,
        "resamples": run.settings["real_resamples"],
        "seed": run.settings["seed"],
    }
    batteries = run.compute(
        Task(battery_on_example, common | {"interval": interval}, 4e-4 * common["resamples"])
        for name, interval in datasets.EXAMPLES
        if name == data
    )
    return pd.DataFrame(row for rows in batteries for row in rows)


@result(committed=False)
def temperature_tests(run: Run) -> pd.DataFrame:
    return _tests(run, "temperature")


@result(committed=False, needs_nox=True)
def nox_tests(run: Run) -> pd.DataFrame:
    return _tests(run, "nox")


@result(committed=False)
def growth_tests(run: Run) -> pd.DataFrame:
    return _tests(run, "growth")


def pairs(curves: Curves, resamples: int, seed: int) -> pd.DataFrame:
    """A row for each pair of groups, by permutation and then robustly."""
    with warnings.catch_warnings(action="ignore", category=SmallGroupWarning):
        return pd.concat(
            pairwise_tests(curves, method=one, n_resamples=resamples, rng=seed).assign(method=one)
            for one in ("permutation", "robust")
        )


def pairs_on_example(data: str, **draws: int) -> dict[str, list[Any]]:
    return pairs(datasets.load(data), **draws).to_dict("list")


@result(committed=False)
def temperature_pairs(run: Run) -> pd.DataFrame:
    draws = {"resamples": run.settings["real_resamples"], "seed": run.settings["seed"]}
    task = Task(pairs_on_example, draws | {"data": "temperature"}, 4e-4 * draws["resamples"])
    return pd.DataFrame(*run.compute([task]))


def paper_columns(recipe: Recipe, tests: pd.DataFrame) -> pd.DataFrame:
    """The paper's four p-values, each by the calibration that the recipe gives it."""
    chosen = {"l2_permutation": recipe.data_l2_test, "t_max": f"t_max_{recipe.sup_method}"}
    return pd.DataFrame(
        {"data": data, "interval": interval}
        | {name: rows.set_index("test")["pvalue"][chosen.get(name, name)] for name in TESTS}
        | rows[["sizes_used", "resamples"]].iloc[0].to_dict()
        for (data, interval), rows in tests.groupby(["data", "interval"], sort=False)
    )


def _all_tests(run: Run) -> pd.DataFrame:
    at_hand = [data for data in datasets.TITLES if run.settings["nox"] or data != "nox"]
    return pd.concat([run.frame(f"{data}_tests") for data in at_hand])


@result
def real_data(run: Run) -> pd.DataFrame:
    return paper_columns(run.recipe, _all_tests(run))


@result
def data_tests(run: Run) -> pd.DataFrame:
    return _all_tests(run).drop(columns="sizes_used")
