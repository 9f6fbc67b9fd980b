"""From LaTeX to MathML, which the site shows and from which the report's formulas are made.

latex2mathml does the symbols, scripts and fractions. Environments and text, which it garbles in
places, are converted here and handed to it as single characters.
"""

import re
import unicodedata
import warnings
from typing import NamedTuple
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from .elements import element, grid, in_bold, mended, operator_name
from .macros import (
    FormulaError,
    Macros,
    Tokens,
    joined,
    take_argument,
    take_if,
    take_option,
    tokens_of,
)

# Each environment's brackets, and the alignments of its columns, which repeat.
_ALIGNED, _GATHERED = ("", "", "rl"), ("", "", "c")
_DISPLAYS = {
    **dict.fromkeys(["align", "aligned", "alignat", "alignedat", "flalign", "split"], _ALIGNED),
    **dict.fromkeys(["equation", "displaymath", "gather", "gathered", "multline"], _GATHERED),
    "eqnarray": ("", "", "rcl"),
    "dcases": ("{", "", "l"),
}
_ENVIRONMENTS = _DISPLAYS | {
    **dict.fromkeys(["array", "subarray", "matrix", "smallmatrix"], _GATHERED),
    "pmatrix": ("(", ")", "c"),
    "bmatrix": ("[", "]", "c"),
    "Bmatrix": ("{", "}", "c"),
    "vmatrix": ("|", "|", "c"),
    "Vmatrix": ("‖", "‖", "c"),
    "cases": ("{", "", "l"),
    "rcases": ("", "}", "l"),
}
_TEXTS = {
    **dict.fromkeys(["\\text", "\\textrm", "\\textnormal", "\\textup", "\\mbox", "\\hbox"], ""),
    **{"\\textbf": "bold", "\\textit": "italic", "\\emph": "italic"},
    **{"\\textsf": "sans-serif", "\\texttt": "monospace"},
}
# Spellings that latex2mathml lacks, or gives another sign.
_RESPELT = {
    **{"\\sim": "∼", "*": "∗", "\\ast": "∗", "\\cdot": "⋅", "\\colon": ":"},
    **{"\\mathbbm": "\\mathbb", "\\mathds": "\\mathbb", "\\pmb": "\\boldsymbol"},
    **{"\\thinspace": "\\,", "\\medspace": "\\:", "\\thickspace": "\\;", "\\negthinspace": "\\!"},
    **{"\\lbrace": "\\{", "\\rbrace": "\\}", "\\vert": "|", "\\Vert": "\\|"},
}
_UNSUPPORTED = re.compile(
    r"\\(href|style|class|unicode|verb|rule|skew|sideset|genfrac|raise|lower|move(left|right)"
    r"|utilde|[lrc]lap|f?colorbox|fbox|[hm]skip|m?kern|mspace|hfil|mathchoice|newenvironment|end)|[&#$]"
)
# These change only the space around their argument.
_GROUPS = {
    "\\ensuremath",
    *(f"\\math{one}" for one in ("rel", "bin", "ord", "clap", "llap", "rlap")),
}
_TEXT_ACCENTS = {"'": "\u0301", "`": "\u0300", '"': "\u0308", "^": "\u0302", "~": "\u0303"}
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”"}
_SIZED = re.compile(r"\\([bB]igg?[lrm]?|left|right|middle)")
_FIRST_STAND_IN = 0xF0000  # of Unicode's characters for private use


class Formula(NamedTuple):
    math: Element
    number: str  # such as "(2.6)", or empty


def converted(latex: str, is_block: bool, macros: Macros) -> Formula:
    tokens = macros.expand(tokens_of(latex))
    # A tag inside an environment of several lines belongs to its own line.
    is_of_a_line = "\\\\" in tokens and len(_split(tokens, "\\tag")) == 1
    number = "" if is_of_a_line or tokens.count("\\tag") > 1 else _take_number(tokens)
    # As in Jupyter, a formula may be broken into lines without any environment.
    body = _table(tokens, "c", is_display=is_block)
    return Formula(element("math", body, display="block" if is_block else "inline"), number)


def _take_number(tokens: Tokens) -> str:
    if "\\tag" not in tokens:
        return ""
    at = tokens.index("\\tag")
    rest = tokens[at + 1 :]
    has_brackets = not take_if(rest, "*")
    text = "".join(_text(take_argument(rest, "\\tag"), "").itertext()).replace("\xa0", " ")
    tokens[at:] = rest
    return f"({text})" if has_brackets else text


