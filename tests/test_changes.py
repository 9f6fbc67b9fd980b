"""A reader extends the paper. Each change takes effect, or is refused with its cause."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import nbformat
import pytest
from checkout import edited, shown

from replication import ROOT
from replication.show.text import NEUTRAL

pytestmark = pytest.mark.xdist_group("changes")

START = (
    "from replication.run import start\n"
    "from replication.show import figure, finding, say\n"
    "from replication.show.style import new_figure\n"
    'run = start("20_mine", globals())\n'
)
STUDY = """
import pandas as pd

import helper

from .. import ROOT
from ..store.tasks import Job, Task
from . import Result


def total():
    return int(pd.read_csv(ROOT / "data/mine.csv")["x"].sum()) * helper.FACTOR


def jobs(settings):
    return [Job("mine", [Task(total, {})])]


def make(run):
    found = run.results(jobs(run.settings), "replications")(Task(total, {}))
    return pd.DataFrame({"total": [found + int((ROOT / "data/added.txt").read_text())]})


RESULTS = (Result("total", make, jobs),)
"""


def notebook(*code, parameters="results = None"):
    new = nbformat.v4
    cells = [new.new_markdown_cell("# Mine")]
    if parameters is not None:
        cells.append(new.new_code_cell(parameters, metadata={"tags": ["parameters"]}))
    return nbformat.writes(new.new_notebook(cells=[*cells, *map(new.new_code_cell, code)]))


@contextmanager
def adding(checkout, files):
    for name, text in files.items():
        (checkout.root / name).write_text(text, "utf-8")
    try:
        yield
    finally:
        for name in files:
            (checkout.root / name).unlink()


def with_chapter(checkout, code, **options):
    return adding(checkout, {"notebooks/20_mine.ipynb": notebook(START, code, **options)})


def with_study(checkout):
    files = {"data/mine.csv": "x\n1\n2\n", "data/added.txt": "0", "helper.py": "FACTOR = 1"}
    return adding(checkout, files | {"replication/studies/mine.py": STUDY})


def build(checkout, *targets, **options):
    return checkout.run(*(targets or ["mine"]), *checkout.settings(name="mine"), **options)


def said(checkout, name="20_mine"):
    path = checkout.root / f"results/mine/notebooks/{name}.ipynb"
    return shown(nbformat.read(path, 4)).splitlines()[-1]


def in_a_kernel(checkout, text, *arguments):
    command = [sys.executable, "-m", "papermill", "-k", "python3", "-l", "python", *arguments]
    environment = checkout.environment | {"PYTHONPATH": str(checkout.root), "ECFPAPER_QUIET": "1"}
    options = {"cwd": checkout.root / "notebooks", "env": environment, "text": True}
    ran = subprocess.run([*command, "-", "-"], input=text, capture_output=True, **options)
    assert ran.returncode == 0, ran.stderr[-3000:]
    return shown(nbformat.reads(ran.stdout, 4))


def test_a_study_follows_the_files_that_it_reads_and_imports(checkout):
    def total():
        return int(checkout.text("results/mine/total.csv").split()[1])

    with with_study(checkout):
        build(checkout)
        assert total() == 3
        (checkout.root / "data/unread.csv").write_text("9")
        assert "Nothing to be done" in build(checkout)

        (checkout.root / "data/mine.csv").write_text("x\n1\n4\n")
        assert "compute_study" in checkout.planned("mine", *checkout.settings(name="mine"))
        build(checkout)
        assert total() == 5

        # Snakemake's own records are not needed to notice a change.
        shutil.rmtree(checkout.root / ".snakemake")
        (checkout.root / "helper.py").write_text("FACTOR = 10")
        build(checkout)
        assert total() == 50

        (checkout.root / "data/added.txt").write_text("7")
        assert "Computing" not in build(checkout)
        assert total() == 57
        assert "Nothing to be done" in build(checkout)


def test_a_chapter_follows_the_files_that_it_and_its_workers_read(checkout):
    code = (
        "import helper, joblib\n"
        "(text,) = joblib.Parallel(2)([joblib.delayed(lambda: open('data/mine.csv').read())()])\n"
        "say(f'{int(text) * helper.FACTOR}')"
    )
    files = {"data/mine.csv": "2", "helper.py": "FACTOR = 1"}
    with with_chapter(checkout, code), adding(checkout, files):
        build(checkout)
        assert said(checkout) == "2"
        assert "Nothing to be done" in build(checkout)
        for file, text, expected in [("data/mine.csv", "3", "3"), ("helper.py", "FACTOR=9", "27")]:
            (checkout.root / file).write_text(text)
            build(checkout)
            assert said(checkout) == expected


def test_a_module_patched_in_a_cell_reaches_no_stored_result_and_a_kernel_no_build(checkout):
    code = (
        "from replication import datasets\n"
        "datasets.SEASONS['summer'] = [(1, 20)]\n"
        "print(run.frame('temperature_tests').query('interval == \"summer\"').iloc[0].statistic)"
    )
    live = in_a_kernel(checkout, notebook(START, code, parameters="real_resamples = 99"))
    output = build(checkout, "results/mine/temperature_tests.csv")
    assert output.count("computed real_data") == 5
    built, papers = (
        re.search(r"summer,l2_naive,([\d.]+)", checkout.text(file))[1]
        for file in ("results/mine/temperature_tests.csv", "paper/tables/data_tests.csv")
    )
    assert float(live.split()[-1]) == float(built) == float(papers)


def test_a_kernel_sees_new_data_and_refuses_to_run_a_module_that_was_edited(checkout):
    code = """
