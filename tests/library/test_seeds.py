"""A seed gives the numbers that it gave in the first release."""

import json
from pathlib import Path

import numpy as np
import pytest

from ecfpaper import Design, l2_test, pairwise_tests, rejection_rates, sup_test

STORED = Path(__file__).parents[1] / "data/format1/seeded_calls.json"


def seeded_calls():
    design = Design((20, 25, 22), 0.4, 0.3, "bump", "t4", q=9, points=21)
    samples, draws = design.sample(1), {"n_resamples": 4200, "rng": 2}
    results = {"l2 re-centred": l2_test(*samples, recenter=True, **draws)}
    papers = draws | {"method": "permutation"}
    results |= {"sup": sup_test(*samples, **papers), "l2": l2_test(*samples, **papers)}
    results["l2 rotation"] = l2_test(*samples, method="rotation", **draws)
    numbers = {"pairs": pairwise_tests(*samples, **papers)["pvalue"].tolist()}
    for method in ("bootstrap", "parametric", "rotation"):
        results[f"sup {method}"] = sup_test(*samples, method=method, **draws)
    for method in ("permutation", "bootstrap", "parametric"):
        rates = rejection_rates(design, 120, n_resamples=99, rng=3, sup_method=method)
        numbers[f"rates {method}"] = list(rates.values())
    for name, result in results.items():
        numbers[name] = [result.statistic, result.pvalue, *result.null_distribution[::700].tolist()]
    return numbers


def test_every_seeded_call_gives_its_first_numbers():
    stored, today = json.loads(STORED.read_text()), seeded_calls()
    assert today.keys() == stored.keys()
    for name, numbers in stored.items():
        assert np.array(today[name]) == pytest.approx(numbers, rel=1e-9), name
