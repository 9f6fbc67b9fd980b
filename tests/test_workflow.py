"""The whole workflow at a small scale, from a path with spaces and accents."""

import json
import re
from contextlib import contextmanager
from urllib.parse import unquote

import pandas as pd
import pypdf
import pytest
from browser import visit
from checkout import Checkout

from replication import published
from replication.datasets import nox
from replication.show.text import some_of

pytestmark = pytest.mark.xdist_group("workflow")

TABLES = {
    "table2": None,
    "two_or_five": {
        "cells": [
            {"rho": 0.4, "sizes": [10, 12], "omega": [0, 1.125]},
            {"rho": 0.4, "sizes": [6, 6, 7, 7, 8], "omega": [0, 1, 2]},
        ]
    },
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A reader without the NOx data, with tables of their own and a broken default kernel."""
    checkout = Checkout(tmp_path_factory.mktemp("workflow"))
    kernel = checkout.root.parent / "jupyter/kernels/python3/kernel.json"
    kernel.parent.mkdir(parents=True)
    kernel.write_text(json.dumps({"argv": ["false"], "display_name": "x", "language": "python"}))
    checkout.environment["JUPYTER_PATH"] = str(kernel.parents[2])
    checkout.before = checkout.committed()
    checkout.arguments = checkout.settings(name="mine", tables=TABLES)
    checkout.output = checkout.run(*checkout.arguments)
    checkout.results = checkout.root / "results/mine"
    return checkout


@contextmanager
def edited(path, change):
    original = path.read_text("utf-8")
    path.write_text(change(original), "utf-8")
    try:
        yield
    finally:
        path.write_text(original, "utf-8")


def test_the_run_names_its_folder_whose_page_links_every_output(built):
    assert "results/mine/index.html" in built.output.split("steps (100%) done")[1]
    links = re.findall(r'href="([^"]+)"', built.text("results/mine/index.html"))
    files = {p for p in built.results.rglob("*") if p.suffix not in ("", ".log")}
    assert {built.results / unquote(link) for link in links if link != "data:,"} == files - {
        built.results / "index.html"
    }
    assert len(list(built.results.glob("notebooks/*.html"))) == 13


def test_the_site_works_offline_on_a_phone(built, needs_program, tmp_path):
    needs_program("chromium")
    pages, outside = visit(built.results, tmp_path)
    assert outside == []
    assert len(pages) == 14
    assert pages["notebooks/08_theorems.html"]["formulas"] > 30
    for name, page in pages.items():
        assert (name, page["raw"], page["dead"], page["overflow"]) == (name, [], [], 0)
    trail = ["index.html"]
    while following := pages[trail[-1]]["next"]:
        assert pages[following]["prev"] == trail[-1]
        trail.append(following)
    assert sorted(trail) == sorted(pages)
    assert "import numpy" not in pages["notebooks/01_method.html"]["text"]
    assert "def ssb" in pages["notebooks/01_method.html"]["text"]
    assert "published numbers that were run" in pages["index.html"]["text"][:600]


def test_the_browser_would_see_each_fault(needs_program, tmp_path):
    needs_program("chromium")
    (site := tmp_path / "site").mkdir()
    (site / "index.html").write_text(
        '<body><p style="width:900px">$x^2$</p><a href="gone.html">a</a><a href="#nowhere">b</a>'
        "<script>new Image().src = `http://localhost:${location.port}/other-origin.png`</script>"
    )
    pages, outside = visit(site, tmp_path)
    page = pages["index.html"]
    assert (len(outside), page["raw"], len(page["dead"])) == (1, ["$", "$"], 2)
    assert page["overflow"] > 0


def test_the_real_data_come_first(built):
    assert built.output.index("notebook 03_temperature") < built.output.index("Computing table")


def test_committed_files_are_untouched(built):
    assert built.committed() == built.before


def test_results_have_the_published_columns(built):
    for name, theirs in [
        ("simulations", published.simulations()),
        ("real_data", published.real_data()),
    ]:
        ours = pd.read_csv(built.results / f"{name}.csv")
        assert list(ours.columns[: theirs.shape[1]]) == list(theirs.columns)
    simulated = pd.read_csv(built.results / "simulations.csv")
    cells = simulated.groupby(["table", "sizes"])["sizes_used"].first()
    assert (cells["1", "30 40 50"], cells["3", "30 40 50"]) == ("35 30 40", "30 40 50")


def test_what_was_left_out_is_not_run_and_said_to_be(built):
    assert nox.NOT_RUN in built.output.split("steps (100%) done")[1]
    rows = pd.read_csv(built.results / "reproduction.csv")
    left_out = rows[rows["verdict"] == "not run"]
    assert left_out["where"].value_counts().to_dict() == {"Table 2": 180, "Section 4.2": 4}
    assert left_out["computed"].isna().all()
    assert "nox" not in built.text("results/mine/real_data.csv")


def test_a_readers_table_is_laid_out(built):
    table = pd.read_csv(built.results / "tables/two_or_five.csv")
    assert table["omega (10 12)"].tolist()[:2] == [0, 1.125]
    assert table["t_max (6 6 7 7 8)"].notna().sum() == 3
    assert r"[6, 6, 7, 7, 8]" in built.text("results/mine/tables/two_or_five.tex")


def test_the_report_follows_the_run(built):
    pages = pypdf.PdfReader(built.results / "paper.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    agreeing = (pd.read_csv(built.results / "reproduction.csv")["verdict"] == "agrees").sum()
    for words in (
        f"{some_of(agreeing, 384)[1:]} published numbers that were run agree",
        "NOx was not run",
        "two_or_five",
        "replications = 20",
        "The seed is 2016",
    ):
        assert words in text


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.run(*built.arguments)


def test_rebuilt_outputs_are_the_same_bytes(built):
    names = ["paper.pdf", "figures/figure3.pdf", "figures/figure3.png"]
    names += ["notebooks/05_growth.ipynb", "notebooks/05_growth.html"]
    before = [(built.results / name).read_bytes() for name in names]
    assert "Typesetting" in built.run("--forcerun", "render_05_growth", *built.arguments)
    assert [(built.results / name).read_bytes() for name in names] == before


def test_a_plotting_change_simulates_nothing_and_an_engine_change_everything(built):
    with edited(built.root / "replication/show/style.py", lambda text: text + "# changed\n"):
        rules = built.planned(*built.arguments)
    assert "export_table1" in rules
    assert not any(rule.startswith("comp") for rule in rules)
    with edited(built.root / "ecfpaper/_kernels/bounds.py", lambda text: text + "# changed\n"):
        rules = built.planned(*built.arguments)
    assert {"compile_engine", "compute_table", "compute_study", "write_report"} <= rules


def test_only_a_complete_run_at_the_papers_settings_updates_committed_files(built, needs_nox):
    assert "write_committed_copies" not in built.planned("--config", "download=false")
    built.environment["ECFPAPER_DATA"] = str(nox.find().parent)
    try:
        assert {"write_committed_copies", "compute_table", "render_04_nox"} <= built.planned()
        assert "write_committed_copies" not in built.planned("--config", "seed=1")
        rules = built.planned(*built.arguments)
        assert {"render_04_nox", "collect_verdict", "write_report"} <= rules
        assert "compute_table" not in rules
    finally:
        del built.environment["ECFPAPER_DATA"]


def test_a_failing_notebook_shows_its_cell_and_error(built):
    notebook = built.root / "notebooks/05_growth.ipynb"
    with edited(notebook, lambda text: text.replace("result = tests[", "total = 1 / 0 + tests[")):
        output = built.run("figure3", *built.settings(name="broken"), succeeds=False)
    assert re.search(
        r"05_growth.ipynb failed in cell.*total = 1 / 0.*ZeroDivisionError", output, re.DOTALL
    )


def test_a_readers_own_file_is_analysed_alone_and_its_text_stays_text(built):
    labels = {"control": "<b>", "low dose": '$x_1$ a"b $\\bad$', "high dose": "=1+1"}
    curves = pd.read_csv(built.root / "data/example.csv").replace(labels)
    name = "my 'run' #2: {1} $HOME; é.csv"
    curves.to_csv(built.root / name, index=False)
    output = built.run("--config", f"data={name}", "real_resamples=499", "name=007")
    folder = re.search(r"The results are in (\S+)", output)[1]
    assert folder == "results/007/"
    assert "Computing" not in output
    page = built.text(f"{folder}notebooks/10_own_data.html")
    assert "<b>" not in page
    assert "$x_1$" not in page
    for words in (
        "&lt;b&gt;",
        "=1+1",
        "differ in how their curves vary",
        "Taken in pairs",
        "spread is at grid point 3",
    ):
        assert words in page
    pairs = pd.read_csv(built.root / folder / "tables/own_pairs.csv")
    assert pairs["group_2"].tolist() == [labels["low dose"], "'=1+1", "'=1+1"]
    assert built.committed() == built.before
