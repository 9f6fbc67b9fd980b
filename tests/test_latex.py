"""The exported tables say what was run, compile, and stay within the margins of a plain article."""

import io
import subprocess

import pandas as pd
import pytest

from replication import ROOT, TESTS
from replication.frames import read_frame
from replication.settings import resolve
from replication.show import examples, rates


@pytest.mark.parametrize(("table", "middle"), [("1", "35 30 40"), ("3", "30 40 50")])
def test_columns_are_headed_by_the_sizes_that_were_run(table, middle):
    paper = read_frame(ROOT / "paper/tables/simulations.csv")
    rows = paper[paper["table"] == table]
    layout = rates.lay_out(resolve({}), rows)
    exported = pd.read_csv(io.StringIO(rates.as_csv(layout)))
    expected = rows.loc[rows["sizes_used"] == middle, "t_max"]
    assert exported[f"t_max ({middle})"].tolist() == expected.tolist()
    assert set(exported["sup_method"]) == {"permutation"}
    assert f"[{middle.replace(' ', ', ')}]" in rates.as_latex(layout)


@pytest.mark.parametrize(
    ("recipe", "columns", "words"),
    [("as_run", "permutation,True", "re-centred"), ("printed", "bootstrap,False", "by bootstrap")],
)
def test_table_4_names_its_calibrations(recipe, columns, words):
    pvalues = read_frame(ROOT / "paper/tables/real_data.csv")
    files = examples.table4_files(pvalues, resolve({"recipe": recipe}))
    assert files["tables/table4.csv"].endswith(f",10000,{columns}\n")
    assert words in files["tables/table4.tex"]


def test_tables_fit_a_ten_point_article(tmp_path, needs_program):
    needs_program("pdflatex")
    paper = read_frame(ROOT / "paper/tables/simulations.csv")
    widest = paper[paper["table"] == "2"].assign(**dict.fromkeys(TESTS, 100.0))
    more = widest.assign(sizes=widest["sizes"] + " 9 9")
    tables = [widest, pd.concat([widest, more]), *(rows for _, rows in paper.groupby("table"))]
    texts = [rates.as_latex(rates.lay_out(resolve({}), rows)) for rows in tables]
    texts += [path.read_text("utf-8") for path in ROOT.glob("paper/tables/*.tex")]
    (tmp_path / "all.tex").write_text(
        r"\documentclass[10pt]{article}\usepackage{booktabs}\begin{document}"
        + "\n\\clearpage\n".join(["", *texts, r"\end{document}"])
    )
    command = ["pdflatex", "-interaction=nonstopmode", "all.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Output written" in log
    assert "Overfull" not in log
