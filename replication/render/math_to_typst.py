"""From MathML to Typst. Every grouping is written out, and every character is an escape."""

import re

from bs4 import Tag

from .macros import FormulaError

_SCRIPTS = {
    "msub": "b",
    "msup": "t",
    "msubsup": "bt",
    "munder": "b",
    "mover": "t",
    "munderover": "bt",
}
_SPANNING = {
    ("mover", "―"): "overline",
    ("munder", "―"): "underline",
    ("mover", "⏞"): "overbrace",
    ("munder", "⏟"): "underbrace",
}
_TEXT_STYLES = {"bold": "bold", "italic": "italic", "sans-serif": "sans", "monospace": "mono"}
_COLOURS = {"black", "blue", "gray", "green", "navy", "olive", "orange", "purple", "red", "teal"}
_NOTHING = '""'


def formula(node: Tag) -> str:
    """What stands between Typst's dollar signs."""
    parts = node.find_all(recursive=False)
    if node.name in ("math", "mrow", "mtd", "mpadded"):
        return _row(node, parts)
    if node.name in _SCRIPTS:
        return _scripts(node, parts)
    if node.name not in _CONVERSIONS:
        raise FormulaError(f"the report cannot typeset its {node.name}")
    return _CONVERSIONS[node.name](node, parts)


def _characters(text: str) -> str:
    return "".join(f"\\u{{{ord(character):x}}}" for character in text)


def _string(text: str) -> str:
    return f'"{_characters(text)}"'


def _all(parts: list[Tag]) -> str:
    return "".join(map(formula, parts)) or _NOTHING


def _row(node: Tag, parts: list[Tag]) -> str:
    if node.name == "mpadded" and node.get("width") in ("0", "0px"):
        return f"#box(width:0pt,${_all(parts)}$)"
    if parts and parts[0].get("form") == "prefix" and parts[-1].get("form") == "postfix":
        inner = [
            f"mid({formula(part)})" if _is_middle(part) else formula(part) for part in parts[1:-1]
        ]
        first, last = (_characters(part.text) for part in (parts[0], parts[-1]))
        first, last = first and f'class("opening",{first})', last and f'class("closing",{last})'
        return f"lr({first}{''.join(inner)}{last})" if first or last else _all(parts[1:-1])
    return _all(parts)


def _is_middle(part: Tag) -> bool:
    return part.name == "mo" and part.get("fence") == "true" and not part.get("minsize")


def _token(node: Tag, _: list[Tag]) -> str:
    if not node.text:
        return _NOTHING
    if "name" in node.get_attribute_list("class"):
        return f"op({_string(node.text)})"
    if size := node.get("minsize"):
        return f"lr({_characters(node.text)},size:#{size})"
    if node.get("mathvariant") == "normal":
        return f"upright({_characters(node.text)})"
    return _characters(node.text)


def _words(node: Tag, _: list[Tag]) -> str:
    words = f"upright({_string(node.text)})"
    if style := _TEXT_STYLES.get(str(node.get("mathvariant"))):
        return f"italic({_string(node.text)})" if style == "italic" else f"{style}({words})"
    return words


def _scripts(node: Tag, parts: list[Tag]) -> str:
    base, scripts = formula(parts[0]), parts[1:]
    if accent := node.get("data-accent"):
        return f"accent({base},{_characters(str(accent))})"
    if scripts[0].name == "mo" and (spanning := _SPANNING.get((node.name, scripts[0].text))):
        return f"{spanning}({base})"
    if scripts[0].name == "mpadded" and parts[0].name == "mstyle":  # \xrightarrow and its like
        base = f"limits(stretch({_characters(parts[0].text)},size:#(100%+0.2em)))"
    elif node.name.startswith("msu"):
        base = f"scripts({base})"
    elif parts[0].get("movablelimits") == "true":
        base = f"limits({base},inline:#false)"
    else:
        base = f"limits({base})"
    places = zip(_SCRIPTS[node.name], scripts, strict=True)
    return f"attach({base},{','.join(f'{place}:{formula(one)}' for place, one in places)})"


def _fraction(node: Tag, parts: list[Tag]) -> str:
    above, below = map(formula, parts)
    if node.get("linethickness") == "0":
        return f"vec(delim:#none,{above},{below})"
    return f"frac({above},{below})"


def _style(node: Tag, parts: list[Tag]) -> str:
    body = _all(parts)
    if colour := node.get("mathcolor"):
        if colour not in _COLOURS:
            raise FormulaError(f"its colour is none of {', '.join(sorted(_COLOURS))}")
        return f"#text(fill:{colour},${body}$)"
    if node.get("mathsize"):
        return f"#text(size:{node['mathsize']},${body}$)"
    if level := {"1": "script", "2": "sscript"}.get(str(node.get("scriptlevel"))):
        return f"{level}({body})"
    if node.get("displaystyle"):
        return f"{'display' if node['displaystyle'] == 'true' else 'inline'}({body})"
    return body


def _enclosed(node: Tag, parts: list[Tag]) -> str:
    if node.get("notation") == "box":
        return f"#box(stroke:0.4pt,inset:(x:2pt),outset:(y:3pt),${_all(parts)}$)"
    if node.get("notation") != "updiagonalstrike":
        raise FormulaError("of the strokes through a formula, only \\cancel is supported")
    return f"cancel({_all(parts)})"


def _table(node: Tag, rows: list[Tag]) -> str:
    is_aligned, is_display = node.get("class") is not None, node.get("displaystyle") == "true"
    lines = []
    for row in rows:
        cells = []
        for column, cell in enumerate(row.find_all(recursive=False)):
            gap = "#h(2em)" if is_aligned and column and column % 2 == 0 else ""
            body = f"display({gap}{formula(cell)})" if is_display else formula(cell)
            # In a matrix, what stands before an alignment point is flush right.
            cells.append(
                {"left": f"&{body}", "right": f"{body}&"}.get(str(cell["columnalign"]), body)
            )
        lines.append(",".join(cells))
    rules, bars = (
        re.sub(r"(\d+) ?", r"\1,", str(node[name])) for name in ("data-rules", "data-bars")
    )
    options = f"delim:#none,augment:#(hline:({rules}),vline:({bars})),"
    options += f"column-gap:#{0 if is_aligned else 1}em,row-gap:#{0.6 if is_display else 0.25}em"
    return f"mat({options},{';'.join(lines)})"


_CONVERSIONS = {
    **dict.fromkeys(["mi", "mn", "mo"], _token),
    "mtext": _words,
    "mspace": lambda node, _: f"#h({node['width']})",
    "mfrac": _fraction,
    "msqrt": lambda _, parts: f"sqrt({_all(parts)})",
    "mroot": lambda _, parts: f"root({formula(parts[1])},{formula(parts[0])})",
    "mphantom": lambda _, parts: f"#hide(${_all(parts)}$)",
    "mstyle": _style,
    "menclose": _enclosed,
    "mtable": _table,
}
