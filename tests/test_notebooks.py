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
    assert "coast (stations 1–15) and inland (stations 16–35), and for january (days 1–31)" in text
    outputs = str([one.get("outputs") for one in notebook.cells])
    assert not re.search(r"Table 4\.|These are the paper's", outputs)


@pytest.mark.parametrize(
    ("notebook", "changed", "data", "scope"),
    [
        ("05_growth", {"ages": [1, 9]}, "growth", "ages 1 to 9"),
        ("04_nox", {"hours": [12, 23]}, "nox", "the hours from 12:00 to 23:00"),
    ],
)
def test_a_tweaked_example_speaks_only_of_what_it_tested(notebook, changed, data, scope, request):
    if data == "nox":
        request.getfixturevalue("needs_nox")
    executed = execute(ROOT / f"notebooks/{notebook}.ipynb", changed | {"real_resamples": 999})
    prose = [cell.source for cell in executed.cells if cell.cell_type == "markdown"]
    text = "\n".join([shown(executed), *prose])
    curves = datasets.load(data).between(*next(iter(changed.values())))
    expected = sup_test(curves, method="permutation", n_resamples=9999, rng=0).pvalue
    assert expected > 0.1
    stated = re.search(rf"covariances for {scope} is retained by T_max \(p = ([\d.]+)\)", text)
    assert float(stated[1]) == pytest.approx(expected, abs=0.06)
    assert NEUTRAL not in text
    assert text.count(f"P-values for {scope},") == 2
    assert not re.search(r"paper's decisions|published|side of 5%|trapezoid|spurt", text)


@pytest.mark.parametrize(
    ("notebook", "name", "value"),
    [
        ("01_method", "sizes", [1, 30]),
        ("02_simulations", "sizes", 30),
        ("03_temperature", "bandwidth", -5),
        ("03_temperature", "regions", {"east": (1, 15), "rest": (16, 40)}),
        ("03_temperature", "regions", {"east": (1, 15), "rest": (15, 35)}),
        ("03_temperature", "regions", {"all": (1, 35)}),
        ("03_temperature", "seasons", {"cold": [(335, 59)]}),
        ("03_temperature", "seasons", {"cold": (1, 59)}),
        ("04_nox", "hours", (5, 40)),
        ("04_nox", "download", "no"),
        ("05_growth", "ages", (9, 1)),
        ("05_growth", "ages", (3, 3.5)),
        ("05_growth", "ages", 9),
        ("06_verdict", "strict_limit", -2),
        ("11_level", "data", "snow"),
        ("11_level", "sizes", [20, 20]),
        ("13_recipes", "rho", 2),
        ("14_sizes", "yours", [1]),
        ("14_sizes", "yours", [1, 30, 30]),
        ("15_efficiency", "draws", 0),
        ("15_efficiency", "width", 0),
    ],
)
def test_a_bad_value_is_refused_at_once_under_its_own_name(notebook, name, value):
    cells = nbformat.read(ROOT / f"notebooks/{notebook}.ipynb", 4).cells
    parameters, first, *_ = (cell.source for cell in cells if cell.cell_type == "code")
    with pytest.raises(ValueError, match=f"^{name} must "):
        exec(f"{parameters}\n{name} = {value!r}\n{first}", {})  # A kernel would take seconds.


@pytest.mark.parametrize(
    ("pvalues", "verdict"),
    [
        ([0.2, 0.3, 0.4, 0.05], "rejected by T_max (p = 0.050), but not by the naive"),
        ([0.01, 0.3, 0.4, 0.5], "rejected by the naive L² test (p = 0.010), but not by T_max"),
        ([0.01, 0.01, 0.01, 0.02], "and the L² permutation test (p = 0.010)."),
    ],
)
def test_each_test_stands_on_its_side_of_the_decision(pvalues, verdict):
    assert verdict in examples.decisions(pd.Series(pvalues, list(TESTS)), 0.05, "all ages")
