"""Table 4, and the p-values for the NOx and growth data."""

from collections.abc import Sequence

import pandas as pd

from .. import TESTS, Settings, datasets
from ..compute.data import CALLS
from ..montecarlo import share_error
from ..recipes import RECIPES
from ..tasks import Job, Results, Task

FRAMES = ("real_data", "data_tests")
LABELS = {
    "l2_naive": "L² naive",
    "l2_bias_reduced": "L² bias-reduced",
    "l2_permutation": "L² permutation",
    "l2_permutation_recentered": "L² permutation, re-centred",
    "t_max_permutation": "T_max permutation",
    "t_max_bootstrap": "T_max bootstrap",
    "t_max_parametric": "T_max parametric",
    "t_max_rotation": "T_max rotation",
}


def task(data: str, interval: str, tests: Sequence[str], resamples: int, seed: int) -> Task:
    arguments = {"data": data, "interval": interval, "tests": list(tests)}
    return Task("data", arguments | {"resamples": resamples, "seed": seed})


def recipe_tests(settings: Settings) -> dict[str, str]:
    """Which calibration stands behind each of the paper's four columns."""
    recipe = RECIPES[settings["recipe"]]
    chosen = {"l2_permutation": recipe.data_l2_test, "t_max": f"t_max_{recipe.sup_method}"}
    return {test: chosen.get(test, test) for test in TESTS}


def jobs(settings: Settings) -> list[Job]:
    intervals = {"temperature": list(datasets.SEASONS), "nox": ["whole"], "growth": ["whole"]}
    scale = (settings["real_resamples"], settings["seed"])
    return [
        Job(
            f"{data} data",
            [task(data, interval, list(CALLS), *scale) for interval in intervals[data]],
            "data",
        )
        for data in intervals
        if data != "nox" or settings["nox"]
    ]


def collect(settings: Settings, results: Results) -> dict[str, pd.DataFrame]:
    paper_rows, all_rows = [], []
    for one in (one for job in jobs(settings) for one in job.tasks):
        place = {key: one.arguments[key] for key in ("data", "interval")}
        scale, found = {"resamples": settings["real_resamples"]}, results(one)
        pvalues = {column: found[test]["pvalue"] for column, test in recipe_tests(settings).items()}
        groups = datasets.load(**place).groups
        sizes = " ".join(map(str, pd.Series(groups).value_counts(sort=False)))
        paper_rows.append(place | pvalues | {"sizes_used": sizes} | scale)
        all_rows += [place | {"test": test} | found[test] | scale for test in CALLS]
    return {"real_data": pd.DataFrame(paper_rows), "data_tests": pd.DataFrame(all_rows)}


def findings(real_data: pd.DataFrame, data: str, alpha: float) -> list[str]:
    """Which tests reject, in words."""
    sentences = []
    for row in real_data[real_data["data"] == data].to_dict("records"):
        rejecting = [label for test, label in TESTS.items() if row[test] <= alpha]
        if len(rejecting) in (0, len(TESTS)):
            said = "all four tests reject" if rejecting else "no test rejects"
        else:
            said = f"only {_listed(rejecting)} reject{'s' * (len(rejecting) == 1)}"
        when = "Over the whole year" if row["interval"] == "whole" else f"In {row['interval']}"
        lead = when if data == "temperature" else f"At the {100 * alpha:g}% level"
        error = share_error(alpha, row["resamples"])
        close = [TESTS[t] for t in ("l2_permutation", "t_max") if abs(row[t] - alpha) <= 2 * error]
        caveat = f"; for {_listed(close)} the decision is within Monte Carlo error" * bool(close)
        sentences.append(f"{lead}, {said}{caveat}.")
    return sentences


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
