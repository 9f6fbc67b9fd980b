"""MathML that browsers show as LaTeX would: made here, or mended from latex2mathml's."""

import html
import re
import unicodedata
from itertools import groupby
from xml.etree.ElementTree import Element

from latex2mathml.symbols_parser import convert_symbol

from .macros import FormulaError

_CHILDREN = {
    **dict.fromkeys(["mfrac", "mroot", "msub", "msup", "munder", "mover"], 2),
    **dict.fromkeys(["msubsup", "munderover"], 3),
}
_WITH_LIMITS = {"msub": "munder", "msup": "mover", "msubsup": "munderover"}
_LARGE = set("∑∏∐⋃⋂⋁⋀⨁⨂⨀⨄⨆")
_LIMIT_NAMES = {"lim", "sup", "inf", "max", "min", "det", "gcd", "Pr"}
_ORDINARY = set("∞∂∇∅∀∃∄¬⊤⊥△▽□◇∠ℵ℘")
_BRACKETS = set("()[]{}|‖⟨⟩⌊⌋⌈⌉/\\")
_SPACES = {"negativethinmathspace": "-0.167em", "negativemediummathspace": "-0.222em"}
_SPACES |= {"negativethickmathspace": "-0.278em"}
# The signs that latex2mathml writes for accents, and the combining characters that they stand for.
_ACCENTS = {
    **{"^": "\u0302", "~": "\u0303", "¯": "\u0304", "˘": "\u0306", "˙": "\u0307", "¨": "\u0308"},
    **{"˚": "\u030a", "ˇ": "\u030c", "´": "\u0301", "`": "\u0300", "→": "\u20d7", "←": "\u20d6"},
    **{"↔": "\u20e1", "\u20db": "\u20db", "\u20dc": "\u20dc"},
}
_ALPHABETS = {"script": "SCRIPT", "double-struck": "DOUBLE-STRUCK", "fraktur": "BLACK-LETTER"}
_SIDES = {"l": "left", "c": "center", "r": "right"}
_THIN = "0.167em"


def element(tag: str, *children: Element, text: str | None = None, **attributes: str) -> Element:
    made = Element(tag, attributes)
    made.text = text
    made.extend(children)
    return made


def operator_name(name: str, has_limits: bool) -> Element:
    """Such as log or sup. With limits, its scripts go beneath it in a displayed formula."""
    made = element("mo", text=name, form="prefix", lspace=_THIN, rspace=_THIN)
    made.set("class", "name")
    if has_limits:
        made.set("movablelimits", "true")
    return made


def grid(rows: list[list[Element]], columns: str, rules: list[int], is_display: bool) -> Element:
    """`columns` are as in an array, and repeat. `rules` are the rows that have a line above."""
    sides, width = columns.replace("|", ""), max(map(len, rows))
    bars = [len(columns[:at].replace("|", "")) for at, one in enumerate(columns) if one == "|"]
    table = element("mtable", displaystyle=str(is_display).lower())
    table.set("data-rules", " ".join(map(str, rules)))
    table.set("data-bars", " ".join(map(str, bars)))
    if is_aligned := is_display and sides == "rl":
        table.set("class", "aligned")
    for at, cells in enumerate(rows):
        table.append(row := element("mtr"))
        for column in range(width):
            cell = cells[column] if column < len(cells) else element("mrow")
            if is_aligned and column % 2:  # So that a leading = is spaced as a relation.
                cell.insert(0, element("mi"))
            row.append(element("mtd", cell, columnalign=_SIDES[sides[column % len(sides)]]))
            edges = {"top": at in rules, "bottom": at + 1 == len(rows) and len(rows) in rules}
            edges |= {"left": column in bars, "right": column + 1 == width and width in bars}
            if style := ";".join(f"border-{edge}:1px solid" for edge in edges if edges[edge]):
                row[-1].set("style", style)
    return table


