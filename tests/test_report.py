"""From cells to the report's text."""

import io

import nbformat
import pandas as pd
import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from replication import STRICT, UserError
from replication.chapters import SUMMARY, Chapter, chapters
from replication.render import report
from replication.render.markup import cell_html
from replication.show import finding, pick, say, table, text

new = nbformat.v4


def outputs_of(show):
    """A code cell with what `show` displays."""
    outputs = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            text,
            "publish",
            lambda markup, _: outputs.append(new.new_output("display_data", {"text/html": markup})),
        )
        show()
    return new.new_code_cell("", outputs=outputs)


def typeset(folder, *cells):
    """The text of a report whose only chapter has these cells."""
    contents = new.new_markdown_cell("", metadata={"tags": ["contents"]})
    books = {SUMMARY: [new.new_markdown_cell("# Title"), contents], "one": list(cells)}
    (folder / "notebooks").mkdir(exist_ok=True)
    for name, own in books.items():
        nbformat.write(new.new_notebook(cells=own), folder / f"notebooks/{name}.ipynb")
    pdf = pypdf.PdfReader(io.BytesIO(report.report(folder, list(map(Chapter, books)))))
    return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


@given(st.text('ab #@<>*_$\\[]{}()`"/=+~&;.1', min_size=1, max_size=20))
def test_computed_text_stays_text(tmp_path_factory, typed):
    def show():
        say(f"from {typed} to")
        table(pd.DataFrame({"x": [f"in {typed} out"]}), caption=f"on {typed} off")

    found = typeset(tmp_path_factory.mktemp("report"), outputs_of(show)).replace(" ", "")
    for start, end in [("from", "to"), ("in", "out"), ("on", "off")]:
        assert f"{start}{typed}{end}".replace(" ", "") in found


def test_references_citations_and_equation_numbers(tmp_path):
    prose = (
        '# One\n\nAs <cite data-cite="bradley1978">Bradley</cite> says in [here](one.ipynb), '
        "[ours](#ours) is like [Table 4](#theirs) and [another](gone.ipynb) <b>.\n\n"
        r"$$a = b \tag{2.6}$$"
    )

    def show():
        table(pd.DataFrame({"x": [1]}), "theirs", caption="Theirs.", number="4")
        table(pd.DataFrame({"x": [2]}), "ours", caption="Ours.")

    found = typeset(tmp_path, new.new_markdown_cell(prose), outputs_of(show))
    for words in (
        "Bradley [1] says in here (Section 1), ours (Table R1) is like Table 4 and another <b>.",
        "(2.6)",
        "Table 4. Theirs.",
        "Robustness?",
    ):
        assert words in found


def test_an_unknown_citation_is_named(tmp_path):
    with pytest.raises(UserError, match="nobody1999"):
        typeset(tmp_path, new.new_markdown_cell('See <cite data-cite="nobody1999">him</cite>.'))


def test_a_cells_sentences_make_one_paragraph_with_one_neutral_line():
    def show():
        say("True.")
        finding("False.", holds=False)
        finding(f"It is {pick(pd.DataFrame({'a': [1]}), 'a', a=2):.0f}%.", holds=True)
        finding("Also true.", holds=True)

    expected = f'<p class="computed">True. {text.escape(text.NEUTRAL)} Also true.</p>'
    assert cell_html(outputs_of(show), str) == expected


def test_a_missing_number_fails_the_papers_build(monkeypatch):
    monkeypatch.setenv(STRICT, "1")
    with pytest.raises(AssertionError, match="It is nan%"):
        say(f"It is {float('nan'):.0f}%.")


def test_a_chapters_needs_are_read_from_its_cells():
    nox, level = Chapter("04_nox"), Chapter("11_level")
    assert (nox.reads, nox.needs_nox, level.needs_nox) == (["nox_tests"], True, False)
    names = ("figure2", "ratio_nox", "where_nox")
    assert set(nox.saves) == {f"figures/{name}.{kind}" for name in names for kind in ("pdf", "png")}
    assert "data" not in level.settings  # Below the line, it is the notebook's own.
    assert [chapter.name for chapter in chapters()][5:8] == [
        "05_growth",
        "07_departures",
        "14_sizes",
    ]
