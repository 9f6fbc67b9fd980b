"""The whole workflow at a small scale, from a path with spaces and accents."""

import json
import re
from urllib.parse import unquote

import nbformat
import pandas as pd
import pypdf
import pytest
from browser import printed, visit
from bs4 import BeautifulSoup
from checkout import SMALL, Checkout, edited, notebook, shown

from replication import published
from replication.datasets import nox
from replication.show.text import NEUTRAL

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


TYPED = r"Typed by a reader: $\sqrt{x_i} \le 7$, for #1, a@b, x < y and 2 * 3."


def add_chapter(root):
    """A notebook alone, with a sentence that is false."""
    new = nbformat.v4
    code = (
        "from replication.run import start\nfrom replication.show import finding\n"
        'start("20_mine", globals())\nfinding("Seven is even.", holds=7 % 2 == 0)'
    )
    cells = [
        new.new_markdown_cell("# My chapter\n\nIts opening.", metadata={"tags": ["notebook-only"]}),
        new.new_code_cell("results = None\nseed = 1", metadata={"tags": ["parameters"]}),
        new.new_markdown_cell("A tutorial passage.", metadata={"tags": ["notebook-only"]}),
        new.new_code_cell(code),
        new.new_code_cell(
            "import pandas\nfrom replication.show import table\n"
            "for word in ('One', 'Two', 'Three'): table(pandas.DataFrame([1]), caption=word)"
        ),
    ]
    nbformat.write(new.new_notebook(cells=cells), root / "notebooks/20_mine.ipynb")


