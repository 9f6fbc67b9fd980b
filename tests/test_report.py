"""From cells to the report's text."""

import io
import re
import tempfile
import warnings
from base64 import b64encode
from pathlib import Path

import nbformat
import pandas as pd
import pypdf
import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import font_manager

from replication import ROOT, STRICT, UserError
from replication.chapters import SUMMARY, Chapter, chapters
from replication.outline import sections
from replication.render import crossrefs, report
from replication.render.markup import trees
from replication.render.numbering import Addition, additions, write_numbers
from replication.render.page import page
from replication.render.references import entry
from replication.show import finding, pick, say, style, table, text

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


def report_of(folder, *cells):
    """A report whose only chapter has these cells."""
    contents = new.new_markdown_cell("", metadata={"tags": ["contents"]})
    books = {SUMMARY: [new.new_markdown_cell("# Title"), contents], "one": list(cells)}
    (folder / "notebooks").mkdir(exist_ok=True)
    for name, own in books.items():
        book = new.new_notebook(cells=own)
        write_numbers(book, additions([Chapter(name)], {name: book}))
        nbformat.write(book, folder / f"notebooks/{name}.ipynb")
    return pypdf.PdfReader(io.BytesIO(report.report(folder, list(map(Chapter, books)))))


def typeset(folder, *cells):
    pages = report_of(folder, *cells).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.fixture
def folder():
    """Inside the checkout, as a run's is."""
    (ROOT / "results").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=ROOT / "results", prefix=".test") as made:
        yield Path(made)


def on_the_site(*cells):
    return BeautifulSoup(
        page(list(cells), trees(list(cells), "one"), Chapter("one"), [], [Chapter("one")]),
        "html.parser",
    ).main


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
        "Bradley says in here (Section 2), ours (Table R1) is like Table 4 and another <b>.",
        "(2.6)",
        "Table 4. Theirs.",
        "Robustness? British Journal",
    ):
        assert words in found
    assert "Robustness? <em>British Journal" in entry("bradley1978")


def test_a_tagged_cell_continues_the_paragraph_before_it(tmp_path):
    computed = outputs_of(lambda: say("Second."))
    third = new.new_markdown_cell("Third.\n\nFourth.")
    computed.metadata["tags"] = third.metadata["tags"] = ["run-on"]
    cells = [new.new_markdown_cell("# One\n\nFirst."), new.new_code_cell("x = 1"), computed, third]
    lines = report_of(tmp_path, *cells).pages[0].extract_text().splitlines()
    assert {"First. Second. Third.", "Fourth."} <= set(map(str.strip, lines))


def test_an_unknown_citation_is_named(tmp_path):
    with pytest.raises(UserError, match="nobody1999"):
        typeset(tmp_path, new.new_markdown_cell('See <cite data-cite="nobody1999">him</cite>.'))


def test_a_cells_sentences_make_one_paragraph_with_one_neutral_line():
    def show():
        say("True.")
        finding("False.", holds=False)
        finding(f"It is {pick(pd.DataFrame({'a': [1]}), 'a', a=2):.0f}%.", holds=True)
        finding("Also true.", holds=True)

    expected = f'<p class="computed">True. {text.NEUTRAL} Also true.</p>'
    assert str(trees([outputs_of(show)], "one")[0]) == expected


def test_a_missing_number_fails_the_papers_build(monkeypatch):
    monkeypatch.setenv(STRICT, "1")
    with pytest.raises(AssertionError, match="It is nan%"):
        say(f"It is {float('nan'):.0f}%.")


def test_a_chapters_needs_are_its_tags_and_its_own_parameters_are_no_settings():
    assert Chapter("04_nox").needs == ["nox_tests"]
    shared, own = Chapter("11_level").parameters
    assert ("seed" in shared, "data" in shared, "data" in own) == (True, False, True)


def test_the_sections_follow_the_summarys_list():
    outline = {one.notebook or one.title: one.number for one in sections(chapters())}
    assert list(outline.items())[:5] == [
        ("01_method", "2"),
        ("07_departures", "3"),
        ("Results", "4"),
        ("02_simulations", "4.1"),
        ("03_temperature", "4.2"),
    ]
    assert [outline[one] for one in ("17_discussion", "Supplement", "13_recipes")] == [
        "7",
        "",
        "S1",
    ]
    assert "16_power" not in outline


