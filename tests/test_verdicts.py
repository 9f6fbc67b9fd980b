"""The verdicts, the claims, and the set-up of the theorems."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ecfpaper import Design, sup_test
from ecfpaper._simulation.design import loadings
from replication import published
from replication.run import Run
from replication.settings import paper_settings, resolve
from replication.studies import results, verdict
from replication.studies.theorems import draws, gaps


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
    assert counts["none"] == 221


def test_a_verdict_accounts_for_the_replications_run():
    many, few = (judged(replications=count, nudge=3).iloc[7] for count in (10_000, 200))
    assert many["z"] == pytest.approx(0.03 / np.sqrt(0.2095 * 0.7905 * 2 / 10_000))
    assert many["mc_error"] == pytest.approx(3 / many["z"])
    assert (many["verdict"], few["verdict"]) == ("differs", "agrees")


def test_a_fixed_number_agrees_within_a_ten_thousandth():
    verdicts = [judged(fixed_nudge=nudge)["verdict"][540] for nudge in (9e-5, 11e-5)]
    assert verdicts == ["agrees", "differs"]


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
    checked = verdict.check_claims(judged()).set_index("claim")
    beats = checked.loc["Table 1, ρ ≤ 0.3: T_max generally beats the L² tests"]
    assert beats[["cells", "fitted", "in_print"]].tolist() == [24, 8, "16 of 24"]
    excepting = checked[checked.index.str.contains("except at the smallest sizes")]
    assert excepting[["cells", "in_print"]].values.tolist() == [[16, "11 of 16"]]
    nox = checked.loc["NOx: only T_max detects a difference"]
    assert nox[["for", "finding"]].tolist() == [4, "holds"]
    assert (checked[["for", "against", "within_error"]].sum(axis=1) == checked["cells"]).all()


@pytest.mark.parametrize(
    ("favouring", "opposing", "finding"),
    [(12, 0, "holds"), (8, 4, "mostly holds"), (7, 5, "mixed"), (4, 8, "does not hold")],
)
def test_a_claim_needs_a_majority_of_its_cells(favouring, opposing, finding):
    rows = judged()
    cells = rows.query("where == 'Table 2' and rho == 0.5 and omega > 0")
    rows.loc[cells.query("test == 'l2_permutation'").index, "computed"] = 50
    rows.loc[cells.query("test == 't_max'").index, "computed"] = [40] * favouring + [60] * opposing
    checked = verdict.check_claims(rows).set_index("claim")
    assert checked.loc["Table 2, ρ = 0.5: T_max trails L² permutation", "finding"] == finding


def test_a_claim_about_an_example_needs_every_one_of_its_pvalues():
    rows, findings = judged(), []
    for pvalue in (0.04, 0.051, 0.07):
        rows.loc[rows.query("data == 'growth' and test == 't_max'").index, "computed"] = pvalue
        findings.append(verdict.check_claims(rows)["finding"].iloc[-1])
    assert findings == ["holds", "undecided", "does not hold"]


def test_the_examples_are_judged_at_the_papers_level(monkeypatch):
    run, rows = Run(resolve({"alpha": 0.01})), judged()
    monkeypatch.setattr(run, "frame", lambda name: rows)
    # Growth's p-value of 0.0453 supports the claim at 5%, and would refute it at 1%.
    assert results()["claims"].make(run)["finding"].iloc[-1] == "holds"


def test_a_size_far_above_the_level_is_not_slightly_liberal():
    rows = judged()
    rows.loc[rows.query("where == 'Table 1' and omega == 0").index, "computed"] = 12
    assert verdict.check_claims(rows)["finding"][0] == "does not hold"


FACTOR = loadings(Design((2, 2), 0.3, 0, q=5, points=9))[0]


def test_the_local_alternative_is_2_16():
    for group, d in zip(draws.local_loadings(FACTOR, 26, 24), [-2, -2, 4], strict=True):
        np.testing.assert_allclose(group.T @ group, FACTOR.T @ FACTOR + d / 5, atol=1e-12)


def test_the_limit_is_2_17():
    """With one constant function, T_1 is twice a non-central chi-square."""
    law = draws.limit(np.ones((1, 3)), np.random.default_rng(0), signal=12, draws=5000)
    assert stats.kstest(law, stats.ncx2(2, 12 / 2, scale=2).cdf).pvalue > 1e-3


def test_unequal_groups_keep_the_part_of_the_signal_that_is_orthogonal_to_b():
    b, d = np.sqrt(np.array([0.4, 0.6, 2]) / 3), np.array([-0.5, -0.5, 1]) * np.sqrt(8)
    law = draws.limit(np.ones((1, 3)), np.random.default_rng(0), 12, 5000, draws.UNEQUAL)
    kept = d @ d - (b @ d) ** 2
    assert kept == pytest.approx(0.9 * 12, rel=0.02)
    assert stats.kstest(law, stats.ncx2(2, kept / 2, scale=2).cdf).pvalue > 1e-3
    assert stats.kstest(law, stats.ncx2(2, 12 / 2, scale=2).cdf).pvalue < 1e-3


@pytest.mark.parametrize(
    ("first", "last", "error", "course"),
    [
        (0.2, 0.015, 0.003, "closed"),
        (0.2, 0.04, 0.003, "closing"),
        (0.06, 0.04, 0.003, "stays open"),  # It falls, but too slowly.
        (0.9, 0.1, 0.003, "stays open"),  # It falls fast, but too much is left.
        (0.2, 0.015, 0.03, "undecided"),
    ],
)
def test_a_gap_must_nearly_vanish_and_not_merely_fall(first, last, error, course):
    rows = pd.DataFrame({"size": [25, 1600], "gap": [first, last], "error": error, "floor": 0.01})
    assert gaps.course(rows) == course


def test_the_bootstrap_law_is_the_librarys():
    ours = draws.bootstrap(FACTOR, np.random.default_rng(0), 30, 50, 1)
    rng = np.random.default_rng(0)
    samples = rng.standard_normal((3, 30, 5)) @ FACTOR
    library = sup_test(*samples, method="bootstrap", n_resamples=50, rng=rng)
    np.testing.assert_allclose(ours[0], library.null_distribution, atol=1e-6)


def test_the_distance_is_kolmogorovs():
    one, other = (np.sort(np.random.default_rng(size).normal(size=size)) for size in (40, 300))
    assert gaps.distance(one, other) == pytest.approx(stats.ks_2samp(one, other).statistic)


@pytest.mark.parametrize("freedom", [10_000, 1.5], ids=["the limit's tails", "heavier tails"])
def test_the_errors_are_the_scatter_of_repeated_simulations(freedom):
    rng = np.random.default_rng(0)

    def simulated():
        limit, statistic = rng.normal(size=4000), stats.t(freedom).rvs(1000, random_state=rng)
        return np.sort(limit**2), np.sort(statistic**2)

    def measured(limit, statistic):
        ratio = np.quantile(statistic, 0.95) / np.quantile(limit, 0.95)
        return stats.ks_2samp(limit, statistic, method="asymp").statistic, ratio - 1

    scatter = np.std([measured(*simulated()) for _ in range(300)], axis=0)
    errors = [[row[2] for row in gaps.statistic_gaps(*simulated(), 0.05)] for _ in range(10)]
    np.testing.assert_allclose(np.mean(errors, axis=0), scatter, rtol=0.3)
