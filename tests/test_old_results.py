"""What releases stored still opens.

In tests/data/, format1/ is from commit 3bf3b60, format2/ from 1a7865d, format3/ from c5eac1d and
format4/ from 012bb76.
"""

import re
import shutil

import pandas as pd
import pytest
from checkout import shown

from replication import ROOT, migration
from replication.settings import resolve, typed
from replication.show.text import NEUTRAL
from replication.steps.kernel import execute

DATA = ROOT / "tests/data"
every_format = pytest.mark.parametrize("format", ["format1", "format2", "format3", "format4"])


@every_format
def test_its_settings_file_still_means_the_paper(format):
    settings = typed.from_file(DATA / format / "config.yaml")
    assert resolve(settings)["name"] == "paper"


@pytest.mark.parametrize(
    ("format", "notebook", "frame", "column", "form", "lacks"),
    [
        ("format1", "02_simulations", "simulations", "t_max", "{:.2f}", ""),
        ("format1", "06_verdict", "claims", "in_print", "{}", ""),
        ("format1", "07_departures", "departures", "printed", "{:.4f}", "size_search.csv"),
        ("format1", "08_theorems", "null_gaps", "gap", "{:.3f} ±", "unequal_gaps.csv"),
        ("format1", "09_calibration", "calibration", "rate", "{:.1f} (", "the very unequal groups"),
        ("format2", "11_level", "level", "rate", "{:.1f} (", "the examples' designs"),
        ("format2", "12_rivals", "rivals", "rate", "{:.1f}", "which_test.csv"),
        ("format2", "13_recipes", "other_claims", "finding", "{}", "bumps.csv"),
        ("format2", "14_sizes", "size_search", "t_max", "{:.2f}", ""),
        ("format3", "03_temperature", "temperature_pairs", "pvalue_holm", "{:.4f}", ""),
        ("format3", "11_level", "coverage", "rate", "{:.1f} ±", "the successive days"),
        ("format4", "12_rivals", "rivals", "rate", "{:.1f}", "which_test.csv"),
    ],
)
def test_a_notebook_shows_its_results_folder(
    format, notebook, frame, column, form, lacks, tmp_path
):
    folder = shutil.copytree(DATA / format / "paper_run", tmp_path / "old")
    rows = pd.read_csv(file := folder / f"{frame}.csv").astype({column: object})
    # A value that no computation gives, so it can only have come from the folder.
    planted = "77 of 99" if column in ("in_print", "finding") else 0.7771
    rows.loc[len(rows) - 1, column] = planted
    rows.to_csv(file, index=False)
    before = sorted(folder.rglob("*"))
    text = shown(execute(ROOT / f"notebooks/{notebook}.ipynb", {"results": str(folder)}))
    assert f"This is the run “{format}”" in text
    assert form.format(planted) in text
    assert (f"lacks {lacks}" in text) == bool(lacks)
    assert sorted(folder.rglob("*")) == before


@pytest.mark.parametrize(
    ("format", "name", "lacks"),
    [
        ("format2", "temperature_pairs", ["temperature_pairs.csv, which is computed here instead"]),
        ("format4", "rivals_on_data", ["the p-values of the further statistics"]),
        ("format3", "calibration", []),
        ("format4", "level", []),
    ],
)
def test_a_folder_says_what_it_lacks(format, name, lacks):
    assert migration.frame_of(DATA / format / "paper_run", name)[1] == lacks


def test_the_first_releases_pvalues_are_computed_again_to_the_digit():
    folder = DATA / "format1/paper_run"
    text = shown(execute(ROOT / "notebooks/05_growth.ipynb", {"results": str(folder)}))
    assert f"{pd.read_csv(folder / 'real_data.csv')['t_max'].iloc[-1]:.4f} (0.0453)" in text


def test_the_summary_of_an_older_folder_says_only_what_it_shows():
    folder = DATA / "format2/paper_run"
    text = shown(execute(ROOT / "notebooks/00_summary.ipynb", {"results": str(folder)}))
    assert NEUTRAL in text
    assert not re.search(r"\bnan\b", text)
    assert "Published numbers compared" in text


@every_format
def test_the_page_on_a_readers_curves_gives_the_stored_statistics(format):
    """The resamples are now those of `compare`, so only the χ² p-values must be the same."""
    source = ROOT / "notebooks/10_own_data.ipynb"
    text = shown(execute(source, {"results": str(DATA / format / "own_run")}))
    tests, pairs = (
        pd.read_csv(DATA / format / f"own_run/tables/own_{name}.csv") for name in ("tests", "pairs")
    )
    for statistic in [*tests["statistic"], *pairs["statistic"]]:
        assert f"{statistic:.6g}" in text
    for pvalue in tests["pvalue"][-2:]:
        assert f"{pvalue:.3g}" in text
