"""The exported tables compile, and stay within the margins of a plain article."""

import subprocess

import pandas as pd

from replication import ROOT, TESTS
from replication.frames import read_frame
from replication.settings import resolve
from replication.show import rates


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
