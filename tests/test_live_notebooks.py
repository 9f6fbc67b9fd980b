"""A reader edits a rendered notebook in a fresh clone, and runs all its cells."""

import json
import re
import subprocess
import sys

import nbformat
import pytest
from checkout import shown

from replication import TESTS
from replication.files import digest, read_json
from replication.settings import paper_settings, resolve
from replication.settings.tables import cells_of
from replication.steps.kernel import execute
from replication.store import fetch, seed

pytestmark = pytest.mark.xdist_group("live")


def run_edited(checkout, name, edits):
    """As JupyterLab would: in the notebook's own folder, with no parameters injected."""
    folder, before = checkout.root / "notebooks/rendered", checkout.committed()
    notebook = nbformat.read(folder / f"{name}.ipynb", 4)
    for old, new in edits.items():
        (cell,) = (one for one in notebook.cells if one.cell_type == "code" and old in one.source)
        cell.source = cell.source.replace(old, new)
    environment = checkout.environment | {"PYTHONPATH": str(checkout.root)}
    environment.pop("ECFPAPER_QUIET", None)
    command = [sys.executable, "-m", "papermill", "--no-progress-bar", "-", "-"]
    options = {"cwd": folder, "env": environment, "capture_output": True, "text": True}
    ran = subprocess.run(command, input=nbformat.writes(notebook), **options)
    assert ran.returncode == 0, ran.stderr[-3000:]
    assert checkout.committed() == before
    return shown(nbformat.reads(ran.stdout, 4))


def test_the_readmes_comparison_shows_its_figure_once_in_jupyter(tmp_path):
    cells = [
        "from ecfpaper import compare, read_curves\n"
        "result = compare(read_curves('data/example.csv'), n_resamples=99, rng=1)\nresult.plot()",
        "drawn = result.plot()",
        "drawn",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbformat.write(notebook, tmp_path / "mine.ipynb")
    for cell in execute(tmp_path / "mine.ipynb", {}, {"MPLBACKEND": "inline"}).cells:
        assert ["image/png" in output.data for output in cell.outputs] == [True]


def test_fewer_replications_move_the_tables_and_then_come_from_the_store(checkout):
    edits = {"replications = 10000": "replications = 8"}
    first, second = (run_edited(checkout, "02_simulations", edits) for _ in range(2))
    assert "replications = 8" in first
    assert "8 replications of 500 resamples" in first
    rates = [float(rate) for rate in re.search(r"(?m)^0.3,0.80,(.*?),0.60", first)[1].split(",")]
    assert all(rate % 12.5 == 0 for rate in rates)
    assert "Computing 135 of 135 results" in first
    assert "Computing" not in second
    assert second.split("Table 1.")[1] == first.split("Table 1.")[1]


def test_a_notebook_starts_from_the_committed_results_and_simulates_only_a_new_omega(checkout):
    def stored():
        return set(checkout.root.glob("results/_store/tasks/*.json"))

    before, tables = stored(), paper_settings()["tables"]
    tables["table1"]["cells"][0]["omega"][1] += 0.01
    text = run_edited(checkout, "06_verdict", {"tables = None": f"tables = {tables}"})
    assert text.count(seed.NOTICE) == 1
    assert set(re.findall(r"Computing \d+ of \d+", text)) == {"Computing 1 of 135"}
    assert len(stored() - before) == 1


def test_a_build_never_reads_the_committed_results(checkout):
    file, tables = checkout.root / seed.FILE, paper_settings()["tables"]
    cell = cells_of(resolve({}), "table1")[0]
    modules = read_json(file)["modules"]
    (task,) = cell.tasks()
    modules[task.module]["values"][task.key] = dict.fromkeys(TESTS, 7777)
    tables = {"table2": None, "table3": None, "table1": {"cells": [tables["table1"]["cells"][0]]}}
    tables["table1"]["cells"][0]["omega"] = [0]
    checkout.begin(name="one", tables=tables)
    original = file.read_bytes()
    file.write_text(json.dumps({"digest": digest(modules), "modules": modules}))
    try:
        assert "77.77" in run_edited(checkout, "06_verdict", {})
        checkout.step("result", "simulations", "one")
    finally:
        file.write_bytes(original)
    built = checkout.text("results/one/simulations.csv").splitlines()[1]
    assert built == checkout.text("paper/tables/simulations.csv").splitlines()[1]


def test_other_ages_move_the_pvalues_and_lose_the_published_ones(checkout):
    rendered = nbformat.read(checkout.root / "notebooks/rendered/05_growth.ipynb", 4)
    assert "0.4649 (0.4649)" in shown(rendered)
    edits = {"ages = (1, 18)": "ages = (10, 15)", "real_resamples = 10000": "real_resamples = 499"}
    text = run_edited(checkout, "05_growth", edits)
    assert "from 499 resamples" in text
    assert "0.4649" not in text
    assert "not on the paper's curves" in text
    assert "the paper's decisions" not in text
    assert "Figure 3." not in text


def test_a_long_computation_is_announced_with_its_remedy(capsys, monkeypatch):
    monkeypatch.delenv("ECFPAPER_QUIET")
    assert [fetch.announce(seconds) for seconds in (2, 600)] == [False, True]
    assert capsys.readouterr().err == (
        "This should take about 10 minutes. Fewer replications shorten it.\n"
    )