def _split(tokens: Tokens, separator: str) -> list[Tokens]:
    """At those separators that stand in no group and in no inner environment."""
    parts: list[Tokens] = [[]]
    depth = 0
    for token in tokens:
        depth += (token in ("{", "\\begin")) - (token in ("}", "\\end"))
        if token == separator and depth == 0:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _row(tokens: Tokens) -> Element:
    waiting, written = list(tokens), []
    parts: dict[str, Element] = {}
    while waiting:
        token = waiting.pop(0)
        if (part := _own_part(token, waiting)) is not None:
            parts[stand_in := chr(_FIRST_STAND_IN + len(parts))] = part
            written.append(stand_in)
        elif token in ("\\color", "\\textcolor"):
            written.append(f"{token}{{{joined(take_argument(waiting, token))}}}")
        elif token == "\\!" and written[-1:] == ["\\not"]:
            pass  # The stroke is put on the next sign exactly.
        elif token == "\\label":
            take_argument(waiting, token)
        elif token == "\\nolimits" and written:
            written[-1] = f"{{{written[-1]}}}"
        elif token == "\\limits" and written and written[-1] in parts:
            parts[written[-1]].set("movablelimits", "false")
        elif _UNSUPPORTED.fullmatch(token):
            raise FormulaError(f"{token} is not supported here")
        elif not token.isspace() and token not in ("\\nonumber", "\\notag"):
            if written and _SIZED.fullmatch(written[-1]):
                token = {"<": "\\langle", ">": "\\rangle"}.get(token, token)
            written.append(_RESPELT.get(token, token))
    if not written:
        return element("mrow")
    try:
        # A comment after each token keeps latex2mathml from taking 2ex for a length.
        with warnings.catch_warnings(action="ignore"):
            tree = convert_to_element("%.\n".join(written))[0]
    except Exception as error:
        words = re.sub("(?<=.)([A-Z])", r" \1", type(error).__name__.removesuffix("Error"))
        raise FormulaError(f"it is not well formed ({words.lower()})") from None
    return mended(tree, parts)


def _own_part(token: str, waiting: Tokens) -> Element | None:
    if token == "\\begin":
        return _environment(waiting)
    if token in _TEXTS:
        return _text(take_argument(waiting, token), _TEXTS[token])
    if token == "\\operatorname":
        has_limits = take_if(waiting, "*")
        return _operator(take_argument(waiting, token), has_limits)
    if token == "\\arg":
        return operator_name("arg", has_limits=False)
    if token == "\\mathop":
        return _operator(take_argument(waiting, token), has_limits=True)
    if token in _GROUPS:
        return _row(take_argument(waiting, token))
    if _RESPELT.get(token, token) in ("\\boldsymbol", "\\bm"):
        return in_bold(_row(take_argument(waiting, token)))
    if token == "\\substack":
        lines = _table(take_argument(waiting, token), "c", is_display=False)
        return element("mrow", lines)
    if token in ("\\binom", "\\dbinom", "\\tbinom"):
        both = [_row(take_argument(waiting, token)) for _ in range(2)]
        return _bracketed("(", element("mfrac", *both, linethickness="0"), ")")
    if token == "\\hspace":
        take_if(waiting, "*")
        width = joined(take_argument(waiting, token)).replace(" ", "")
        if not re.fullmatch(r"-?\d*\.?\d+(em|pt|mm|cm|in)", width):
            raise FormulaError("\\hspace needs a length in em, pt, mm, cm or in")
        return mended(element("mspace", width=width), {})
    return None


def _operator(tokens: Tokens, has_limits: bool) -> Element:
    letters = []
    for part in _row(tokens).iter():
        if part.tag not in ("mrow", "mi", "mo", "mn", "mtext", "mspace"):
            raise FormulaError("an operator's name must be plain letters")
        letters.append("\u2009" if part.tag == "mspace" else part.text or "")
    return operator_name("".join(letters).replace("−", "-"), has_limits)


