"""The workflow overwrites nothing that it did not make."""

import json
import shutil
from pathlib import Path

import pytest

from replication import ROOT, UserError
from replication.files import write
from replication.run import Run
from replication.settings import resolve
from replication.steps import publish, session
from replication.steps.plan import Plan

pytestmark = pytest.mark.xdist_group("readers_files")

TABLES = {"mine": {"cells": [{"rho": 0.5, "sizes": [9, 9], "omega": [0]}]}}


@pytest.mark.parametrize("file", ["tables/mine.csv", "settings.json"])
def test_a_readers_folder_under_results_is_refused_by_name(checkout, file):
    (path := checkout.root / "results/thesis" / file).parent.mkdir(parents=True)
    path.write_text('{"name": "my own"}')
    output = checkout.run("mine", *checkout.settings(name="thesis", tables=TABLES), succeeds=False)
    assert "results/thesis is in use" in output.splitlines()[-1]
    assert path.read_text() == '{"name": "my own"}'
    shutil.rmtree(checkout.root / "results/thesis")


def test_empty_interrupted_and_older_results_folders_are_built_in(checkout):
    (checkout.root / "results/empty").mkdir(parents=True)
    (checkout.root / "results/interrupted/.label").mkdir(parents=True)
    shutil.copytree(ROOT / "tests/data/format1/paper_run", checkout.root / "results/older")
    for name in ("empty", "interrupted", "older"):
        assert "write_settings" in checkout.planned(
            "mine", *checkout.settings(name=name, tables=TABLES)
        )


def test_a_notebook_exports_to_no_folder_but_a_runs(tmp_path):
    (tmp_path / "settings.json").write_text('{"editor.fontSize": 12}')
    with pytest.raises(UserError, match="is not a results folder"):
        Run.of(str(tmp_path))


def test_publishing_replaces_its_own_files_and_leaves_edited_ones(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    copies = {f"{name}.built": f"paper/{name}" for name in ("stale", "edited", "deleted")}

    def build(text):
        for built in copies:
            Path(built).write_text(text)
        publish.main(json.dumps(copies), "flag")
        return [Path(copy).read_text() for copy in copies.values()]

    assert build("first") == ["first"] * 3
    Path("paper/edited").write_text("my cells")
    Path("paper/deleted").unlink()
    Path("paper/new").write_text("my figure")
    copies["new.built"] = "paper/new"
    for text in ("second", "third"):
        assert build(text) == [text, "my cells", text, "my figure"]
    assert publish.edited(copies) == ["paper/edited", "paper/new"]
    assert publish.out_of_date(copies) == []

    Path("paper/edited").write_text("first")  # As `git restore` would.
    assert build("fourth")[1] == "fourth"


def test_the_run_names_an_edited_notebook_that_it_left_alone(checkout, monkeypatch):
    monkeypatch.chdir(checkout.root)
    plan = Plan(resolve({}) | {"nox": True})
    write(Path(plan.folder, ".published"), "")
    write(Path("notebooks/rendered/05_growth.ipynb"), "my cells")
    said = [line for line in session.farewell(plan).splitlines() if "edited" in line]
    assert [line.split()[0] for line in said] == ["notebooks/rendered/05_growth.ipynb"]
