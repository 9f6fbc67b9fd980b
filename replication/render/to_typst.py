"""From a cell's HTML to Typst. All text goes in as strings, so none of it is taken for markup."""

import re
from base64 import b64decode
from pathlib import Path
from typing import Any

from bs4 import Tag

from .. import ROOT
from ..files import digest, write
from .math_to_typst import formula
from .pictures import SUFFIXES

_INLINE = {
    "i": "emph",
    "em": "emph",
    "b": "strong",
    "strong": "strong",
    "sub": "sub",
    "sup": "super",
    "del": "strike",
}
_FULL_WIDTH = 800  # in pixels, for a figure that fills the line
_MOST_ROWS_ON_A_PAGE = 34  # A longer table has to break across pages.


def string(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text).replace("\n", r"\n") + '"'


def _path(file: Path) -> str:
    return string(f"/{file.relative_to(ROOT).as_posix()}")


class Converter:
    """`labels` are those to which links may refer, and `depth` is that of the notebook's title."""

    def __init__(self, labels: set[str], figures: Path, scratch: Path, depth: int) -> None:
        self._labels, self._depth = labels, depth
        self._figures, self._scratch = figures, scratch

    def content(self, node: Any) -> str:
        return "".join(map(self._convert, node.children))

    def _convert(self, node: Any) -> str:
        if not isinstance(node, Tag):
            text = re.sub(r"[ \t\n]+", " ", node)
            return f"#{string(text)}" if text.strip(" ") else text
        if node.name in _INLINE:
            return f"#{_INLINE[node.name]}[{self.content(node)}]"
        if re.fullmatch(r"h[1-6]", node.name):
            return self._heading(node)
        if node.name in ("ul", "ol"):
            items = "".join(f"[{self.content(one)}]," for one in node("li", recursive=False))
            start = int(str(node.get("start", "1"))) if node.name == "ol" else None
            kind = "list(" if start is None else f"enum(start: {start}, "
            return f"\n\n#{kind}{items})\n\n"
        if "equation" in node.get_attribute_list("class"):
            return self._equation(node)
        if "footnote" in node.get_attribute_list("class"):
            return f"#footnote[{self.content(node)}]"
        return getattr(self, f"_{node.name}", self.content)(node)

    def _p(self, node: Tag) -> str:
        return f"\n\n{self.content(node)}\n\n"

    def _br(self, node: Tag) -> str:
        return "#linebreak()"

    def _code(self, node: Tag) -> str:
        return f"#raw({string(node.text)})"

    def _pre(self, node: Tag) -> str:
        return f"\n\n#raw({string(node.text.rstrip())}, block: true)\n\n"

    def _blockquote(self, node: Tag) -> str:
        return f"\n\n#quote(block: true)[{self.content(node)}]\n\n"

    def _hr(self, node: Tag) -> str:
        return "\n\n#line(length: 100%, stroke: 0.4pt)\n\n"

    def _img(self, node: Tag) -> str:
        width = re.fullmatch(r"(\d+)(%?)(?:px)?", str(node.get("width", "")))
        share = width and min(100, int(width[1]) * (1 if width[2] else 100 / _FULL_WIDTH))
        size = f", width: {share:.0f}%" if share else ""
        return f"#align(center, image({self._saved(node)}{size}))"

    def _saved(self, image: Tag) -> str:
        kind, _, content = str(image["src"]).removeprefix("data:").partition(";base64,")
        write(file := self._scratch / f"{digest(content)}{SUFFIXES[kind]}", b64decode(content))
        return _path(file)

    def _math(self, node: Tag) -> str:
        return f"${formula(node)}$"

    def _var(self, node: Tag) -> str:
        """A statistic's name in computed text, such as T with the subscript max."""
        is_name = re.fullmatch(r"([TF])(max|n)", node.text)
        return f"${is_name[1]}_{is_name[2]}$" if is_name else self.content(node)

    def _equation(self, node: Any) -> str:
        label = node.select_one(".label")
        return f"\n#equation({string(label.text) if label else 'none'}, $ {formula(node.math)} $)\n"

    def _heading(self, node: Tag) -> str:
        level = max(self._depth + int(node.name[1]) - 1, 1)
        # The summary's title is the report's, so that its headings are the first sections.
        kind = "heading" if level == 1 and not self._depth else "subheading"
        return f"\n\n#{kind}(level: {level})[{self.content(node)}]\n\n"

    def _cite(self, node: Tag) -> str:
        return f"#cited({string(str(node['data-cite']))})[{self.content(node)}]"

    def _a(self, node: Tag) -> str:
        address = str(node.get("href", ""))
        if re.match("https?:", address):
            return f"#link({string(address)})[{self.content(node)}]"
        notebook, _, anchor = address.partition("#")
        label = anchor if anchor in self._labels else notebook.removesuffix(".ipynb")
        if label not in self._labels:
            return self.content(node)
        if re.fullmatch(r"(Figure|Table|Section) [RS]?\d[\w.]*", node.text):
            return f"#link(label({string(label)}))[{self.content(node)}]"
        return f"#refer({string(label)})[{self.content(node)}]"

    def _captioned(self, node: Tag, kind: str, body: str, caption: Any, options: str = "") -> str:
        if caption is None:
            return f"\n\n#align(center, {body})\n\n"
        marks = {"name": node.get("id"), "number": node.get("data-number")}
        given = "".join(f", {key}: {string(str(value))}" for key, value in marks.items() if value)
        given += options
        return f"\n\n#captioned({string(kind)}, {body}{given})[{self.content(caption)}]\n\n"

    def _figure(self, node: Any) -> str:
        if node.img is None:
            return self.content(node)
        vector = self._figures / f"{node.get('id')}.pdf"
        width = min(100, round(100 * int(node.img.get("width", 600)) / _FULL_WIDTH))
        file = _path(vector) if vector.exists() else self._saved(node.img)
        return self._captioned(node, "Figure", f"image({file}, width: {width}%)", node.figcaption)

    def _table(self, node: Any) -> str:
        rows = [row(["th", "td"]) for row in node("tr")]
        heads = len(node.thead("tr")) if node.thead else 0
        columns = max(sum(int(cell.get("colspan", 1)) for cell in row) for row in rows)
        cells = ["".join(map(self._table_cell, row)) for row in rows]
        for at, row in enumerate(node("tr")):
            if "block" in row.get_attribute_list("class") and at > heads:
                cells[at] = f"rule,{cells[at]}"
        drawn = f"grid-of({columns}, ({''.join(cells[:heads])}), ({''.join(cells[heads:])}))"
        options = ", breaks: true" if len(rows) > _MOST_ROWS_ON_A_PAGE else ""
        return self._captioned(node, "Table", drawn, node.caption, options)

    def _table_cell(self, cell: Any) -> str:
        side = re.search(r"text-align: ?(left|right|center)", cell.get("style", ""))
        spans = "".join(f"{key}: {int(cell.get(key, 1))}, " for key in ("colspan", "rowspan"))
        return f"table.cell({spans}align: {side[1] if side else 'left'})[{self.content(cell)}],"
