"""Markdown as HTML. As in Jupyter, formulas are set aside first, out of Markdown's way."""

import html
import re
from collections.abc import Iterable
from xml.etree.ElementTree import tostring

from bs4 import BeautifulSoup
from mistune import HTMLRenderer, create_markdown, safe_entity

from .macros import FormulaError, Macros
from .math_to_typst import formula
from .mathml import converted

_IN_PARAGRAPH = r"(?:(?!\n[ \t>]*\n).)"
_TEXT = r"\\text\w*\{(?:[^{}]|\{[^{}]*\})*\}"  # which may hold dollar signs
_FOOTNOTE = rf"(?:(?!\n\[\^){_IN_PARAGRAPH}|\n\s*\n(?=\ {{4}}|\t))*"
_SET_ASIDE = re.compile(
    rf"""
    (?P<plain>
        ^[ \t>]*(?P<fence>`{{3,}}(?![^\n]*`)|~{{3,}}).*?(?:\n[ \t>]*(?P=fence)|\Z)
        | (?P<ticks>`+){_IN_PARAGRAPH}+?(?<!`)(?P=ticks)(?!`)
        | \]\([^)\s]*\)  # a link's address
        | \$\d(?:[^$\\=^_\n]*\s\$\d)+  # prices, as in "$5 and $10"
    )
    | (?P<comment><!--.*?-->)
    | (?P<tag><img\s[^<>]*>|<br\s*/?>|</?su[bp]>|<cite\s+data-cite="[^"<>]*">|</cite>)
    | ^\[\^(?P<defined>[^\]\s]+)\]:(?P<footnote>{_FOOTNOTE})
    | \[\^(?P<mark>[^\]\s]+)\]
    | \$\$(?P<display>.+?)\$\$
    | (?P<environment>\\begin\{{(?P<name>[a-zA-Z*]+)\}}.*?\\end\{{(?P=name)\}})
    | (?P<square>\\\\?)\[(?P<bracketed>{_IN_PARAGRAPH}+?)(?P=square)\]
    | (?P<round>\\\\?)\((?P<parenthesised>{_IN_PARAGRAPH}+?)(?P=round)\)
    | (?P<escaped>\\.)
    | \$(?P<inline>(?>{_TEXT}|\\.|(?![$`]){_IN_PARAGRAPH})+)\$
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_STAND_IN = re.compile("\ue000(\\d+)\ue001")
_RAW_LATEX = re.compile(r"\\[a-zA-Z]+\{\S*|\$\S*\\[a-zA-Z]{2,}\S*|\$\$")


class MarkdownError(ValueError):
    """What in a cell cannot be shown."""


class Markdown(HTMLRenderer):
    """For the cells of one notebook, in order, since macros and footnotes hold across them."""

    def __init__(self, sources: Iterable[str] = ()) -> None:
        super().__init__()
        self._macros = Macros()
        self._aside: list[re.Match[str]] = []
        found = [one for source in sources for one in _SET_ASIDE.finditer(source)]
        self._footnotes = {one["defined"]: one["footnote"] for one in found if one["defined"]}
        self._marks = {one["mark"] for one in found}
        self._parse = create_markdown(renderer=self, plugins=["table", "strikethrough"])

    def html(self, source: str) -> str:
        return str(self._parse(_SET_ASIDE.sub(self._set_aside, source))).replace("<p></p>\n", "")

    def _set_aside(self, found: re.Match[str]) -> str:
        # With one backslash these may be Markdown's escaped brackets, as in \[1\].
        lone = found["bracketed"] or found["parenthesised"]
        is_escape = (
            lone and found[0][1] != "\\" and not re.search(r"[\\^_=]|^\s*[a-zA-Z]\s*$", lone)
        )
        if found["plain"] or found["escaped"] or is_escape:
            return found[0]
        self._aside.append(found)
        return f"\ue000{len(self._aside) - 1}\ue001"

    def text(self, text: str) -> str:
        if raw := _RAW_LATEX.search(_STAND_IN.sub(" ", text)):
            raise MarkdownError(
                f"{raw[0]} would be printed as raw LaTeX. Put a formula between two dollar signs, "
                "or code between backticks"
            )
        return _STAND_IN.sub(lambda at: self._shown(self._aside[int(at[1])]), safe_entity(text))

    def block_code(self, code: str, info: str | None = None) -> str:
        return super().block_code(_STAND_IN.sub(lambda at: self._aside[int(at[1])][0], code), info)

    def image(self, text: str, url: str, title: str | None = None) -> str:
        """With any address, since pictures.py decides which are taken in."""
        words = BeautifulSoup(f"<p>{text}</p>", "html.parser").text
        return f'<img src="{html.escape(html.unescape(url))}" alt="{html.escape(words)}">'

    def inline_html(self, tag: str) -> str:
        return self.text(tag)

    def block_html(self, block: str) -> str:
        return f"<p>{self.text(block.strip())}</p>\n"

    def _shown(self, found: re.Match[str]) -> str:
        if found["defined"] and found["defined"] not in self._marks:
            raise MarkdownError(f"nothing refers to the footnote [^{found['defined']}]")
        if found["comment"] or found["defined"]:
            return ""
        if found["tag"]:
            return found["tag"]
        if found["mark"]:
            return self._footnote(found["mark"])
        block = found["display"] or found["environment"] or found["bracketed"]
        latex = block or found["inline"] or found["parenthesised"]
        line = found.string[: found.start()].rpartition("\n")[2]
        if line.lstrip().startswith(">"):
            latex = re.sub(r"\n[ \t]*>", "\n", latex)
        return self.math(latex, is_block=bool(block))

    def _footnote(self, name: str) -> str:
        if name not in self._footnotes:
            if name.isalnum():
                raise MarkdownError(f"the footnote [^{name}] has no text, as in [^{name}]: Text.")
            return html.escape(f"[^{name}]")
        # Taken out meanwhile, so that it cannot hold itself.
        text = self._footnotes.pop(name)
        words = self.html(re.sub(r"\n\s*", " ", text).strip())
        self._footnotes[name] = text
        return f'<span class="footnote">{re.sub("</?p>", "", words).strip()}</span>'

    def math(self, latex: str, is_block: bool) -> str:
        try:
            math, number = converted(latex, is_block, self._macros)
            if not (len(math[0]) or number):  # It only defines macros.
                return ""
            math.set("alttext", latex.strip())
            markup = tostring(math, encoding="unicode", method="html")
            formula(BeautifulSoup(markup, "html.parser").select("math")[0])  # The report's too.
        except FormulaError as error:
            raise MarkdownError(
                f"the formula ${latex.strip()}$ cannot be converted: {error}"
            ) from None
        if not is_block:
            return markup + (number and f" {html.escape(number)}")
        label = number and f'<span class="label">{html.escape(number)}</span>'
        return f'<span class="equation"><span class="wide">{markup}</span>{label}</span>'
