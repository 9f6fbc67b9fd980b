"""A stored result is forgotten when what it was computed from changes, and only then."""

import json
import os
from dataclasses import replace
from functools import partial

import pytest
from checkout import edited
from hypothesis import given, settings
from hypothesis import strategies as st

from ecfpaper import Design
from replication import files, store
from replication.inputs import fingerprint
from replication.store import committed, shelves
from replication.store.cell import Cell, tasks_of
from replication.store.tasks import Task

pytestmark = pytest.mark.xdist_group("store")

THREE_TASKS = """
from replication import store
from replication.settings import resolve
from replication.store import shelves
from replication.studies import results

small = resolve({"replications": 2, "real_resamples": 19, "resamples": 19}) | {"nox": False}
names = ["simulations", "temperature_tests", "level"]
tasks = {name: results()[name].jobs(small)[0].tasks[0] for name in names}
"""
TABLES, TABLE_4, LEVEL = ALL = ["simulations", "temperature_tests", "level"]


@pytest.fixture(scope="module")
def with_three_tasks(checkout):
    checkout.python(THREE_TASKS + "store.fetch(tasks.values(), '')")
    return checkout


@pytest.mark.parametrize(
    ("file", "old", "new", "lost"),
    [
        ("ecfpaper/_sup.py", "METHODS = (", "# A comment.\nMETHODS = (\n    ", []),
        ("ecfpaper/_sup.py", "by its largest gap", "by the largest gap", []),
        ("ecfpaper/_sup.py", "\n", "\r\n", []),
        ("ecfpaper/_plot.py", "1.4", "2", []),
        ("ecfpaper/_reading/doubts.py", "FAR_OUT = 20", "FAR_OUT = 9", []),
        ("replication/datasets/download.py", "= 30", "= 9", []),
        ("replication/plots/level.py", "def ", "def other_", []),
        ("replication/show/text.py", "52em", "50em", []),
        ("data/example.csv", "control", "placebo", []),
        ("ecfpaper/_null/pvalues.py", "return (1 + count)", "return (2 + count)", ALL),
        ("replication/store/tasks.py", "SFC64", "PCG64", ALL),
        ("replication/studies/level.py", "SUBJECTS = 0.7", "SUBJECTS = 0.5", [LEVEL]),
        ("replication/datasets/__init__.py", "(60, 151)", "(61, 151)", [TABLE_4, LEVEL]),
        ("data/canadian_weather.csv", "-3.6", "-3.7", [TABLE_4]),
    ],
)
def test_an_edit_discards_what_it_could_alter(with_three_tasks, file, old, new, lost):
    report = (
        "found = shelves.find(tasks.values(), shelves.NOTEBOOKS)\n"
        "print(*(name for name in tasks if tasks[name].identity not in found))"
    )
    with edited(with_three_tasks.root / file, old, new):
        assert with_three_tasks.python(THREE_TASKS + report).split() == lost


STUDY = """
import importlib
import runpy
import subprocess
import sys
from functools import cache
from pathlib import Path

import replication.plain
import top_folder

from .. import ROOT, plugin, registry, looked_up
from ..starred import *

AT_IMPORT = int((ROOT / "data/at_import.csv").read_text())
OWN = {}


@cache
def cached():
    return int(Path("data/cached.csv").read_text())


def numbers(turn):
    from .. import late

    with open("calls.log", "a") as log:
        log.write("called\\n")
    in_child = [sys.executable, "-c", "print(open('data/in_child.csv').read())"]
    return [
        OWN,
        replication.plain.VALUE,
        STARRED,
        getattr(looked_up, "VAL" + "UE"),
        registry.FUNCTIONS["plugin"](),
        top_folder.VALUE,
        late.VALUE,
        importlib.import_module("replication." + "by_name").VALUE,
        runpy.run_path("script.py")["VALUE"],
        AT_IMPORT,
        cached(),
        int(subprocess.check_output(in_child)),
        int(Path("../outside.csv").read_text()),
        len(list(Path("data/folder").glob("*.csv"))),
    ]
"""
# In the order of the study's numbers, each file and where its number stands.
FILES = {
    "replication/studies/small.py": STUDY,
    "replication/plain.py": "VALUE = {}",
    "replication/starred.py": "STARRED = {}",
    "replication/looked_up.py": "VALUE = {}",
    "replication/plugin.py": "from .registry import register\n@register\ndef plugin(): return {}",
    "top_folder.py": "VALUE = {}",
    "replication/late.py": "VALUE = {}",
    "replication/by_name.py": "VALUE = {}",
    "script.py": "VALUE = {}",
    "data/at_import.csv": "{}",
    "data/cached.csv": "{}",
    "data/in_child.csv": "{}",
    "../outside.csv": "{}",
    "data/folder": "as many files",
}
REGISTRY = "FUNCTIONS = {}\ndef register(function): FUNCTIONS[function.__name__] = function"
FETCH = """
from replication import store
from replication.store.tasks import Task
from replication.studies import small

tasks = [Task(small.numbers, {"turn": turn}) for turn in (1, 2)]
print(list(map(store.fetch(tasks, ""), tasks)))
"""


