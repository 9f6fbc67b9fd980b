"""A stored result is forgotten when what it was computed from changes, and only then."""

import json
import os
import shutil
import sqlite3
import tempfile
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from checkout import SMALL, edited
from hypothesis import given, settings
from hypothesis import strategies as st

from ecfpaper import Design
from replication import files
from replication.cell import Cell
from replication.run import Run
from replication.settings import resolve
from replication.steps.jobs import Rehearsal
from replication.store import entries, fetch, inputs, seed
from replication.store.tasks import Task
from replication.studies import result_named

pytestmark = pytest.mark.xdist_group("store")

TABLES, TABLE_4, LEVEL = ALL = ["simulations", "temperature_tests", "level"]


@pytest.fixture
def in_checkout(checkout, monkeypatch):
    """This Python's store is the checkout's, and so are the workers that it starts."""
    for module in (inputs, seed, fetch):
        monkeypatch.setattr(module, "ROOT", checkout.root)
    monkeypatch.setattr(fetch, "PYTHONPATH", str(checkout.root))
    monkeypatch.setattr(entries, "FOLDER", checkout.root / "results/_store/tasks")
    return Run(resolve(SMALL) | {"nox": False})


@pytest.mark.parametrize(
    ("file", "old", "new", "lost"),
    [
        ("ecfpaper/_sup.py", "METHODS = (", "# A comment.\nMETHODS = (\n    ", []),
        ("ecfpaper/_sup.py", '"""', '"""Reworded. ', []),
        ("ecfpaper/_sup.py", "\n", "\r\n", []),
        *(
            (file, "\ndef ", "\ndef other_", [])
            for file in [
                "ecfpaper/_plot.py",
                "ecfpaper/_reading/names.py",
                "replication/store/entries.py",
                "replication/render/page.py",
                "replication/plots/level.py",
                "replication/show/text.py",
                "replication/run.py",
            ]
        ),
        ("data/example.csv", "control", "placebo", []),
        ("ecfpaper/_null/pvalues.py", "return (1 + count)", "return (2 + count)", ALL),
        ("replication/montecarlo.py", "SFC64", "PCG64", ALL),
        ("replication/studies/level.py", "SUBJECTS = 0.7", "SUBJECTS = 0.5", [LEVEL]),
        ("replication/datasets/__init__.py", "(60, 151)", "(61, 151)", [TABLE_4, LEVEL]),
        ("data/canadian_weather.csv", "-3.6", "-3.7", [TABLE_4]),
    ],
)
def test_an_edit_discards_what_it_could_alter(checkout, in_checkout, file, old, new, lost):
    asked = Rehearsal(in_checkout.settings).requests
    tasks = [asked(result_named(name).make)[0][0] for name in ALL]
    in_checkout.compute(tasks)
    files.write(checkout.root / seed.FILE, seed.as_text(tasks, entries.find(tasks)))
    with edited(checkout.root / file, old, new):
        stored, committed = entries.find(tasks), entries.find([], seed.entries(tasks))
    for found in (stored, committed):
        assert [
            name for name, task in zip(ALL, tasks, strict=True) if task.key not in found
        ] == lost


