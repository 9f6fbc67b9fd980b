"""The workflow overwrites nothing that it did not make."""

import shutil

import pytest

from replication import ROOT, UserError
from replication.run import Run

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
        Run.of(str(tmp_path), export=True)
