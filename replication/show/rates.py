"""Tables in the paper's layout, as HTML, CSV and LaTeX."""

from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import pandas as pd

from ... import SCORES, TESTS, Settings
from ...settings.recipes import RECIPES
from ...settings.tables import PAPER_TABLES
from ...show import text as display
from ...show.export import LATEX_TESTS, latex_table, tabular
from .frames import beside_print, rows_of

_HTML_TESTS = [
    *(f"L<sup>2</sup><sub>{name}</sub>" for name in ("nv", "br", "rp")),
    "T<sub>max</sub>",
]


@dataclass(frozen=True)
class Line:
    """One line of a table: for each vector of sizes, ω and four rates, as text."""

    rho: str
    starts_block: bool
    ours: list[list[str]]
    printed: list[list[str]]


@dataclass(frozen=True)
class Layout:
    title: str
    caption: str
    sizes: list[str]
    ran_as: list[str]  # for each column, a note of the sizes used, if they are not its label
    lines: list[Line]


def lay_out(settings: Settings, simulated: pd.DataFrame, table: str) -> Layout:
    rows = beside_print(settings, rows_of(simulated, table))
    sizes, lines = list(rows["sizes"].unique()), []
    for rho, block in rows.groupby("rho", sort=False):
        columns = [block[block["sizes"] == label].to_dict("records") for label in sizes]
        for at, cells in enumerate(zip_longest(*columns)):
            ours = [[_omega(cell), *_rates(cell, "")] for cell in cells]
            printed = [["", *_rates(cell, "_print")] for cell in cells]
            lines.append(Line(f"{rho:g}", at == 0, ours, printed))
    used = rows.groupby("sizes")["sizes_used"].first()
    ran_as = [f", run as {used[label]}" * (used[label] != label) for label in sizes]
    title = f"Table {PAPER_TABLES.get(table, table)}"
    return Layout(title, _caption(settings, rows), sizes, ran_as, lines)


def _omega(cell: dict[str, Any] | None) -> str:
    """Two decimals, as in print, unless it has more."""
    text = f"{cell['omega']:g}" if cell else ""
    return f"{float(text):.2f}" if text and round(float(text), 2) == float(text) else text


def _rates(cell: dict[str, Any] | None, suffix: str) -> list[str]:
    rates = [cell and cell[test + suffix] for test in TESTS]
    return ["" if pd.isna(rate) else f"{rate:.2f}" for rate in rates]


def _caption(settings: Settings, rows: pd.DataFrame) -> str:
    first = rows.iloc[0]
    shifted = first["scheme"] == "shift"
    scheme = "a shifted second basis function" if shifted else "a bump on the first basis function"
    scores = SCORES[first["scores"]]
    text = (
        f"Sizes and powers in per cent at the {100 * settings['alpha']:g}% level, with {scores} "
        f"scores and {scheme}: {first['replications']:,} replications of {first['resamples']:,} "
        f"resamples, under the {RECIPES[settings['recipe']].label} recipe."
    )
    for label, used in rows.query("sizes != sizes_used")[["sizes", "sizes_used"]].values[:1]:
        text += (
            f" The column headed {label} ran with sizes {used}, which were inferred by fitting "
            "the published numbers; other sizes may fit too."
        )
    return text


def _html_cell(ours: str, printed: str, first: bool) -> str:
    beneath = printed and f'<br><span style="color:#2878b0;font-style:italic">{printed}</span>'
    edge = "border-left:1px solid #bbb;" * first
    return f'<td style="{edge}padding:2px 6px;vertical-align:top">{ours}{beneath}</td>'


def _html_row(line: Line) -> str:
    columns = zip(line.ours, line.printed, strict=True)
    cells = (_html_cell(ours[i], theirs[i], i == 0) for ours, theirs in columns for i in range(5))
    rule = "border-top:1px solid #888" * line.starts_block
    return f'<tr style="{rule}"><th>{line.rho * line.starts_block}</th>{"".join(cells)}</tr>'


def show(layout: Layout) -> None:
    """Ours, with the published rate in italics beneath."""
    labels = map("".join, zip(layout.sizes, layout.ran_as, strict=True))
    spans = "".join(f'<th colspan="5" style="text-align:center">n = {one}</th>' for one in labels)
    names = "".join(f"<th>{name}</th>" for name in ["ω", *_HTML_TESTS] * len(layout.sizes))
    rows = "\n".join(map(_html_row, layout.lines))
    has_print = any(rate for line in layout.lines for cell in line.printed for rate in cell)
    beneath = "Beneath each rate, in italics, is the published one." * has_print
    display.say(f"{layout.title}.", layout.caption, beneath)
    head = f"<thead><tr><th></th>{spans}</tr><tr><th>ρ</th>{names}</tr></thead>"
    display.publish(f"<table>{head}<tbody>\n{rows}\n</tbody></table>", as_csv(layout))


def as_csv(layout: Layout) -> str:
    header = ["rho", *(f"{name} ({s})" for s in layout.sizes for name in ["omega", *TESTS])]
    rows = [[line.rho, *(text for cell in line.ours for text in cell)] for line in layout.lines]
    return pd.DataFrame(rows, columns=header).to_csv(index=False, lineterminator="\n")


def as_latex(layout: Layout) -> str:
    """Three vectors of sizes fill a 10 pt article's line, so further ones go beneath."""
    blocks = []
    for start in range(0, len(layout.sizes), 3):
        sizes = layout.sizes[start : start + 3]
        spans = (
            rf"\multicolumn{{5}}{{c}}{{$\mathbf{{n}} = [{s.replace(' ', ', ')}]$}}" for s in sizes
        )
        rows = [
            " & ".join(["", *spans]) + r" \\",
            " & ".join([r"$\rho$", *[rf"$\omega$ & {LATEX_TESTS}"] * len(sizes)]) + r" \\",
        ]
        for line in layout.lines:
            rows += [r"\midrule"] * line.starts_block
            texts = (text for cell in line.ours[start : start + 3] for text in cell)
            rows.append(" & ".join([line.rho * line.starts_block, *texts]) + r" \\")
        blocks.append(tabular(rows, 5 * len(sizes), min(1, 0.4 * len(sizes))))
    return latex_table(layout.caption, blocks)