STUDY = """
import ctypes
import importlib.metadata
import os
import pkgutil
import runpy
import sqlite3
import subprocess
import sys
from functools import cache
from pathlib import Path

import replication.plain
import top_folder

from .. import ROOT, plugin, registry, looked_up
from ..starred import *
from . import depends_on

AT_IMPORT = int((ROOT / "mine/at_import.csv").read_text())
OWN = {}


@cache
def cached():
    return int(Path("mine/cached.csv").read_text())


def from_sqlite(address, **options):
    return sqlite3.connect(address, **options).execute("pragma user_version").fetchone()[0]


def by_compiled_code(file):
    libc, content = ctypes.CDLL(None), ctypes.create_string_buffer(9)
    libc.read(libc.open(file.encode(), os.O_RDONLY), content, 8)
    return int(content.value)


def numbers(turn):
    from .. import late

    with open("calls.log", "a") as log:
        log.write("called\\n")
    depends_on("mine/declared", variables=["TRIAL_ARM"], packages=["trial"])
    if not Path("mine/default.csv").exists():
        Path("mine/default.csv").write_text("0")
    Path("mine/made").mkdir(exist_ok=True)
    in_child = [sys.executable, "-c", "print(open('mine/in_child.csv').read())"]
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
        int(Path(os.environ["IN_MEMORY"]).read_text()),
        int(pkgutil.get_data("replication", "resource.txt")),
        int(Path("mine/default.csv").read_text()),
        len(list(Path("mine/folder").glob("*.csv"))),
        len(os.listdir("mine/made")),
        from_sqlite("mine/plain.db"),
        from_sqlite("file:mine/by%20uri.db?mode=ro", uri=True),
        int(subprocess.check_output(["cat", "data/for_a_program.csv"])),
        by_compiled_code("data/deep/for_compiled_code.h5"),
        by_compiled_code("mine/declared/trial.h5"),
        int(os.environ["TRIAL_ARM"]),
        int(importlib.metadata.version("trial")),
    ]
"""
# In the order of the study's numbers, each input and where its number stands.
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
    "mine/at_import.csv": "{}",
    "mine/cached.csv": "{}",
    "mine/in_child.csv": "{}",
    "../outside.csv": "{}",
    "in shared memory": "{}",
    "replication/resource.txt": "{}",
    "mine/default.csv": "{}",
    "mine/folder": "as many files",
    "mine/made": "as many files",
    "mine/plain.db": "in a database",
    "mine/by uri.db": "in a database",
    "data/for_a_program.csv": "{}",
    "data/deep/for_compiled_code.h5": "{}",
    "mine/declared/trial.h5": "{}",
    "TRIAL_ARM": "in the environment",
    "trial-0.dist-info/METADATA": "Name: trial\nVersion: {}\n",
}
MADE_BY_THE_STUDY = ("mine/default.csv", "mine/made")
REGISTRY = "FUNCTIONS = {}\ndef register(function): FUNCTIONS[function.__name__] = function"
FETCH = """
from replication.store import entries, fetch
from replication.studies import Task, small

tasks = [Task(small.numbers, {"turn": turn}) for turn in (1, 2)]
print(fetch.values(tasks, entries.find(tasks)))
"""


class SmallStudy:
    def __init__(self, checkout, memory):
        self.checkout, self.numbers, self.met = checkout, dict.fromkeys(FILES, 0), set()
        self.paths = {file: checkout.root / file for file in FILES}
        self.paths["in shared memory"] = checkout.environment["IN_MEMORY"] = Path(memory, "number")
        (checkout.root / "replication/registry.py").write_text(REGISTRY)
        for file in FILES.keys() - MADE_BY_THE_STUDY:
            self.set(file, 0)

    def set(self, file, number, comment=""):
        self.numbers[file], path, form = number, self.paths[file], FILES[file]
        if form == "in the environment":
            self.checkout.environment[file] = str(number)
        elif form == "as many files":
            shutil.rmtree(path, ignore_errors=True)
            path.mkdir(parents=True)
            for count in range(number):
                (path / f"{count}.csv").touch()
        elif form == "in a database":
            files.write(path, b"")
            with closing(sqlite3.connect(path)) as database:
                database.execute(f"pragma user_version = {number}")
        else:
            files.write(path, form.format(number) + (comment if ".py" in file else ""))
            os.utime(path, (1e9, 1e9))  # Neither Python nor the store may go by its date.

    def check(self):
        """The stored answer is the right one, and is computed only for numbers not met before."""
        (log := self.checkout.root / "calls.log").write_text("")
        expected = list(self.numbers.values())
        assert json.loads(self.checkout.python("-c", FETCH)) == [expected, expected]
        assert len(log.read_text().split()) == (0 if tuple(expected) in self.met else 2)
        self.met.add(tuple(expected))


@pytest.fixture(scope="module")
def small_study(checkout):
    with tempfile.TemporaryDirectory(dir="/dev/shm" if os.path.isdir("/dev/shm") else None) as shm:
        study = SmallStudy(checkout, shm)
        study.check()
        yield study


@pytest.mark.parametrize("file", FILES)
def test_an_edit_takes_effect_however_the_file_is_reached(small_study, file):
    before = small_study.numbers[file]
    small_study.set(file, before + 1)
    try:
        small_study.check()
    finally:
        small_study.set(file, before)


@settings(max_examples=8)
@given(
    edits=st.dictionaries(st.sampled_from(list(FILES)), st.integers(0, 2), max_size=2),
    comment=st.sampled_from(["", "\n# A comment.\n"]),
    unread=st.text("abc", min_size=1, max_size=2),
)
def test_after_any_edits_the_stored_answer_is_a_fresh_one(small_study, edits, comment, unread):
    for file, number in edits.items():
        small_study.set(file, number, comment)
    for file in (f"mine/{unread}.csv", f"{unread}_unused.py"):
        (small_study.checkout.root / file).write_text(unread)
    small_study.check()


