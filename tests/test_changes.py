"""A reader extends the paper. Each change takes effect, or is refused with its cause."""

import re

import pytest
from checkout import SMALL, edited, notebook, shown

from replication import ROOT, UserError
from replication.files import destination
from replication.show.text import NEUTRAL

pytestmark = pytest.mark.xdist_group("changes")

START = (
    "from replication.run import start\n"
    "from replication.show import figure, finding, say\n"
    'run = start("20_mine", globals())\n'
)
STUDY = """
import os

import pandas as pd

import helper

from .. import ROOT
from . import Task, result


def compute():
    factor = helper.FACTOR * int(os.environ.get("FACTOR", 1))
    return int(pd.read_csv(ROOT / "mine.csv")["x"].sum()) * factor


@result
def total(run):
    (found,) = run.compute([Task(compute, {})])
    return pd.DataFrame({"total": [found + int((ROOT / "added.txt").read_text())]})
"""
WITH_STUDY = {
    "replication/studies/mine.py": STUDY,
    "mine.csv": "x\n1\n2\n",
    "added.txt": "0",
    "helper.py": "FACTOR = 1",
}


@pytest.fixture(autouse=True)
def a_small_run(checkout):
    checkout.begin(**SMALL, name="mine")


def chapter(code, **options):
    return {"notebooks/20_mine.ipynb": notebook(START, code, **options)}


def said(checkout, name="20_mine"):
    return shown(checkout.executed(name)).splitlines()[-1]


def in_a_session(checkout, code):
    """What a reader's own Python prints, less the remarks on the run."""
    lines = checkout.python("-c", START + code).splitlines()
    return [line for line in lines if "text/plain" not in line]


def test_a_build_follows_the_files_that_a_study_a_chapter_and_its_workers_read(checkout):
    def build():
        output = checkout.run("mine", *checkout.settings(name="mine"))
        jobs = re.findall(r"Job \d+: (Computing|Collecting|Running)", output)
        return checkout.text("results/mine/total.csv").split()[1], said(checkout), sorted(jobs)

    code = (
        "import joblib\n"
        "(text,) = joblib.Parallel(2)([joblib.delayed(lambda: open('word.txt').read())()])\n"
        "say(f'{run.frame(\"total\").total[0]} {text}')"
    )
    with checkout.adding(WITH_STUDY | chapter(code) | {"word.txt": "cats"}):
        assert build() == ("3", "3 cats", ["Collecting", "Computing", "Running"])
        (checkout.root / "mine.csv").write_text("x\n1\n4\n")
        assert build() == ("5", "5 cats", ["Collecting", "Computing", "Running"])
        (checkout.root / "word.txt").write_text("dogs")
        assert build() == ("5", "5 dogs", ["Running"])


def test_a_readers_chapter_follows_what_another_program_reads_under_data(checkout):
    code = "import subprocess\nprint(subprocess.getoutput('cat data/mine.parquet'))"
    with checkout.adding(chapter(code) | {"data/mine.parquet": "1"}):
        checkout.step("notebook", "20_mine")
        with edited(checkout.root / "data/example.csv", "control", "placebo"):
            assert "20_mine" not in checkout.pending()
        (checkout.root / "data/mine.parquet").write_text("2")
        assert "20_mine" in checkout.pending()


def test_no_patch_in_a_session_reaches_the_store(checkout):
    code = """
import functools, os, helper
from replication.studies import Task, mine

def value_of(function):
    return run.compute([Task(function, {})])[0]

helper.FACTOR, os.environ["FACTOR"] = 10, "100"
print(mine.compute(), value_of(mine.compute))
def f(): return 1
first = value_of(f)
def f(): return 2
mine.compute = functools.wraps(mine.compute)(lambda: 4)
print(first, value_of(f), value_of(mine.compute))
"""
    with checkout.adding(WITH_STUDY | {"mine.csv": "x\n7\n"}):
        assert in_a_session(checkout, code) == ["7000 7", "1 2 4"]
        checkout.step("result", "total")
    assert checkout.text("results/mine/total.csv").split() == ["total", "7"]


def test_a_session_sees_new_data_and_refuses_to_run_a_module_that_was_edited(checkout):
    code = """
from replication import ROOT, UserError
print(run.frame("total").total[0])
(ROOT / "mine.csv").write_text("x\\n20\\n")
print(run.frame("total").total[0])
(ROOT / "helper.py").write_text("FACTOR = 100")
try:
    run.frame("total")
except UserError as error:
    print(error)
"""
    with checkout.adding(WITH_STUDY):
        assert in_a_session(checkout, code) == [
            "3",
            "20",
            "helper.py has changed since this kernel imported it: restart the kernel.",
        ]