def _text(tokens: Tokens, style: str) -> Element:
    parts = []
    tokens = ["$" if token in ("\\(", "\\)") else token for token in tokens]
    for at, stretch in enumerate(_split(tokens, "$")):
        if at % 2:
            parts.append(_row(stretch))
            continue
        words = ""
        while stretch:
            token = stretch.pop(0)
            if token in _TEXTS:
                inner = _text(take_argument(stretch, token), _TEXTS[token] or style)
                parts, words = [*parts, _words(words, style), inner], ""
            elif token[0] == "\\" and token[1:] in _TEXT_ACCENTS:
                letter = joined(take_argument(stretch, token))
                words += unicodedata.normalize("NFC", letter + _TEXT_ACCENTS[token[1:]])
            elif re.fullmatch(r"\\([\s,;:]|q?quad)|~", token):
                words += " "
            elif re.fullmatch(r"\\[%&#_${}]|[^\\{}]", token):
                words += token[-1]
            elif token not in "{}":
                raise FormulaError(f"{token} is not supported inside text")
        parts.append(_words(words, style))
    return element("mrow", *(part for part in parts if part.text or len(part)))


def _environment(waiting: Tokens) -> Element:
    name, body, depth = joined(take_argument(waiting, "\\begin")).strip(), [], 1
    if (kind := name.removesuffix("*")) not in _ENVIRONMENTS:
        raise FormulaError(f"the environment {name} is not supported")
    while waiting and (depth := depth + {"\\begin": 1, "\\end": -1}.get(waiting[0], 0)):
        body.append(waiting.pop(0))
    if not take_if(waiting, "\\end") or joined(take_argument(waiting, "\\end")).strip() != name:
        raise FormulaError(f"the environment {name} does not end")
    opening, closing, columns = _ENVIRONMENTS[kind]
    if kind in ("aligned", "gathered", "array") and re.match(r"\s*\[[tbc]\]", joined(body)):
        take_option(body)  # Which of its lines meets the formula around it.
    if kind in ("array", "subarray"):
        columns = re.sub(r"\s|@\{\}", "", joined(take_argument(body, name)))
        columns = re.sub(r"\*\{(\d\d?)\}\{(.*?)\}", lambda one: int(one[1]) * one[2], columns)
    elif kind in ("alignat", "alignedat"):
        take_argument(body, name)
    elif name.endswith("matrix*"):
        columns = joined(take_option(body) or ["c"])
    if not re.fullmatch(r"\|*([lcr]\|*)+", columns):
        raise FormulaError(f"the columns of {name} must be l, c or r, and not {columns}")
    table = _table(body, columns, kind in _DISPLAYS, has_columns=True)
    if kind == "smallmatrix":
        return element("mstyle", table, scriptlevel="1")
    return _bracketed(opening, table, closing)


def _table(tokens: Tokens, columns: str, is_display: bool, has_columns: bool = False) -> Element:
    """A single cell is no table. `columns` are as in an array, with | for a rule."""
    rows, numbers, rules = [], [], []
    lines = _split(["\\\\" if one in ("\\cr", "\\newline") else one for one in tokens], "\\\\")
    for at, line in enumerate(lines):
        if at and re.match(r"\[-?[\d.]+ ?[a-z]{2}\]", joined(line)):
            take_option(line)  # The extra space, as in \\[2pt].
        while take_if(line, "\\hline"):
            rules.append(at)
        if at and at == len(lines) - 1 and not joined(line).strip():
            break
        numbers.append(_take_number(line) if len(_split(line, "\\tag")) > 1 else "")
        rows.append([_row(cell) for cell in (_split(line, "&") if has_columns else [line])])
    if len(rows) == len(rows[0]) == 1 and not (rules or numbers[0]):
        return rows[0][0]
    table = grid(rows, columns, rules, is_display)
    for row, number in zip(table, numbers if any(numbers) else [], strict=False):
        label = element("mrow", element("mspace", width="2em"), _words(number, ""))
        row.append(element("mtd", label, columnalign="right"))
    return table


def _words(text: str, style: str) -> Element:
    for typed, sign in _LIGATURES.items():
        text = text.replace(typed, sign)
    words = element("mtext", text=re.sub(r"\s+", "\xa0", text))
    if style:
        words.set("mathvariant", style)
    return words


def _bracketed(opening: str, body: Element, closing: str) -> Element:
    if not (opening or closing):
        return element("mrow", body)
    first, last = (
        element("mo", text=sign, stretchy="true", fence="true", form=form)
        for sign, form in [(opening, "prefix"), (closing, "postfix")]
    )
    return element("mrow", first, body, last)
