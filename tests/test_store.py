"""A stored result is forgotten when the code that computes it changes, and only then."""

import os
import shutil
from dataclasses import replace

import pytest

from ecfpaper import Design
from replication import ROOT, UserError, files, store
from replication.store import code, committed, tasks
from replication.store.cell import Cell, tasks_of

LEVEL, CELL = (
    ("replication.studies.level", "count_rejections"),
    ("replication.store.cell", "compute"),
)


@pytest.fixture
def forgotten_after(tmp_path, monkeypatch):
    for name in ("ecfpaper", "replication"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for module in (code, files):
        monkeypatch.setattr(module, "ROOT", tmp_path)

    def clear():
        for cached in (code.code_digest, code.library_digest, code._statements):
            cached.cache_clear()

    def edit(file, old, new):
        clear()
        before = {task: code.code_digest(*task) for task in (LEVEL, CELL)}
        text = (tmp_path / file).read_text("utf-8")
        assert old in text
        (tmp_path / file).write_text(text.replace(old, new, 1), "utf-8")
        clear()
        return [task for task in before if code.code_digest(*task) != before[task]]

    yield edit
    clear()


@pytest.mark.parametrize(
    ("file", "old", "new", "lost"),
    [
        ("ecfpaper/_sup.py", "METHODS = (", "# A comment.\nMETHODS = (\n    ", []),
        ("ecfpaper/_sup.py", "by its largest gap", "by the largest gap", []),
        ("ecfpaper/_plot.py", "1.4", "2", []),
        ("ecfpaper/_reading/doubts.py", "FAR_OUT = 20", "FAR_OUT = 9", []),
        ("replication/datasets/download.py", "= 30", "= 9", []),
        ("replication/studies/level.py", '"reach": round(', '"far": round(', []),
        ("ecfpaper/_null/pvalues.py", "return (1 + count)", "return (2 + count)", [LEVEL, CELL]),
        ("replication/store/tasks.py", "SFC64", "PCG64", [LEVEL, CELL]),
        ("replication/studies/level.py", "SUBJECTS = 0.7", "SUBJECTS = 0.5", [LEVEL]),
        ("replication/studies/level.py", "rng.exponential", "rng.normal", [LEVEL]),
        ("replication/datasets/__init__.py", "(60, 151)", "(61, 151)", [LEVEL]),
        ("replication/datasets/nox.py", "VALUES_SHA256 = ", "VALUES_SHA256 = 'x' + ", [LEVEL]),
        ("replication/decisions.py", "free = sizes - 1", "free = sizes - 0", [LEVEL]),
        ("replication/store/cell.py", "round(rate", "int(rate", [CELL]),
    ],
)
def test_an_edit_discards_what_it_could_alter(forgotten_after, file, old, new, lost):
    assert forgotten_after(file, old, new) == lost


@pytest.mark.parametrize("damage", [("0.25", "0.26"), ("}}", ""), ('"results"', '"x"')])
def test_damaged_or_altered_committed_results_are_not_used(tmp_path, monkeypatch, damage):
    monkeypatch.setattr(committed, "ROOT", tmp_path)
    assert committed.load() == {}
    files.write(tmp_path / committed.FILE, text := committed.as_text({"key": {"p": 0.25}}))
    assert committed.load() == {"key": {"p": 0.25}}
    files.write(tmp_path / committed.FILE, text.replace(*damage))
    assert committed.load() == {}


def test_missing_results_are_computed_in_other_processes_and_are_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr(tasks, "ROOT", tmp_path)
    monkeypatch.setenv("ECFPAPER_WORKERS", "2")
    cells = [Cell(Design((9, 9), 0.3, omega), "permutation", 50, 99, 0.05, 1) for omega in (0, 2)]
    slow = [replace(task, seconds=60) for task in tasks_of(cells)]
    process = tasks.Task(os.getpid, {})
    results = store.fetch([*slow, process], "replications")
    assert [results(task) for task in slow] == [task.compute() for task in slow]
    assert results(process) != os.getpid()
    assert all(task.path.exists() for task in slow)


def test_a_kernel_that_is_older_than_the_code_stores_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(tasks, "ROOT", tmp_path)
    monkeypatch.setattr(tasks, "code_digest", lambda *_: "as it was before an edit")
    monkeypatch.setenv("ECFPAPER_WORKERS", "2")
    with pytest.raises(UserError, match="restart it"):
        store.fetch([tasks.Task(one, {}, 60) for one in (os.getpid, os.getcwd)], "replications")
    assert list(tmp_path.iterdir()) == []
