"""The whole workflow at a small scale, from a path with spaces and accents."""

import json
import re
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pandas as pd
import pypdf
import pytest
from browser import printed, visit
from bs4 import BeautifulSoup
from checkout import Checkout, edited, shown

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
    assert "published numbers that were run" in pages["index.html"]["text"][:900]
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
    assert {"Table R9b.", "Table R9c."} <= {re.sub(r"R\d+", "R9", one) for one in numbers}
    assert ">Figure R1</a>" in built.text("results/mine/notebooks/00_summary.html")
    assert "4.3 Berkeley growth" in report  # The NOx example is left out.
    assert "<h1>4.3&ensp;Berkeley growth" in built.text("results/mine/notebooks/05_growth.html")
    assert "The rules of Section 4.4 let" in report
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


def test_the_real_data_come_first(built):
    assert built.output.index("Computing the temperature") < built.output.index("Computing table")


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


def test_a_false_finding_fails_the_papers_build_and_gives_way_in_others(built):
    output = built.run("mine", "--config", "download=false", succeeds=False)
    assert "does not hold at the paper's settings: Seven is even." in output
    shown_instead = shown(nbformat.read(built.results / "notebooks/20_mine.ipynb", 4))
    assert NEUTRAL in shown_instead
    assert "Seven is even" not in report_of(built.results)


def test_the_literal_recipe_claims_nothing_of_the_other(built):
    built.run("simulations", *built.settings(name="text", tables=TABLES, recipe="printed"))
    built.settings(name="mine", tables=TABLES)
    text = shown(nbformat.read(built.root / "results/text/notebooks/02_simulations.ipynb", 4))
    assert "The tables follow the literal recipe" in text
    assert "sample sizes were fitted" not in text


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.run(*built.arguments)


def test_rebuilt_outputs_are_the_same_bytes(built):
    names = ["paper.pdf", "figures/figure3.pdf", "figures/figure3.png"]
    names += ["notebooks/05_growth.ipynb", "notebooks/05_growth.html"]
    before = [(built.results / name).read_bytes() for name in names]
    assert "Typesetting" in built.run("--forcerun", "render_05_growth", *built.arguments)
    assert [(built.results / name).read_bytes() for name in names] == before


def test_a_plotting_change_simulates_nothing_and_an_engine_change_everything(built):
    with edited(built.root / "replication/show/style.py", "WIDTH = 8.0", "WIDTH = 7.5"):
        rules = built.planned(*built.arguments)
    assert "export_table" in rules
    assert not any(rule.startswith("comp") for rule in rules)
    with edited(built.root / "ecfpaper/_kernels/bounds.py", "\nimport ", "\nCHANGED = 1\nimport "):
        rules = built.planned(*built.arguments)
    assert {"compile_engine", "compute_table", "compute_study", "write_report"} <= rules


def test_only_a_complete_run_at_the_papers_settings_updates_committed_files(built, needs_nox):
    assert "write_committed_copies" not in built.planned("--config", "download=false")
    built.environment["ECFPAPER_DATA"] = str(nox.find().parent)
    try:
        assert {"write_committed_copies", "compute_table", "render_04_nox"} <= built.planned()
        assert "write_committed_copies" not in built.planned("--config", "seed=1")
        rules = built.planned(*built.arguments)
        assert {"render_04_nox", "collect_result", "write_report"} <= rules
        assert "compute_table" not in rules
    finally:
        del built.environment["ECFPAPER_DATA"]


def test_a_failing_notebook_shows_its_cell_and_error(built):
    notebook = built.root / "notebooks/05_growth.ipynb"
    with edited(notebook, "result = sup_test(", "total = 1 / 0 + sup_test("):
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
        "The ratio of spreads is largest at grid point",
    ):
        assert words in page
    pairs = pd.read_csv(built.root / folder / "tables/own_pairs.csv")
    assert pairs["group_2"].tolist() == [labels["low dose"], "'=1+1", "'=1+1"]
    assert built.committed() == built.before


@pytest.mark.parametrize(
    ("file", "sheet", "tested"),
    [("sheets_1_2_3", "1", "10 curves on 3"), ("sheet_2024_01", "2024_01", "8 curves on 3")],
)
def test_on_the_command_line_a_sheets_name_wins(built, file, sheet, tested):
    data = f"data={Path(__file__).parent}/data/files/{file}.xlsx"
    settings = [
        f"sheet={sheet}",
        "between=[1, 3]",
        "axis_names=[% of day, mass [g]]",
        f"name={file}",
    ]
    built.run("--config", data, "real_resamples=99", *settings)
    page = built.text(f"results/{file}/notebooks/10_own_data.html")
    assert f"{tested} grid points from 1 to 3" in page
    assert "largest at % of day " in page
    assert pd.read_csv(built.root / f"results/{file}/tables/own_ratio.csv")["point"].tolist() == [
        1,
        2,
        3,
    ]
