"""What the first release stored still opens. tests/data/format1/ was written at 3bf3b60."""

import shutil

import pandas as pd
import pytest
import yaml
from checkout import shown

from replication import ROOT
from replication.settings import resolve
from replication.steps.kernel import execute

OLD = ROOT / "tests/data/format1"


def test_its_settings_file_still_means_the_paper():
    assert resolve(yaml.safe_load((OLD / "config.yaml").read_text("utf-8")))["name"] == "paper"


@pytest.mark.parametrize(
    ("notebook", "frame", "column", "form"),
    [
        ("02_simulations", "simulations", "t_max", "{:.2f}"),
        ("05_growth", "real_data", "t_max", "{:.4f} (0.0453)"),
        ("06_verdict", "claims", "in_print", "{}"),
        ("07_departures", "departures", "printed", "{:.4f}"),
        ("08_theorems", "null_gaps", "gap", "{:.3f} ±"),
        ("09_calibration", "calibration", "rate", "{:.1f} ±"),
    ],
)
def test_a_notebook_shows_its_results_folder(notebook, frame, column, form, tmp_path):
    folder = shutil.copytree(OLD / "paper_run", tmp_path / "old")
    rows = pd.read_csv(file := folder / f"{frame}.csv")
    if notebook != "05_growth":
        # A number that no computation gives, so it can only have come from the folder.
        rows[column] = rows[column].astype(object)
        rows.loc[len(rows) - 1, column] = "77 of 99" if column == "in_print" else 0.7771
        rows.to_csv(file, index=False)
    before = sorted(folder.rglob("*"))
    text = shown(execute(ROOT / f"notebooks/{notebook}.ipynb", {"results": str(folder)}))
    assert "This is the run “format1”" in text
    assert form.format(rows[column].iloc[-1]) in text
    assert sorted(folder.rglob("*")) == before


def test_the_page_on_a_readers_curves_gives_the_stored_pvalues():
    source = ROOT / "notebooks/10_own_data.ipynb"
    text = shown(execute(source, {"results": str(OLD / "own_run")}))
    tests, pairs = (
        pd.read_csv(OLD / f"own_run/tables/own_{name}.csv") for name in ("tests", "pairs")
    )
    for pvalue in [*tests["pvalue"][:2], *pairs["pvalue"]]:
        assert f"{pvalue:.4f} ±" in text