def test_parameters_are_read_as_python(checkout):
    parameters = (
        "seed=1\nreal_resamples: int = 199\nalpha, mine = 0.5, 'é'; points = 7\n"
        "theorem_sizes = [\n    1,\n]\nresamples = spare = 0\n# From here on\ntwice = 2 * seed"
    )
    code = (
        "print(seed, real_resamples, alpha, mine, points, theorem_sizes, resamples, spare, twice)"
    )
    with checkout.adding(chapter(code, parameters=parameters)):
        checkout.step("notebook", "20_mine")
    assert said(checkout) == "2016 99 0.05 é 180 [20, 40] 39 0 4032"


def test_a_setting_that_the_saved_notebook_lacks_takes_effect(checkout):
    code = "q = 5\nprint(start('20_mine', globals()).settings['q'])"
    assert in_a_session(checkout, code) == ["5"]


@pytest.mark.parametrize(
    ("code", "parameters", "cause"),
    [
        ("run.frame('x')", "", "no study declares a result named 'x'"),
        ("import os; os.listdir('results/mine')", "", "Ask for a result by its name"),
        ("seed = 1; start('20_mine', globals())", None, "the tag `parameters`"),
    ],
)
def test_what_a_build_cannot_follow_stops_it(checkout, code, parameters, cause):
    with checkout.adding(chapter(code, parameters=parameters)):
        assert cause in checkout.step("notebook", "20_mine", succeeds=False)


@pytest.mark.parametrize("name", ["figures/../../x.png", "/x.csv", ".records/x", "settings.json"])
def test_a_notebook_saves_only_its_own_files_inside_the_runs_folder(name):
    with pytest.raises(UserError, match="inside the run's folder"):
        destination(name)


def test_a_false_finding_fails_the_papers_build_which_shows_the_cell_and_the_error(checkout):
    with checkout.adding(chapter("finding('Seven is even.', holds=7 % 2 == 0)")):
        output = checkout.run("mine", "--config", "download=false", succeeds=False)
    cause = "does not hold at the paper's settings: Seven is even."
    assert re.search(rf"(?s)20_mine.ipynb failed in cell.*holds=7 % 2.*{cause}", output)


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("notebooks/20_x.ipynb", "<<<<<<< HEAD", "20_x.ipynb cannot be read as a notebook"),
        ("replication/studies/x.py", "from . import result\n@result\ndef level(run): 0", "x both"),
        ("replication/studies/x.py", "\nimport nothing", 'x.py", line 2'),
    ],
    ids=range(3),
)
def test_a_file_that_cannot_be_planned_is_refused_by_name(checkout, file, text, cause):
    with checkout.adding({file: text}):
        refusal = checkout.step("site", "all", succeeds=False)
    assert cause in refusal
    assert "Traceback" not in refusal


def test_a_false_finding_gives_way_where_an_own_parameter_is_not_the_published_one(checkout):
    checkout.begin()
    files = chapter("finding('Even.', holds=n % 2 == 0)", parameters="# From here on\nn = 7")
    with (
        checkout.adding(files),
        edited(checkout.root / "paper/own_values.yaml", "\n0", "\n20_mine: {n: '8'}\n0"),
    ):
        checkout.step("notebook", "20_mine", "paper")
    assert shown(checkout.executed("20_mine", "paper")) == NEUTRAL


def test_the_manuals_chapter_and_study_work_as_printed_and_so_do_oddly_named_ones(checkout):
    manual = (ROOT / "docs/development.md").read_text("utf-8")
    parameters, code, study = re.findall(r"(?s)```python\n(.*?)```", manual)
    files = {
        "notebooks/20_spread.ipynb": notebook(code, parameters=parameters),
        "replication/studies/spread.py": study,
        "notebooks/21_a b's-Copy1.ipynb": notebook("from replication.studies.tools import N\nN"),
        "notebooks/Untitled.ipynb": '{"cells": []}',
        "replication/studies/tools.py": "N = 7",
    }
    with checkout.adding(files):
        checkout.run("spread", "a b's-Copy1", *checkout.settings(name="mine"))
    assert said(checkout, "20_spread") == "Boys over girls."
    assert (checkout.root / "results/mine/figures/spread.pdf").exists()
    assert checkout.text("results/mine/spread.csv").startswith("l2_naive,")
    assert said(checkout, "21_a b's-Copy1") == "7"
