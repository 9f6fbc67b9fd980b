"""nbval, which the suite runs on every source notebook, works as typed and can fail."""

import os
import re
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from checkout import shown
from threadpoolctl import threadpool_info, threadpool_limits

from ecfpaper import sup_test
from replication import ROOT, TESTS, datasets
from replication.run import start
from replication.show import examples
from replication.show.text import NEUTRAL
from replication.steps.kernel import execute


def pytest_as_typed(*arguments):
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "--nbval", *arguments]
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTEST")}
    return subprocess.run(command, capture_output=True, text=True, env=environment)


def test_one_notebook_passes_on_its_own():
    checked = pytest_as_typed("notebooks/05_growth.ipynb")
    assert checked.returncode == 0, checked.stdout[-4000:]


def test_the_folder_means_the_sources_and_not_the_rendered_copies():
    listed = pytest_as_typed("notebooks", "--collect-only", "-q").stdout
    sources = {f"notebooks/{path.name}" for path in ROOT.glob("notebooks/*.ipynb")}
    assert set(re.findall(r"^\S+\.ipynb", listed, re.MULTILINE)) == sources


def test_a_changed_number_fails(tmp_path):
    text = (ROOT / "notebooks/05_growth.ipynb").read_text("utf-8")
    changed, count = re.subn(r"0\.4649 \(", "0.4648 (", text)
    assert count
    (tmp_path / "changed.ipynb").write_text(changed, "utf-8")
    checked = pytest_as_typed("--nbval-current-env", str(tmp_path / "changed.ipynb"))
    assert re.search(r"\b1 failed, \d+ passed", checked.stdout)


def test_a_notebook_keeps_every_kind_of_blas_to_one_thread(tmp_path, monkeypatch):
    names = ["VECLIB_MAXIMUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"]
    for name in names:
        monkeypatch.setenv(name, "8")
    cell = nbformat.v4.new_code_cell(f"import os; print(*(os.environ[name] for name in {names}))")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path := tmp_path / "threads.ipynb")
    assert execute(path, {}).cells[0].outputs[0].text == "1 1 1 1\n"


def test_a_notebook_that_a_reader_runs_keeps_to_one_thread_too():
    with threadpool_limits(2):
        start("05_growth", {"results": str(ROOT / "tests/data/format2/paper_run")})
        assert [pool for pool in threadpool_info() if pool["num_threads"] != 1] == []


def test_a_readers_own_regions_are_paired_in_place_of_the_papers():
    regions = {"coast": [1, 15], "inland": [16, 35]}
    changed = {"regions": regions, "seasons": {"january": [[1, 31]]}}
    notebook = execute(ROOT / "notebooks/03_temperature.ipynb", changed)
    (cell,) = (cell for cell in notebook.cells if "pairs_table" in cell.source)
    assert all(name in str(cell.outputs) for name in regions)
    assert "northern" not in str(cell.outputs)
    assert re.search(r"T_max rejects for .*retains equality for", text := shown(notebook))
    assert "january (p = " in text
    outputs = str([one.get("outputs") for one in notebook.cells])
    assert not re.search(r"Table 4\.|These are the paper's", outputs)


@pytest.mark.parametrize(
    ("notebook", "changed", "data"),
    [("05_growth", {"ages": [1, 9]}, "growth"), ("04_nox", {"hours": [12, 23]}, "nox")],
)
def test_a_tweaked_example_states_its_pvalue_and_its_decision(notebook, changed, data, request):
    if data == "nox":
        request.getfixturevalue("needs_nox")
    text = shown(execute(ROOT / f"notebooks/{notebook}.ipynb", changed | {"real_resamples": 999}))
    curves = datasets.load(data).between(*next(iter(changed.values())))
    expected = sup_test(curves, n_resamples=9999, rng=0).pvalue
    assert expected > 0.1
    stated = re.search(r"covariances is retained by T_max \(p = ([\d.]+)\)", text)
    assert float(stated[1]) == pytest.approx(expected, abs=0.06)
    assert NEUTRAL not in text
    assert not re.search(r"paper's decisions|published ones", text)


@pytest.mark.parametrize(
    ("pvalues", "verdict"),
    [
        ([0.2, 0.3, 0.4, 0.05], "rejected by T_max (p = 0.050), but not by the naive"),
        ([0.01, 0.3, 0.4, 0.5], "rejected by the naive L² test (p = 0.010), but not by T_max"),
        ([0.01, 0.01, 0.01, 0.02], "and the L² permutation test (p = 0.010)."),
    ],
)
def test_each_test_stands_on_its_side_of_the_decision(pvalues, verdict):
    assert verdict in examples.decisions(pd.Series(pvalues, list(TESTS)), 0.05)