def test_sections_close_up_when_notebooks_are_missing_and_an_unlisted_one_comes_last():
    names = [SUMMARY, "01_method", "15_efficiency", "11_level", "mine"]
    outline = sections(list(map(Chapter, names)))
    assert [one.number for one in outline] == ["2", "3", "", "S1", "S2"]
    assert outline[-1].notebook == "mine"


def test_a_numbered_link_is_corrected_in_text_in_code_and_in_computed_sentences():
    typed = "[Section 9](01_method.ipynb), [Table R7](#evidence), [Table R7](#gone), [Table 2](#t)"
    computed = outputs_of(lambda: say(typed))
    computed.source, computed.outputs[0].data["text/plain"] = f"say('{typed}')", typed
    notebook = new.new_notebook(cells=[new.new_markdown_cell(typed), computed])
    added = [Addition("07_departures", 1, 0, "Table", "evidence", "R1")]
    crossrefs.update(notebook, Chapter("07_departures"), added, chapters())
    for tree in trees(notebook.cells, "one"):
        assert [link.text for link in tree("a")] == ["Section 2", "Table R1", "Table ??", "Table 2"]
    assert "[Table R1](#evidence)" in notebook.cells[1].source


def test_a_readers_text_is_no_cross_reference():
    shown = trees([outputs_of(lambda: say("[Table 1](#a)", literal=True))], "one")[0]
    assert (shown.text, shown.a) == ("[Table 1](#a)", None)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(0.0056, "0.0056"), (0.0417, "0.042"), (0.0996, "0.10"), (1, "1.0"), (3e-9, "3.0e-09")],
)
def test_a_pvalue_has_two_significant_digits(value, shown):
    assert text.pvalue(value) == shown


@pytest.mark.parametrize(
    ("typed", "formulas", "displayed"),
    [
        ("$ x $ and 5$\\pm$2", 2, 0),
        ("A sum $a +\nb$ that wraps.", 1, 0),
        ("\\begin{align}\na &= b \\\\\n*c* &= d_1 + e_1\n\\end{align}", 1, 1),
        ("$$\n\\begin{equation} a \\tag{7} \\end{equation}\n$$", 1, 1),
        ("- First,\n  $$\n  a\n  - b\n  $$\n- then \\(c^2\\) and \\[ d = 1 \\]", 3, 2),
        ("> Quoted: $$a\n> + b$$", 1, 1),
        ("| a | b |\n|---|---|\n| $|x|$ | $y$ |", 2, 0),
        ("$\\newcommand{\\E}{\\mathbb{E}}$ Only a definition.", 0, 0),
    ],
)
def test_formulas_are_found_as_jupyter_finds_them(tmp_path, typed, formulas, displayed):
    site = on_the_site(cell := new.new_markdown_cell(typed))
    assert (len(site("math")), len(site.select(".equation"))) == (formulas, displayed)
    assert not re.search(r"[$\\>]", site.text + typeset(tmp_path, cell))


def test_dollars_in_prices_and_code_are_no_formulas():
    typed = "From $5 to $10, or \\$7, see \\[1\\]: `$a$`\n\n```\n$b$\n```\n\n    $c$ <!-- d -->"
    site = on_the_site(new.new_markdown_cell(typed))
    assert not site("math")
    assert site.text.split()[:13] == [
        "From",
        "$5",
        "to",
        "$10,",
        "or",
        "$7,",
        "see",
        "[1]:",
        "$a$",
        "$b$",
        "$c$",
        "<!--",
        "d",
    ]


def test_entities_are_decoded_and_a_tag_may_hold_a_sign(tmp_path):
    cell = new.new_markdown_cell("A &amp; B &le; &#945; &lt;b&gt; R&D $$a \\tag{$\\dagger$}$$")
    for shown in (on_the_site(cell).text, typeset(tmp_path, cell)):
        assert "A & B ≤ α <b> R&D" in shown
        assert "(†)" in shown