def report_of(folder):
    pages = pypdf.PdfReader(folder / "paper.pdf").pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A reader without the NOx data, with their own tables and text, and a broken kernel."""
    checkout = Checkout(tmp_path_factory.mktemp("workflow"))
    kernel = checkout.root.parent / "jupyter/kernels/python3/kernel.json"
    kernel.parent.mkdir(parents=True)
    kernel.write_text(json.dumps({"argv": ["false"], "display_name": "x", "language": "python"}))
    checkout.environment["JUPYTER_PATH"] = str(kernel.parents[2])
    add_chapter(checkout.root)
    growth = nbformat.read(path := checkout.root / "notebooks/05_growth.ipynb", 4)
    growth.cells.append(nbformat.v4.new_markdown_cell(TYPED))
    nbformat.write(growth, path)
    checkout.before = checkout.committed()
    checkout.arguments = checkout.settings(name="mine", tables=TABLES)
    checkout.output = checkout.run(*checkout.arguments)
    checkout.results = checkout.root / "results/mine"
    return checkout


def test_the_run_names_its_folder_whose_page_leads_with_the_papers_tables(built):
    assert "results/mine/index.html" in built.output.split("steps (100%) done")[1]
    index = BeautifulSoup(built.text("results/mine/index.html"), "html.parser")
    titles = [one.text for one in index.select("dl")[0].select("dt")]
    assert titles == ["Table 1", "Table 3", "Table 4", "Figure 1", "Figure 3"]
    assert "bump" in index.select("dd")[1].text
    linked = {built.results / unquote(one["href"]) for one in index.select("a[href]")}
    for name in ("paper.pdf", "tables/table3.tex", "figures/figure1.pdf", "reproduction.csv"):
        assert built.results / name in linked
    assert set(built.results.glob("notebooks/*")) <= linked
    assert all(one.find_next_sibling("dd").text.strip() for one in index.select("dt"))
    assert len(list(built.results.glob("notebooks/*.html"))) == 18


def test_the_site_works_offline_on_a_phone(built, needs_program, tmp_path):
    needs_program("chromium")
    pages, outside = visit(built.results, tmp_path)
    assert outside == []
    assert len(pages) == 19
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
    assert "numbers that were run" in pages["index.html"]["text"][:900]
    reference, address = pages["notebooks/00_summary.html"]["reference"]
    assert "Testing the equality of covariance operators" in reference
    assert address == "https://doi.org/10.1111/j.1467-9469.2012.00796.x"
    assert pages["notebooks/06_verdict.html"]["code"] == [False, True]
    assert "import pandas" not in pages["notebooks/00_summary.html"]["text"]
    tables = {one["id"]: one for page in pages.values() for one in page["tables"]}
    assert tables["table3"]["scrolled"] > 0
    assert not any(one["moved"] for one in tables.values())
    assert not any(page["hiddenLabels"] for page in pages.values())


def test_a_printed_page_has_the_last_column_of_the_widest_table(built, needs_program, tmp_path):
    needs_program("chromium")
    text = re.sub(r"\s+", " ", printed(built.results / "notebooks/02_simulations.html", tmp_path))
    last_column = published.simulations().query("table == '3' and sizes == '80 70 100'")["t_max"]
    assert len(last_column) == 15
    assert all(f"{rate:.2f}" in text for rate in last_column)


def test_additions_have_the_same_numbers_in_the_notebooks_on_the_site_and_in_the_report(built):
    report, numbers = report_of(built.results), []
    for file in built.results.glob("notebooks/*.html"):
        notebook = file.with_suffix(".ipynb").read_text("utf-8")
        for label in BeautifulSoup(file.read_text("utf-8"), "html.parser").select(".number"):
            assert label.text in notebook
            first_word = re.match(r"\s*([A-Za-z]*)", label.next_sibling)[1]
            assert f"{label.text} {first_word}".strip() in report
            numbers.append(label.text)
    added = sorted(int(one[8:-1]) for one in numbers if re.fullmatch(r"Figure R\d+\.", one))
    assert added == list(range(1, len(added) + 1))
    assert len(numbers) == len(set(numbers)) > 15
    assert re.search(r"Table R\d+\. One .*Table R\d+\. Two .*Table R\d+\. Three", report)
    assert ">Figure R1</a>" in built.text("results/mine/notebooks/00_summary.html")
    assert "4.3 Berkeley growth" in report  # The NOx example is left out.
    assert "<h1>4.3&ensp;Berkeley growth" in built.text("results/mine/notebooks/05_growth.html")
    assert "Section 6 compares it with other tests" in report
    assert "??" not in report


def test_a_rendered_notebook_opens_with_only_its_parameters_and_its_lesson_in_sight(built):
    cells = nbformat.read(built.results / "notebooks/01_method.ipynb", 4).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    in_sight = "".join(cell.source for cell in code if "jupyter" not in cell.metadata)
    assert "seed = 2016" in in_sight
    assert "def ssb" in in_sight
    assert not re.search(r"\bimport |finding\(", in_sight)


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
    text = report_of(built.results)
    agreeing = (pd.read_csv(built.results / "reproduction.csv")["verdict"] == "agrees").sum()
    for words in (
        "all 384 numbers"
        if agreeing == 384
        else f"{agreeing} of the 384 numbers that we ran agree",
        "NOx was not run",
        "two_or_five",
        "replications = 20",
        "the seed 2016",
    ):
        assert words in text


def test_a_typed_sentence_reaches_the_report_and_the_site_with_its_formula(built):
    in_report = re.search("Typed by a reader:(.*?), for (.*?3)", report_of(built.results))
    assert {"√", "𝑥", "≤"} <= set(in_report[1])
    assert in_report[2] == "#1, a@b, x < y and 2 * 3"
    on_site = re.search(
        "Typed by a reader: (.*)", built.text("results/mine/notebooks/05_growth.html")
    )
    assert "<msqrt>" in on_site[1]
    assert "for #1, a@b, x &lt; y and 2 * 3." in on_site[1]


def test_the_report_has_a_chapters_opening_but_no_code_and_no_tutorial(built):
    text, page = report_of(built.results), built.text("results/mine/notebooks/20_mine.html")
    assert "My chapter Its opening." in text
    assert "A tutorial passage." in page
    assert not re.search("A tutorial passage|globals", text)


def test_a_false_finding_gives_way_at_other_settings_than_the_papers(built):
    assert NEUTRAL in shown(built.executed("20_mine"))
    assert "Seven is even" not in report_of(built.results)


def test_the_literal_recipe_claims_nothing_of_the_other(built):
    built.begin(**SMALL, name="text", tables=TABLES, recipe="printed")
    built.step("notebook", "02_simulations", "text")
    text = shown(built.executed("02_simulations", "text"))
    assert "The tables follow the literal recipe" in text
    assert "sample sizes were fitted" not in text


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.run(*built.arguments)


def test_edited_lost_and_damaged_files_come_back_as_the_same_bytes(built):
    def outputs():
        files = (path for path in built.results.rglob("*.*") if path.is_file())
        return {one: one.read_bytes() for one in files if one.suffix not in (".log", ".json")}

    before, csv = outputs(), built.results / "growth_tests.csv"
    csv.write_text(by_hand := re.sub(r",0\.\d+", ",0.7771", csv.read_text()))
    (built.results / "figures/figure3.png").unlink()
    (built.results / ".records/table/table4.json").write_text('[{"cut short')
    assert built.pending() == {"growth_tests", "05_growth", "table4", "all"}
    output = built.run(*built.arguments)
    (copy,) = built.results.glob("growth_tests.edited-*.csv")
    assert copy.name in output
    assert copy.read_text() == by_hand
    copy.unlink()
    assert [file for file, content in outputs().items() if before.pop(file) != content] == []
    assert before == {}


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("notebooks/05_growth.ipynb", "Typed by", "Written by", {"05_growth", "all"}),
        ("data/example.csv", "control", "placebo", {"10_own_data"}),
        ("replication/plots/level.py", "def ", "def other_", {"11_level"}),
        ("replication/render/to_typst.py", "def ", "def other_", {"all"}),
        ("paper/journal.typ", "\n", "\n\n", {"all"}),
    ],
)
def test_an_edit_costs_what_it_touches(built, file, old, new, expected):
    with edited(built.root / file, old, new):
        assert built.pending() == expected


def test_two_notebooks_may_not_save_one_file(built):
    code = "from replication.run import start\nstart('', {}).export({'figures/figure3.png': ''})"
    figure = built.results / "figures/figure3.png"
    with built.adding({"notebooks/21_copy.ipynb": notebook(code)}), edited(figure, "PNG", "PNG"):
        built.step("notebook", "21_copy")
        refusal = built.step("site", "all", succeeds=False)
    assert "05_growth and the notebook 21_copy both save figures/figure3.png" in refusal


def test_a_readers_own_file_is_analysed_alone_and_its_text_stays_text(built):
    labels = {"control": "<b>", "low dose": '$x_1$ a"b $\\bad$', "high dose": "=1+1"}
    curves = pd.read_csv(built.root / "data/example.csv").replace(labels)
    name = "my 'run' #2: {1} $HOME; é.csv"
    curves.to_csv(built.root / name, index=False)
    output = built.run(
        "--config", f"data={name}", "real_resamples=499", "name=007", "download=false"
    )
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
        "where the true ratio lies between",
    ):
        assert words in page
    pairs = pd.read_csv(built.root / folder / "tables/own_pairs.csv")
    assert pairs["group_2"].tolist() == [labels["low dose"], "'=1+1", "'=1+1"]
    assert built.committed() == built.before


def test_on_the_command_line_a_sheets_name_wins(built):
    data = "data=tests/data/files/sheets_1_2_3.xlsx"
    settings = ["sheet=1", "between=[1, 3]", "axis_names=[% of day, mass [g]]", "name=sheet"]
    built.run("--config", data, "download=false", "real_resamples=99", *settings)
    page = built.text("results/sheet/notebooks/10_own_data.html")
    assert "10 curves on 3 grid points from 1 to 3" in page
    labels = pypdf.PdfReader(built.root / "results/sheet/figures/own_curves.pdf").pages[0]
    assert all(name in labels.extract_text() for name in ("% of day", "mass [g]"))
    ratio = pd.read_csv(built.root / "results/sheet/tables/own_ratio.csv")
    assert ratio["point"].tolist() == [1, 2, 3]
