"""`./run` installs once, and clears nothing but its own install."""

import os
import shutil
import subprocess

import pytest

from replication import ROOT

# Stands in for Python: it "makes" an environment, and fails to install while a flag exists.
PYTHON = """#!/bin/sh
case "$2" in
venv) mkdir -p "$3/bin"; cp "$0" "$3/bin/python"; touch "$3/pyvenv.cfg";;
pip) [ ! -e interrupted ];;
esac
"""


@pytest.fixture
def root(tmp_path):
    (root := tmp_path / "a café").mkdir()
    shutil.copy(ROOT / "run", root)
    (root / "requirements.txt").write_text("one==1\n")
    (tmp_path / "python").write_text(PYTHON)
    (tmp_path / "python").chmod(0o755)
    return root


def run(root, venv=""):
    environment = os.environ | {"PYTHON": str(root.parent / "python"), "ECFPAPER_VENV": str(venv)}
    command = ["./run", "echo", "a  b"]
    return subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)


def outcome(ran):
    return "Installing" in ran.stderr, ran.stdout


def fill(folder, names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("mine")


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("venv", ["", "-relative/to here"])
def test_it_installs_once_and_recovers_from_an_interrupted_install(root, venv):
    (root / "interrupted").touch()
    assert outcome(run(root, venv)) == (True, "")
    (root / "interrupted").unlink()
    assert outcome(run(root, venv)) == (True, "a  b\n")
    assert outcome(run(root, venv)) == (False, "a  b\n")
    (root / "requirements.txt").write_text("one==2\n")
    assert outcome(run(root, venv)) == (True, "a  b\n")


@pytest.mark.parametrize("place", ["thesis", "a café/.venv"])
@pytest.mark.parametrize(
    "files",
    [
        ["chapter1.tex"],
        [".hidden"],
        ["pyvenv.cfg", "bin/python", "lib/numpy.py"],
        ["pyvenv.cfg", "installed"],
    ],
)
def test_a_folder_that_it_did_not_make_is_refused_by_name(root, place, files):
    fill(folder := root.parent / place, files)
    before = contents(root.parent)
    ran = run(root, "" if folder.name == ".venv" else folder)
    assert (ran.returncode, ran.stdout) == (1, "")
    assert f"{folder} is in use" in ran.stderr
    assert contents(root.parent) == before


def test_a_file_or_a_link_to_a_readers_folder_is_refused(root):
    fill(root, ["thesis/chapter1.tex"])
    (root / "link").symlink_to("thesis")
    before = contents(root)
    for venv in ("link", "thesis/chapter1.tex", "."):
        assert "is in use" in run(root, venv).stderr
    assert contents(root) == before


def test_a_new_install_drops_old_packages_and_keeps_a_readers_files(root):
    (folder := root / "empty").mkdir()
    assert run(root, folder).returncode == 0
    fill(folder, ["lib/old_package.py", "notes.txt"])
    (root / "requirements.txt").write_text("one==2\n")
    assert outcome(run(root, folder)) == (True, "a  b\n")
    assert not (folder / "lib/old_package.py").exists()
    assert (folder / "notes.txt").read_text() == "mine"