def test_macros_and_footnotes_hold_across_cells_and_comments_stay_hidden(tmp_path):
    cells = [
        new.new_markdown_cell(
            "# One\n\n$\\newcommand{\\E}{\\mathbb{E}}$\n\n<!-- a $secret\n\nremark -->"
        ),
        new.new_markdown_cell("3. third[^a]\n4. fourth <!-- secret --> $\\E$[^2]"),
        new.new_markdown_cell("[^a]: Word\n[^2]: Two *lines*\nof $x$."),
        new.new_code_cell(
            "",
            outputs=[
                new.new_output(
                    "display_data", {"text/latex": "$\\displaystyle \\E^2$", "text/plain": "<Math>"}
                )
            ],
        ),
    ]
    site, printed = on_the_site(*cells), typeset(tmp_path, *cells)
    for shown in (site.text, printed):
        assert shown.count("𝔼") == 2
        assert "Word" in shown
        assert "Two lines of" in shown
        assert not re.search(r"secret|remark|\[\^|<Math>", shown)
    assert site.ol["start"] == "3"
    assert "3. third1 4. fourth" in printed
    assert site.select_one(site.select("sup a")[0]["href"]).text.startswith("Word")


def test_pictures_of_the_checkout_and_pasted_ones_are_taken_in(folder):
    pasted = b64encode((ROOT / "figures/figure2.png").read_bytes()).decode()
    typed = (
        "![Design](../figures/figure1.png)\n\n![](attachment:my%20own.png)\n\n"
        '<img src="../figures/level.png" width="200" onerror="x">'
    )
    cell = new.new_markdown_cell(typed, attachments={"my own.png": {"image/png": pasted}})
    images = on_the_site(cell)("img")
    assert [image["src"][:22] for image in images] == ["data:image/png;base64,"] * 3
    assert "onerror" not in images[2].attrs
    assert sum(len(one.images) for one in report_of(folder, cell).pages) == 3


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("So $\\Var(x)$.", r"the formula \$\\Var\(x\)\$ cannot be converted: \\Var is not a known"),
        ("So $\\frac{1}{2}.", "raw LaTeX"),
        ("A \\textbf{word}.", "raw LaTeX"),
        ('<cite data-cite="holm1979,bradley1978">Both</cite>', "a <cite> of its own"),
        ("See[^1].", r"the footnote \[\^1\] has no text"),
        ("[^1]: Lost.", "nothing refers to the footnote"),
        ("![](https://example.org/a.png)", "no file of the checkout"),
        ("![](../../outside.png)", "no file of the checkout"),
        ("![](missing.png)", "there is no picture missing.png"),
        ("![](../README.md)", "must be PNG"),
        ("![](attachment:gone.png)", "no picture attached"),
    ],
)
def test_what_cannot_be_shown_names_its_notebook_and_its_cell(tmp_path, typed, cause):
    with pytest.raises(UserError, match=rf"in one\.ipynb, cell 2 .*{cause}"):
        typeset(tmp_path, new.new_markdown_cell("# One"), new.new_markdown_cell(typed))


def test_another_script_takes_a_font_of_the_systems(tmp_path, chinese_font):
    assert "对照" in typeset(tmp_path, new.new_markdown_cell("# One\n\n对照"))

    def drawn(label):
        figure, ((ax,),) = style.new_figure()
        ax.set_xticks([0.5], [label])
        return style.as_png(figure)

    with warnings.catch_warnings(action="error"):
        assert not outputs_of(lambda: drawn("对照")).outputs
        assert drawn("对照") != drawn("实验")  # Boxes would look alike.


def test_a_character_that_no_font_has_is_named(tmp_path):
    rare = "\U00013000"  # a hieroglyph
    if any(
        font_manager.get_font(file).get_char_index(ord(rare))
        for file in font_manager.findSystemFonts()
        if "hiero" in file.lower()
    ):
        pytest.skip("this machine has a font of hieroglyphs")
    with pytest.raises(UserError, match=r"no font on this machine has: . \(U\+13000\)\."):
        typeset(tmp_path, new.new_markdown_cell(f"# One\n\né{rare}"))
    figure, ((ax,),) = style.new_figure()
    ax.set_title(f"é{rare}")
    (said,) = outputs_of(lambda: style.as_png(figure)).outputs
    assert re.search(f"{text.WARNING}.*Glyph {ord(rare)}", said.data["text/html"])


def test_two_works_of_one_year_have_the_letters_by_which_they_are_cited():
    assert "(2016a). A further study" in entry("guo2016l2")
    assert "(2016b). A supremum-norm" in entry("guo2016")


def test_a_displayed_formula_is_in_pieces_that_a_phone_can_break_and_loses_nothing():
    site = on_the_site(new.new_markdown_cell(r"$$a = b + \frac{c + d}{2}$$ $$a = b, \qquad e$$"))
    pieces = [[piece.text for piece in formula.children] for formula in site("math")]
    assert pieces == [["a", "=b", "+c+d2"], ["a=b,", "e"]]
