"""A stored result is forgotten when the code that computes it changes, and only then."""

import shutil

import pytest

from replication import ROOT, files
from replication.store import code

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
    ("file", "old", "new", "tasks"),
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
        ("replication/store/cell.py", "round(rate", "int(rate", [CELL]),
    ],
)
def test_an_edit_discards_what_it_could_alter(forgotten_after, file, old, new, tasks):
    assert forgotten_after(file, old, new) == tasks