def mended(node: Element, parts: dict[str, Element]) -> Element:
    """`parts` are finished elements, by the characters that stand in for them."""
    if node.tag in ("mi", "mn", "mo", "mtext"):
        return _token(node, parts)
    if node.tag == "mspace":
        width = _SPACES.get(node.get("width", ""), node.get("width", ""))
        if not re.fullmatch(r"(-?[\d.]+[a-z]{2})?", width) or "linebreak" in node.attrib:
            raise FormulaError("a line break or a space stands where it is not supported")
        node.attrib = {"width": width or "0em"}
        if width.startswith("-"):  # Chromium ignores a negative width.
            node.set("style", f"margin-left:{width}")
        return node
    if node.tag == "mpadded" and node.get("voffset") == "-.2em":  # the label of an \xrightarrow
        node.attrib = {}
        node[:] = [element("mspace", width="0.3em"), *node[:-1], element("mspace", width="0.3em")]
    if node.tag == "mtable":
        raise FormulaError("write a matrix as an environment, such as \\begin{pmatrix}")
    # A large operator has limits here only if \limits asked for them.
    asks_for_limits = node.tag in _WITH_LIMITS.values()
    is_accent = node.tag == "mover" and node[-1].tag == "mo" and _text(node[-1]) in _ACCENTS
    accent = _text(node[-1]) if is_accent else ""
    node[:] = [mended(child, parts) for child in node]
    if len(node) != _CHILDREN.get(node.tag, len(node)):
        raise FormulaError("a fraction, a root or a script lacks a part, or needs braces")
    if is_accent:
        node.attrib = {"accent": str(accent != "→").lower(), "data-accent": _ACCENTS[accent]}
        # Chromium stretches only the combining hat, and misplaces it on a single letter.
        is_wide = accent == "^" and sum(len(one.text or "") for one in node[0].iter()) > 1
        sign = _ACCENTS[accent] if is_wide else accent
        node[1] = element("mo", text=sign, stretchy=str(is_wide).lower())
    elif node.tag in ("mover", "munder") and node[1].text == "―":
        node.set("class", "lined")  # The style sheet draws the line, at its full length.
    elif node.tag in _CHILDREN and node[0].get("minsize"):
        node[0] = element("mrow", node[0])  # Chromium stretches a bracket only inside a row.
    elif asks_for_limits and _takes_limits(node[0]):
        node[0].set("movablelimits", "false")
    elif node.tag in _WITH_LIMITS and _takes_limits(node[0]):
        node.tag = _WITH_LIMITS[node.tag]
        node[0].attrib.setdefault("movablelimits", "true")
    elif node.tag not in _CHILDREN:
        node[:] = _spaced(_with_numbers_joined(_with_negations(list(node))))
    return node


def _text(node: Element) -> str:
    return html.unescape(node.text or "")


def _takes_limits(node: Element) -> bool:
    return node.tag == "mo" and (node.text in _LARGE or "movablelimits" in node.attrib)


def _token(node: Element, parts: dict[str, Element]) -> Element:
    text = _text(node)
    if text in parts:
        if (style := node.get("mathvariant")) and parts[text].tag == "mrow":
            for inner in parts[text].iter("mi"):
                inner.text = "".join(_styled(letter, style) for letter in inner.text or "")
        return parts[text]
    if len(node) or "&#xNone" in (node.text or ""):
        raise FormulaError("a command or a bracket stands where it is not supported")
    if len(text) > 1 and text[0] == "\\":
        if not (symbol := convert_symbol(text)):
            raise FormulaError(f"{text} is not a known command: define it with \\newcommand")
        text = chr(int(symbol, 16))
    style = node.attrib.pop("mathvariant", None)
    node.text = text
    if node.tag != "mtext" and len(text) > 1 and text[0].isalpha():
        return operator_name(text, text in _LIMIT_NAMES or "movablelimits" in node.attrib)
    if node.tag in ("mi", "mo") and len(text) == 1:
        is_sign = unicodedata.category(text) in ("Sm", "Ps", "Pe") or text in ":;"
        if text in _ORDINARY and "fence" not in node.attrib:
            node.tag, style = "mi", style or "normal"
        elif is_sign or text in _BRACKETS:
            node.tag = "mo"
        elif "Α" <= text <= "Ω":
            style = {None: "normal", "bold-italic": "bold"}.get(style, style)
    if text in _BRACKETS and node.tag == "mo":
        is_sized = "minsize" in node.attrib or node.get("fence") == "true"
        node.attrib |= {"stretchy": str(is_sized).lower(), "symmetric": "true"}
        if "lspace" not in node.attrib:
            node.attrib |= {"lspace": "0em", "rspace": "0em"}
    if style == "normal" and node.tag == "mi":
        node.set("mathvariant", style)
    elif style:
        node.text = "".join(_styled(letter, style) for letter in text)
    return node


