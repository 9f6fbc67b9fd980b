"""The three examples against print and against a separate implementation."""

import numpy as np
import pandas as pd
import pytest

from replication import ROOT, datasets, published
from replication.run import Run
from replication.settings import resolve

EXPECTED = pd.read_csv(ROOT / "tests/data/expected_real_data.csv", index_col=["data", "interval"])
RESAMPLED = list(EXPECTED.columns[4:])


@pytest.mark.parametrize("data", datasets.TITLES)
def test_the_notebooks_match_every_column_of_the_separate_implementation(data, request):
    if data == "nox":
        request.getfixturevalue("needs_nox")
    found = Run(resolve({"real_resamples": 5000, "seed": 0})).frame(f"{data}_tests")
    assert list(found["interval"].unique()) == list(EXPECTED.loc[data].index)
    for interval, rows in found.groupby("interval"):
        expected, ours = EXPECTED.loc[data, interval], rows.set_index("test")
        printed = published.real_data().set_index(["data", "interval"]).loc[data, interval]
        statistics = ours.loc[["t_max_permutation", "l2_naive"], "statistic"].tolist()
        assert statistics == pytest.approx(
            expected[["t_max_statistic", "l2_statistic"]].tolist(), rel=1e-6
        )
        for test in ("l2_naive", "l2_bias_reduced"):
            assert ours.loc[test, "pvalue"] == pytest.approx(expected[test], abs=1e-8)
            assert ours.loc[test, "pvalue"] == pytest.approx(printed[test], abs=1e-4)
        for test in RESAMPLED:
            error = np.sqrt(expected[test] * (1 - expected[test]) * (1 / 5000 + 1 / 100_000))
            assert ours.loc[test, "pvalue"] == pytest.approx(expected[test], abs=4 * error), test