class SmallStudy:
    def __init__(self, checkout):
        self.checkout, self.numbers, self.met = checkout, dict.fromkeys(FILES), set()
        (checkout.root / "replication/registry.py").write_text(REGISTRY)
        (checkout.root / "data/folder").mkdir()
        for file in FILES:
            self.set(file, 0)

    def set(self, file, number, comment=""):
        self.numbers[file], path = number, self.checkout.root / file
        if path.is_dir():
            for old in list(path.iterdir()):
                old.unlink()
            for count in range(number):
                (path / f"{count}.csv").touch()
        else:
            path.write_text(FILES[file].format(number) + (comment if ".py" in file else ""))
            os.utime(path, (1e9, 1e9))  # Neither Python nor the store may go by its date.

    def check(self):
        """The stored answer is the right one, and is computed only for numbers not met before."""
        (log := self.checkout.root / "calls.log").write_text("")
        expected = list(self.numbers.values())
        assert json.loads(self.checkout.python(FETCH)) == [expected, expected]
        assert bool(log.read_text()) == (tuple(expected) not in self.met)
        self.met.add(tuple(expected))


@pytest.fixture(scope="module")
def small_study(checkout):
    study = SmallStudy(checkout)
    study.check()
    return study


@pytest.mark.parametrize("file", FILES)
def test_an_edit_takes_effect_however_the_file_is_reached(small_study, file):
    small_study.set(file, small_study.numbers[file] + 1)
    small_study.check()


@settings(max_examples=15)
@given(
    edits=st.dictionaries(st.sampled_from(list(FILES)), st.integers(0, 2), max_size=2),
    comment=st.sampled_from(["", "\n# A comment.\n"]),
    unread=st.text("abc", min_size=1, max_size=2),
)
def test_after_any_edits_the_stored_answer_is_a_fresh_one(small_study, edits, comment, unread):
    for file, number in edits.items():
        small_study.set(file, number, comment)
    for file in (f"data/{unread}.csv", f"{unread}_unused.py"):
        (small_study.checkout.root / file).write_text(unread)
    small_study.check()


def test_a_tasks_own_scratch_files_are_no_inputs_and_a_moving_one_is_refused(checkout):
    (checkout.root / "scratchy.py").write_text(
        "import os, pathlib, tempfile\n"
        "def tidy():\n"
        "    with tempfile.TemporaryDirectory() as folder:\n"
        "        pathlib.Path(folder, 'x').write_text('1')\n"
        "        return [os.listdir(folder), pathlib.Path(folder, 'x').read_text(), os.getpid()]\n"
        "def overtaken():\n"
        "    pathlib.Path('data/example.csv').read_text()\n"
        "    os.system('echo >> data/example.csv')\n"
    )
    fetch = (
        "import scratchy\nfrom replication import store, UserError\n"
        "task = store.Task(scratchy.{}, {{}})\n"
        "try: print(store.fetch([task], '')(task))\n"
        "except UserError as error: print(error)"
    )
    assert checkout.python(fetch.format("tidy")) == checkout.python(fetch.format("tidy"))
    assert "data/example.csv changed while" in checkout.python(fetch.format("overtaken"))


def test_what_has_no_address_is_computed_here_and_never_stored(tmp_path, monkeypatch):
    monkeypatch.setattr(shelves, "NOTEBOOKS", tmp_path)
    tasks = [Task(one, {}) for one in (lambda: 1, lambda: 2, partial(int, "3"), os.getpid)]
    assert list(map(store.fetch(tasks, ""), tasks)) == [1, 2, 3, os.getpid()]
    assert list(tmp_path.iterdir()) == []


def test_missing_results_are_computed_on_all_cores_and_are_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr(shelves, "NOTEBOOKS", tmp_path)
    monkeypatch.setenv("ECFPAPER_WORKERS", "2")
    cells = [Cell(Design((9, 9), 0.3, omega), "permutation", 50, 99, 0.05, 1) for omega in (0, 2)]
    slow = [replace(task, seconds=60) for task in tasks_of(cells)]
    results = store.fetch(slow, "replications")
    assert [results(task) for task in slow] == [task.compute() for task in slow]
    assert len(shelves.find(slow, tmp_path)) == 2


@pytest.mark.parametrize(
    "damage", [("0.25", "0.26"), ("}\n}", ""), ('"modules"', '"x"'), ("data.csv", None)]
)
def test_damaged_altered_or_outdated_committed_results_are_not_used(tmp_path, monkeypatch, damage):
    monkeypatch.setattr(committed, "ROOT", tmp_path)
    task, data = Task(files.digest, {"value": 1}), tmp_path / "data.csv"
    assert committed.find([task]) == {}
    data.write_text("1")
    text = committed.as_text([(task, {"p": 0.25}, {str(data): fingerprint(str(data))})])
    files.write(tmp_path / committed.FILE, text)
    assert committed.find([task]) == {task.identity: {"p": 0.25}}
    if damage[1] is None:
        data.write_text("2")
    else:
        files.write(tmp_path / committed.FILE, text.replace(*damage))
    assert committed.find([task]) == {}