def in_bold(node: Element) -> Element:
    """As \\boldsymbol does, each letter keeps its own style too."""
    for token in (one for one in node.iter() if one.tag in ("mi", "mn", "mo", "mtext")):
        if token.tag == "mtext":
            token.set("mathvariant", "bold")
        elif token.get("class") != "name":
            is_upright = token.attrib.pop("mathvariant", None) == "normal"
            token.text = "".join(_bolder(letter, is_upright) for letter in token.text or "")
    return node


def _bolder(letter: str, is_upright: bool) -> str:
    name = unicodedata.name(letter, "").replace("BLACK-LETTER", "FRAKTUR")
    for style in ("script", "fraktur", "sans-serif"):
        if style.upper() in name:
            both = "sans-serif-bold" if style == "sans-serif" else f"bold-{style}"
            return _styled(unicodedata.normalize("NFKC", letter), both)
    return _styled(letter, "bold" if is_upright else "bold-italic")


def _styled(letter: str, style: str) -> str:
    """Browsers know bold and script letters only as characters of their own."""
    name = re.sub(r"LATIN |GREEK |LETTER |LUNATE ", "", unicodedata.name(letter, ""))
    wanted = style.upper().replace("BOLD-", "BOLD ").replace("SERIF-", "SERIF ")
    names = [f"MATHEMATICAL {wanted} {name}", f"{_ALPHABETS.get(style)} {name}"]
    if "BOLD" in wanted:  # Digits have no italics.
        names.append(f"MATHEMATICAL BOLD {name}")
    for candidate in names:
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            pass
    return letter


def _with_negations(row: list[Element]) -> list[Element]:
    """latex2mathml writes \\not as a stroke of its own."""
    mended_row: list[Element] = []
    for node in row:
        if mended_row and "".join(mended_row[-1].itertext()) == "⧸":
            if len(node) or not node.text:
                raise FormulaError("\\not must stand before a single sign")
            node.text = unicodedata.normalize("NFC", f"{node.text}\u0338")
            mended_row.pop()
        mended_row.append(node)
    return mended_row


def _with_numbers_joined(row: list[Element]) -> list[Element]:
    def is_digit(pair: tuple[int, Element]) -> bool:
        at, node = pair
        following = next((one for one in row[at + 1 : at + 2]), node)
        first = next(iter(following), following) if following.tag in _WITH_LIMITS else following
        return node.tag == "mn" or (node.text == "." and first.tag == "mn")

    joined_row = []
    for are_digits, pairs in groupby(enumerate(row), is_digit):
        nodes = [node for _, node in pairs]
        digits = "".join(node.text or "" for node in nodes)
        joined_row += [element("mn", text=digits)] if are_digits else nodes
    return joined_row


def _spaced(row: list[Element]) -> list[Element]:
    """As LaTeX spaces a leading minus, a colon, and an operator's name."""
    for at, node in enumerate(row):
        before, after = row[at - 1 : at] if at else [], row[at + 1 : at + 2]
        follows_sign = (
            bool(before) and before[0].tag == "mo" and before[0].text not in tuple(")]}|‖⟩⌋⌉!")
        )
        if node.text in tuple("+−±") and follows_sign:
            node.set("form", "prefix")
        if node.text == ":":
            node.attrib |= {"lspace": "0.278em", "rspace": "0.278em"}
            if after and after[0].text == "=":
                node.set("rspace", "0em")
                after[0].set("lspace", "0em")
        name = node[0] if node.tag in (*_WITH_LIMITS, *_WITH_LIMITS.values()) else node
        if name.get("class") != "name":
            continue
        if not before or follows_sign:
            name.set("lspace", "0em")
        if not after or (
            after[0].tag == "mo" and after[0].get("class") != "name" and name.text != "mod"
        ):
            name.set("rspace", "0em")
    return row
