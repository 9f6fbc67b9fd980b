"""Formulas mean in the report and on the site what they mean in LaTeX.

A meaning is written with ⟦a/b⟧ for a fraction, ⟪a¦b;;c¦d⟫ for a table and “a” for text. Typst's is
read from the MathML that it exports, so that the formula has made the round trip.
"""

import re
import unicodedata
from pathlib import Path
from xml.etree.ElementTree import tostring

import pytest
import typst
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

from replication.render.macros import FormulaError, Macros
from replication.render.math_to_typst import formula
from replication.render.mathml import converted

LINES = (Path(__file__).parent / "data/formulas.txt").read_text("utf-8").splitlines()[1:]
FORMULAS = list(zip(LINES[::2], map(str.strip, LINES[1::2]), strict=True))
FONTS = typst.Fonts(include_system_fonts=False)
ABOVE = {
    **{"^\u0302": "hat", "~\u0303": "tilde", "¯\u0304": "bar", "˙\u0307": "dot", "¨\u0308": "ddot"},
    **{"→\u20d7": "vec", "ˇ\u030c": "check", "―⎴": "over", "⏞": "overbrace"},
}
BELOW = {"―⎵": "under", "⏟": "underbrace"}


def letters(text):
    """Without italics, which a single letter has anyway, and without spaces."""
    plain = (
        unicodedata.normalize("NFKC", one)
        if re.match("MATHEMATICAL ITALIC|PLANCK", unicodedata.name(one, ""))
        else one
        for one in text
    )
    return re.sub("[\\s\ufe00-\ufe0f]", "", "".join(plain))


def meaning(node):
    children = node.find_all(recursive=False)
    parts = list(map(meaning, children))
    if node.name == "mtext":
        text = letters(node.text)
        if node.get("mathvariant") == "bold":
            text = "".join(chr(ord("𝐚") + ord(one) - ord("a")) for one in text)
        return f"“{text}”" if text else ""
    if node.name in ("mi", "mn", "mo"):
        return letters(node.text)
    if node.name in ("mover", "munder") and children[1].name == "mo" and len(parts[1]) == 1:
        for signs, name in (ABOVE if node.name == "mover" else BELOW).items():
            if parts[1] in signs:
                return f"{name}({parts[0]})"
    if node.name == "mfrac":
        return ("⟪{};;{}⟫" if node.get("linethickness") == "0" else "⟦{}/{}⟧").format(*parts)
    forms = {
        **dict.fromkeys(["msub", "munder"], "{}_{{{}}}"),
        **dict.fromkeys(["msup", "mover"], "{}^{{{}}}"),
        **dict.fromkeys(["msubsup", "munderover"], "{}_{{{}}}^{{{}}}"),
        "mroot": "{1}√{{{0}}}",
    }
    if node.name in forms:
        return forms[node.name].format(*parts)
    whole = {"mtable": ";;", "mtr": "¦"}.get(node.name, "").join(parts).replace("”“", "")
    return {"mtable": whole and f"⟪{whole}⟫", "msqrt": f"√{{{whole}}}"}.get(node.name, whole)


def on_the_site(latex):
    math = converted(latex, True, Macros()).math
    return BeautifulSoup(tostring(math, encoding="unicode", method="html"), "html.parser").math


def in_the_report(math):
    # Typst's export has no lines over or under, and splits a cell at its alignment point.
    written = re.sub(r"(over|under)line\(", r"\1bracket(", formula(math)).replace("&", "")
    source = f"$ {written} $".encode()
    return BeautifulSoup(typst.compile(source, format="html", font_paths=FONTS), "html.parser").math


@pytest.mark.parametrize(("latex", "meant"), FORMULAS, ids=range(len(FORMULAS)))
def test_a_formula_means_the_same_on_the_site_and_in_the_report(latex, meant):
    assert meaning(math := on_the_site(latex)) == meant
    assert meaning(in_the_report(math)) == meant


def combined(inner):
    forms = [
        ("{0}{1}", "{0}{1}"),
        ("{0}+{1}", "{0}+{1}"),
        ("\\frac{{{0}}}{{{1}}}", "⟦{0}/{1}⟧"),
        ("({0},{1})", "({0},{1})"),
        ("\\left[{0}\\right]^{{{1}}}", "[{0}]^{{{1}}}"),
        ("\\bigl|{0}\\bigr|_{{{1}}}", "|{0}|_{{{1}}}"),
        ("\\sqrt{{{0}}}{1}", "√{{{0}}}{1}"),
        ("\\begin{{pmatrix}}{0}&{1}\\end{{pmatrix}}", "(⟪{0}¦{1}⟫)"),
    ]
    return st.builds(
        lambda form, a, b: tuple(form[at].format(a[at], b[at]) for at in (0, 1)),
        st.sampled_from(forms),
        inner,
        inner,
    )


@given(st.recursive(st.sampled_from("xpi2;").map(lambda one: (one, one)), combined, max_leaves=8))
def test_no_grouping_changes_however_the_parts_are_nested(pair):
    latex, meant = pair
    assert meaning(in_the_report(on_the_site(latex))) == meant


@pytest.mark.parametrize(
    ("latex", "tag"),
    [
        (r"\sup_t f", "munder"),
        (r"\sum_t f", "munder"),
        (r"\sum\nolimits_t f", "msub"),
        (r"\int_T f", "msub"),
        (r"\log_2 f", "msub"),
    ],
)
def test_limits_stand_where_latex_puts_them(latex, tag):
    math = on_the_site(latex)
    assert math.find(tag)
    assert in_the_report(math).find(tag)


@pytest.mark.parametrize(
    ("latex", "cause"),
    [
        (r"\Var(x)", r"\\Var is not a known command"),
        (r"\frac{a}", "lacks a part"),
        (r"\frac{a}{b", "braces do not pair up"),
        (r"a}{", "braces do not pair up"),
        (r"\left( a", "not well formed"),
        (r"x_i_j", "double subscripts"),
        (r"x^", "not well formed"),
        ("95% of x", "for per cent"),
        (r"a\utilde{x}", "not supported"),
        (r"a & b", "& is not supported"),
        (r"\begin{tikzcd} a \end{tikzcd}", "environment tikzcd is not supported"),
        (r"\begin{matrix} a \end{pmatrix}", "does not end"),
        (r"\newcommand{\loop}{\loop} \loop", "never ends"),
        (r"\href{https://example.org}{x}", r"\\href is not supported"),
        (r"\text{\undefined}", "not supported inside text"),
        (r"\color{chartreuse} x", "its colour is none of"),
    ],
)
def test_what_cannot_be_converted_is_refused(latex, cause):
    with pytest.raises(FormulaError, match=cause):
        formula(on_the_site(latex))