from replication import ROOT, UserError
print(run.frame("total").total[0])
(ROOT / "data/mine.csv").write_text("x\\n20\\n")
print(run.frame("total").total[0])
(ROOT / "helper.py").write_text("FACTOR = 100")
try:
    run.frame("total")
except UserError as error:
    print(error)
"""
    with with_study(checkout):
        assert re.split("\n+", in_a_kernel(checkout, notebook(START, code)).strip()) == [
            "3",
            "20",
            "helper.py has changed since this kernel imported it: restart the kernel.",
        ]
        build(checkout)
        assert checkout.text("results/mine/total.csv").split() == ["total", "2000"]


def test_a_function_that_is_redefined_in_a_notebook_gives_its_new_result(checkout):
    code = """
import functools
from replication.store.tasks import Job, Task
from replication.studies import mine

def result_of(function):
    return run.results([Job("", [Task(function, {})])], "replications")(Task(function, {}))

def f(): return 1
first = result_of(f)
def f(): return 2
before = result_of(mine.total)
mine.total = functools.wraps(mine.total)(lambda: 4)
print(first, result_of(f), before, result_of(mine.total))
"""
    with with_study(checkout):
        assert in_a_kernel(checkout, notebook(START, code)) == "1 2 3 4\n"


def test_parameters_are_read_as_python(checkout):
    parameters = (
        "seed=1\nreal_resamples: int = 199\nalpha, mine = 0.5, 'é'; points = 7\n"
        "theorem_sizes = [\n    1,\n]\nresamples = spare = 0\n# From here on\ntwice = 2 * seed"
    )
    code = "print(seed, real_resamples, alpha, mine, points, theorem_sizes, resamples, twice)"
    with with_chapter(checkout, code, parameters=parameters):
        build(checkout)
    assert said(checkout) == "2016 99 0.05 é 180 [20, 40] 39 4032"
    rendered = nbformat.read(checkout.root / "results/mine/notebooks/20_mine.ipynb", 4)
    assert rendered.cells[1].source.startswith("seed=2016\nreal_resamples: int = 99\n")


def test_a_setting_that_the_saved_notebook_lacks_takes_effect(checkout):
    text = notebook(START, "print(run.settings['seed'], run.settings['q'])", parameters="seed = 1")
    with adding(checkout, {"notebooks/20_mine.ipynb": text}):
        assert in_a_kernel(checkout, text, "-p", "q", "5").split()[-2:] == ["1", "5"]


def test_a_figure_named_by_keyword_is_an_output(checkout):
    with with_chapter(checkout, "figure(new_figure()[0], name='rho 0.5', caption='')"):
        build(checkout)
        (figure := checkout.root / "results/mine/figures/rho 0.5.png").unlink()
        build(checkout)
    assert figure.read_bytes().startswith(b"\x89PNG")


def test_a_result_that_was_not_foreseen_is_up_to_date(checkout):
    code = "print(run.frame('to' + 'tal').total[0])"
    with with_study(checkout), with_chapter(checkout, code):
        build(checkout, "results/mine/total.csv")
        for number in ("8", "9"):
            (checkout.root / "data/mine.csv").write_text(f"x\n{number}\n")
            build(checkout, "results/mine/notebooks/20_mine.html")
            assert said(checkout) == number


@pytest.mark.parametrize(
    ("code", "parameters", "cause"),
    [
        ("figure(new_figure()[0], 'a' + 'b', caption='')", "", 'as in figure(drawn, "ab", capt'),
        ("run.export({'a' + '.csv': ''})", "", 'as in run.export({"a.csv": text})'),
        ("False and figure(None, 'never', caption='')", "", "in a call that did not run"),
        ("run.frame('x')", "", "no study lists"),
        ("import os; os.listdir('results/mine')", "", "Ask for a result by its name"),
        ("", "data = 'data/mine.csv'", "`data` of 20_mine.ipynb has the name of a setting"),
        ("seed = 1; start('20_mine', globals())", None, "the tag `parameters`"),
    ],
)
def test_what_the_plan_cannot_follow_stops_the_build(checkout, code, parameters, cause):
    with with_chapter(checkout, code, parameters=parameters):
        assert cause in build(checkout, succeeds=False)


def test_several_notebooks_and_a_helper_among_the_studies_are_built(checkout):
    code = "from replication.studies.tools import SEVEN\nprint(SEVEN + {})"
    files = {
        "notebooks/20_mine.ipynb": notebook(code.format(1)),
        "notebooks/20_mine-Copy1.ipynb": notebook(code.format(2)),
        "notebooks/21_a b's.ipynb": notebook(code.format(3)),
        "notebooks/Untitled.ipynb": nbformat.writes(nbformat.v4.new_notebook()),
        "replication/studies/tools.py": "SEVEN = 7",
    }
    with adding(checkout, files):
        build(checkout, "mine", "mine-Copy1", "a b's")
    names = ("20_mine", "20_mine-Copy1", "21_a b's")
    assert [said(checkout, name) for name in names] == ["8", "9", "10"]


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        (
            "notebooks/05_growth-Copy1.ipynb",
            (ROOT / "notebooks/05_growth.ipynb").read_text("utf-8"),
            "notebooks/05_growth-Copy1.ipynb and notebooks/05_growth.ipynb both save figures/",
        ),
        ("notebooks/20_x.ipynb", notebook("run.export({'level.csv': ''})"), "both save level.csv"),
        ("notebooks/20_x.ipynb", notebook("figure(0, '../../x')"), "inside the run's folder"),
        ("notebooks/20_x.ipynb", "<<<<<<< HEAD", "20_x.ipynb cannot be read as a notebook"),
        ("replication/studies/x.py", "from .sizes import RESULTS", "sizes and x both have"),
        ("replication/studies/x.py", "\nimport nothing", 'x.py", line 2'),
    ],
    ids=range(6),
)
def test_a_file_that_cannot_be_planned_is_refused_by_name(checkout, file, text, cause):
    with adding(checkout, {file: text}):
        output = build(checkout, "--dry-run", succeeds=False)
    assert cause in output
    assert "Traceback" not in output


def test_an_edited_own_parameter_still_counts_as_edited_once_it_is_published(checkout):
    def growth():
        checkout.run("growth", "--config", "download=false")
        return shown(nbformat.read(checkout.root / built, 4))

    built, source = "results/paper/notebooks/05_growth.ipynb", "notebooks/05_growth.ipynb"
    with (
        edited(checkout.root / source, "ages = (1, 18)", "ages = (1, 8)"),
        edited(checkout.root / source, "if is_papers:", "if True:"),  # for a finding that fails
    ):
        assert NEUTRAL in (first := growth())
        # The last step of a full build, for this notebook alone.
        copies = f'{{"{built}": "notebooks/rendered/05_growth.ipynb"}}'
        checkout.python(f"from replication.steps import publish; publish.main({copies!r}, 'flag')")
        assert "ages = (1, 8)" in checkout.text("notebooks/rendered/05_growth.ipynb")
        with edited(checkout.root / source, "# the first and last age", "# the ages"):
            assert growth() == first


def test_the_manuals_chapter_and_study_work_as_printed(checkout):
    manual = (ROOT / "docs/development.md").read_text("utf-8")
    parameters, code, study = re.findall(r"(?s)```python\n(.*?)```", manual)
    files = {
        "notebooks/20_spread.ipynb": notebook(code, parameters=parameters),
        "replication/studies/spread.py": study,
    }
    with adding(checkout, files):
        build(checkout, "spread")
    assert said(checkout, "20_spread") == "Boys over girls."
    assert (checkout.root / "results/mine/figures/spread.pdf").exists()
    assert checkout.text("results/mine/spread.csv").startswith("l2_naive,")
