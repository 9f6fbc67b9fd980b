"""nbval runs each source notebook, and compares its outputs with the stored ones."""

import re
import subprocess
import sys

import pytest

from replication import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def nbval(notebook):
    options = [
        "--nbval",
        "--nbval-current-env",
        "--noconftest",
        "-o",
        "addopts=",
        "-p",
        "no:cacheprovider",
    ]
    command = [sys.executable, "-m", "pytest", "-q", *options, str(notebook)]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(autouse=True)
def _kernels_import_this_checkout(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_gives_its_stored_outputs(notebook, request):
    if notebook.stem == "04_nox":
        request.getfixturevalue("needs_nox")
    assert '"output_type"' in notebook.read_text("utf-8")
    checked = nbval(notebook)
    assert checked.returncode == 0, checked.stdout[-4000:]


def test_a_changed_number_fails(tmp_path):
    text = (ROOT / "notebooks/05_growth.ipynb").read_text("utf-8")
    changed, count = re.subn(r"0\.4649 \(", "0.4648 (", text)
    assert count
    (tmp_path / "changed.ipynb").write_text(changed, "utf-8")
    checked = nbval(tmp_path / "changed.ipynb")
    assert re.search(r"\b1 failed, \d+ passed", checked.stdout)