def test_a_tasks_own_scratch_files_are_no_inputs_and_a_moving_one_is_not_stored(checkout):
    (checkout.root / "scratchy.py").write_text(
        "import os, pathlib, tempfile\n"
        "def tidy():\n"
        "    with tempfile.TemporaryDirectory() as folder:\n"
        "        pathlib.Path(folder, 'x').write_text('1')\n"
        "        return [os.listdir(folder), pathlib.Path(folder, 'x').read_text()]\n"
        "def overtaken():\n"
        "    pathlib.Path('README.md').read_text()\n"
        "    os.system('echo >> README.md')\n"
    )
    code = (
        "import scratchy\nfrom replication.store import entries, fetch, tasks\n"
        "both = [tasks.Task(scratchy.tidy, {}), tasks.Task(scratchy.overtaken, {})]\n"
        "fetch.values(both, {})\n"
        "print(*(len(list(entries.FOLDER.glob(f'{one.key}*'))) for one in both))\n"
        "print(*(one.value for one in entries.find(both).values()))"
    )
    assert checkout.python("-c", code).splitlines() == ["1 0", "[['x'], '1']"]


def test_what_has_no_address_is_computed_here_and_never_stored(in_checkout):
    tasks = [Task(one, {}) for one in (lambda: 1, lambda: 2, partial(int, "3"), os.getpid)]
    assert in_checkout.compute(tasks) == [1, 2, 3, os.getpid()]
    assert entries.find(tasks) == {}


def test_missing_and_damaged_entries_are_computed_on_all_cores(in_checkout, monkeypatch):
    monkeypatch.setenv("ECFPAPER_WORKERS", "2")
    cells = [Cell(Design((9, 9), 0.3, omega), "permutation", 50, 99, 0.05, 1) for omega in (0, 2)]
    slow = [replace(task, seconds=60) for cell in cells for task in cell.tasks()]
    expected = [task.compute() for task in slow]
    assert in_checkout.compute(slow) == expected
    cut, altered = (next(entries.FOLDER.glob(f"{task.key}*")) for task in slow)
    cut.write_bytes(cut.read_bytes()[:99])
    altered.write_text(altered.read_text().replace('"t_max": ', '"t_max": 7'))
    assert in_checkout.compute(slow) == expected
    assert len(entries.find(slow)) == 2


@pytest.mark.parametrize(
    "damage", [("0.25", "0.26"), ("}\n}", ""), ('"modules"', '"x"'), ("data.csv", None)]
)
def test_damaged_altered_or_outdated_committed_results_are_not_used(tmp_path, monkeypatch, damage):
    def found():
        return entries.find([], seed.entries([task]))

    monkeypatch.setattr(seed, "ROOT", tmp_path)
    task, data = Task(files.digest, {"value": 1}), tmp_path / "data.csv"
    assert found() == {}
    data.write_text("1")
    good = {task.key: entries.Entry({str(data): inputs.fingerprint(str(data))}, {"p": 0.25})}
    files.write(tmp_path / seed.FILE, text := seed.as_text([task], good))
    assert found() == good
    if damage[1] is None:
        data.write_text("2")
    else:
        files.write(tmp_path / seed.FILE, text.replace(*damage))
    assert found() == {}


def test_a_kept_fingerprint_that_is_damaged_is_taken_again(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "_KEPT", tmp_path)
    anew = inputs._code_fingerprint.__wrapped__
    first = anew(b"x = 1")
    (kept,) = tmp_path.iterdir()
    kept.write_bytes(kept.read_bytes()[:9])
    assert anew(b"x = 1") == anew(b"x=1  # One.") == first != anew(b"x = 2")


def test_committed_results_of_an_earlier_layout_are_not_used(tmp_path, monkeypatch):
    monkeypatch.setattr(seed, "ROOT", tmp_path)
    task = Task(files.digest, {"value": 1})
    modules = {task.module: {"inputs": {}, "results": {task.key: 0.25}}}
    content = {"digest": files.digest(modules), "modules": modules}
    files.write(tmp_path / seed.FILE, json.dumps(content))
    assert list(seed.entries([task])) == []
