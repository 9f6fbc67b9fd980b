"""The verdicts, the claims, and the set-up of the theorems."""

import numpy as np
import pytest
from scipy import stats

from ecfpaper import Design, sup_test
from ecfpaper._simulation.design import loadings
from replication import published
from replication.run import Run
from replication.settings import paper_settings, resolve
from replication.studies.theorems import draws as theory
from replication.studies.theorems import frames as theorems
from replication.studies.verdict import claims, words
from replication.studies.verdict import frames as verdict


def judged(settings=None, replications=10_000, nudge=0.0, fixed_nudge=0.0):
    """The verdicts on a copy of the published numbers, with two of them moved."""
    simulated = published.simulations().assign(
        replications=replications, sizes_used=lambda f: f["sizes"]
    )
    simulated.loc[
        (simulated["table"] != "3") & (simulated["sizes"] == "30 40 50"), "sizes_used"
    ] = "35 30 40"
    simulated.loc[1, "t_max"] += nudge
    observed = published.real_data().assign(resamples=10_000, sizes_used="")
    observed.loc[0, "l2_naive"] += fixed_nudge
    return verdict.judge(resolve(settings or {}), simulated, observed)


def test_each_published_number_has_a_row_that_names_its_departures():
    rows = judged()
    assert rows["verdict"].tolist() == ["agrees"] * 568
    counts = rows["departures"].str.split("; ").explode().value_counts()
    assert counts.drop("none").to_dict() == {
        "T_max by permutation": 135 + 7,
        "narrow bump": 36 * 4,
        "fitted sizes": 120,
        "re-centred L² permutation": 7,
    }
    assert "120 of them rest on group sizes that were fitted" in words.headline(rows, resolve({}))


def test_a_verdict_accounts_for_the_replications_run():
    many, few = (judged(replications=count, nudge=3).iloc[7] for count in (10_000, 200))
    assert many["z"] == pytest.approx(0.03 / np.sqrt(0.2095 * 0.7905 * 2 / 10_000))
    assert many["mc_error"] == pytest.approx(3 / many["z"])
    assert (many["verdict"], few["verdict"]) == ("differs", "agrees")


def test_a_fixed_number_agrees_within_a_ten_thousandth():
    assert [judged(fixed_nudge=nudge)["verdict"][540] for nudge in (9e-5, 11e-5)] == [
        "agrees",
        "differs",
    ]


def test_only_a_changed_model_or_level_is_not_run():
    heavy = paper_settings()["tables"]
    heavy["table1"]["scores"] = "t4"
    for settings, count in [
        ({"alpha": 0.1}, 540),
        ({"q": 11}, 540),
        ({"points": 60}, 540),
        ({"tables": heavy}, 180),
        ({"recipe": "printed", "seed": 1, "resamples": 99}, 0),
    ]:
        assert (judged(settings)["verdict"] == "not run").sum() == count


@pytest.mark.parametrize(("recipe", "expected"), [("as_run", "agrees"), ("printed", "differs")])
def test_a_wrong_recipe_is_caught(recipe, expected):
    cells = [{"rho": 0.1, "sizes": [20, 30, 30], "omega": [0.21]}]
    tables = {"table3": {"scheme": "bump", "cells": cells}}
    settings = resolve(
        {"recipe": recipe, "replications": 300, "real_resamples": 19, "tables": tables}
    )
    rows = Run(settings | {"nox": False}).frame("reproduction")
    assert rows.query("omega == 0.21 and rho == 0.1 and test == 't_max'")["verdict"].tolist() == [
        expected
    ]


def test_claims_are_counted_cell_by_cell():
    checked = claims.check(judged(), 0.05).set_index("claim")
    # In the printed Table 1, the close calls are 84.69 against 85.02, and 98.84 against 98.61.
    beats = checked.loc["Table 1, ρ = 0.3: T_max beats L² permutation"]
    assert beats[["cells", "fitted", "in_print", "finding"]].tolist() == [
        12,
        4,
        "7 of 12",
        "holds in part",
    ]
    assert beats[["for", "against", "within_error"]].tolist() == [6, 4, 2]
    assert checked.loc["Table 2, ρ = 0.3: T_max beats L² permutation", "in_print"] == "4 of 12"
    assert checked.loc["NOx: only T_max detects a difference", ["for", "finding"]].tolist() == [
        4,
        "holds",
    ]
    assert (checked[["for", "against", "within_error"]].sum(axis=1) == checked["cells"]).all()


FACTOR = loadings(Design((2, 2), 0.3, 0, q=5, points=9))[0]


def test_the_local_alternative_is_2_16():
    for group, d in zip(theory.local_loadings(FACTOR, 26, 24), [-2, -2, 4], strict=True):
        np.testing.assert_allclose(group.T @ group, FACTOR.T @ FACTOR + d / 5, atol=1e-12)


def test_the_limit_is_2_17():
    """With one constant function, T_1 is twice a non-central chi-square."""
    draws = theory.limit(np.ones((1, 3)), np.random.default_rng(0), signal=12, draws=5000)
    assert stats.kstest(draws, stats.ncx2(2, 12 / 2, scale=2).cdf).pvalue > 1e-3


def test_the_bootstrap_law_is_the_librarys():
    ours, rng = (
        theory.bootstrap(FACTOR, np.random.default_rng(0), 30, 50, 1),
        np.random.default_rng(0),
    )
    samples = rng.standard_normal((3, 30, 5)) @ FACTOR
    library = sup_test(*samples, method="bootstrap", n_resamples=50, rng=rng)
    np.testing.assert_allclose(ours[0], library.null_distribution, atol=1e-6)


def test_the_distance_is_kolmogorovs():
    one, other = (np.sort(np.random.default_rng(size).normal(size=size)) for size in (40, 300))
    assert theorems.distance(one, other) == pytest.approx(stats.ks_2samp(one, other).statistic)
