"""Tables in the paper's layout, as HTML, CSV and LaTeX."""

from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import pandas as pd

from .. import SCORES, TESTS, Settings, published
from ..settings.recipes import RECIPES
from .export import LATEX_TESTS, latex_table, tabular
from .text import publish, table_html

# So many vectors of group sizes fill a page's width, and further ones go beneath.
_ABREAST = 3
_SCHEMES = {
    "shift": "a shifted second basis function",
    "bump": "a narrow bump on the first basis function",
    "printed_bump": "a wide bump on the first basis function",
}
_HTML_TESTS = [
    *(f"<i>L</i>²<sub>{name}</sub>" for name in ("nv", "br", "rp")),
    "<var>T<sub>max</sub></var>",
]


@dataclass(frozen=True)
class Line:
    """One line of a table: for each vector of sizes, ω and four rates, as text."""

    rho: str
    starts_block: bool
    ours: list[list[str]]
    theirs: list[list[str]]


@dataclass(frozen=True)
class Layout:
    caption: str  # for LaTeX; a notebook writes its own
    sizes: list[str]
    sizes_used: list[str]
    lines: list[Line]
    run: Settings  # what all the cells ran with


def lay_out(settings: Settings, simulated: pd.DataFrame) -> Layout:
    """Of the rows of one table."""
    rows = published.beside_simulated(settings, simulated)
    sizes, lines = list(rows["sizes"].unique()), []
    for rho, block in rows.groupby("rho", sort=False):
        columns = [block[block["sizes"] == label].to_dict("records") for label in sizes]
        for at, cells in enumerate(zip_longest(*columns)):
            ours = [[_omega(cell), *_rates(cell, "")] for cell in cells]
            theirs = [["", *_rates(cell, "_published")] for cell in cells]
            lines.append(Line(f"{rho:g}", at == 0, ours, theirs))
    used = rows.groupby("sizes")["sizes_used"].first()
    run = rows[["replications", "resamples", "scheme", "scores"]].iloc[0].to_dict()
    run |= {"sup_method": RECIPES[settings["recipe"]].sup_method}
    run |= {key: settings[key] for key in ("alpha", "q", "points")}
    return Layout(_caption(settings, rows), sizes, [used[label] for label in sizes], lines, run)


def _omega(cell: dict[str, Any] | None) -> str:
    """Two decimals, as in the paper, unless it has more."""
    text = f"{cell['omega']:g}" if cell else ""
    return f"{float(text):.2f}" if text and round(float(text), 2) == float(text) else text


def _rates(cell: dict[str, Any] | None, suffix: str) -> list[str]:
    rates = [cell and cell[test + suffix] for test in TESTS]
    return ["" if pd.isna(rate) else f"{rate:.2f}" for rate in rates]


def _caption(settings: Settings, rows: pd.DataFrame) -> str:
    first = rows.iloc[0]
    scheme, recipe = _SCHEMES[first["scheme"]], RECIPES[settings["recipe"]]
    scores = SCORES[first["scores"]]
    text = (
        f"Rejections in per cent at the {100 * settings['alpha']:g}% level, with {scores} "
        f"scores and {scheme}: {first['replications']:,} replications of {first['resamples']:,} "
        f"resamples, under the {recipe.label} recipe, with T_max by {recipe.sup_method}."
    )
    for label, used in rows.query("sizes != sizes_used")[["sizes", "sizes_used"]].values[:1]:
        text += (
            f" Where the paper states sizes {label}, these cells ran with {used}, which were "
            "inferred by fitting the published numbers; other sizes may fit too."
        )
    return text


def _html_row(line: Line, columns: slice) -> str:
    cells = [f'<td style="text-align:right">{line.rho if line.starts_block else ""}</td>']
    for ours, theirs in zip(line.ours[columns], line.theirs[columns], strict=True):
        for at, (rate, published_rate) in enumerate(zip(ours, theirs, strict=True)):
            look = "text-align:right;vertical-align:top;padding:2px 6px"
            if at == 0:
                look += ";border-left:1px solid #bbb"
            if published_rate:
                rate += f"<br><i>{published_rate}</i>"
            cells.append(f'<td style="{look}">{rate}</td>')
    start = ' class="block" style="border-top:1px solid #888"' if line.starts_block else ""
    return f"<tr{start}>{''.join(cells)}</tr>"


def _heading(label: str, used: str) -> str:
    text = f"Groups of {label.replace(' ', ', ')}"
    if used != label:
        text += f" (run as {used.replace(' ', ', ')})"
    return f'<th colspan="5" style="text-align:center">{text}</th>'


def rates_table(layout: Layout, name: str, *, caption: str, number: str) -> None:
    """Show our rates, each with the published one in italics beneath."""
    tables = []
    for start in range(0, len(layout.sizes), _ABREAST):
        columns = slice(start, start + _ABREAST)
        spans = list(map(_heading, layout.sizes[columns], layout.sizes_used[columns]))
        names = ["ρ", *["ω", *_HTML_TESTS] * len(spans)]
        heads = "".join(f'<th style="text-align:right">{one}</th>' for one in names)
        head = f"<tr><th></th>{''.join(spans)}</tr><tr>{heads}</tr>"
        body = "\n".join(_html_row(line, columns) for line in layout.lines)
        tables.append(table_html(head, body, None if start else name, caption, number))
    publish("\n".join(tables), f"Table {number}. {caption}\n{_frame(layout).to_csv(index=False)}")


def _frame(layout: Layout) -> pd.DataFrame:
    header = ["rho", *(f"{name} ({s})" for s in layout.sizes_used for name in ["omega", *TESTS])]
    rows = [[line.rho, *(text for cell in line.ours for text in cell)] for line in layout.lines]
    return pd.DataFrame(rows, columns=header)


def as_csv(layout: Layout) -> str:
    return _frame(layout).assign(**layout.run).to_csv(index=False, lineterminator="\n")


def as_latex(layout: Layout) -> str:
    blocks = []
    for start in range(0, len(layout.sizes), _ABREAST):
        sizes = layout.sizes_used[start : start + _ABREAST]
        spans = (
            rf"\multicolumn{{5}}{{c}}{{$\mathbf{{n}} = [{s.replace(' ', ', ')}]$}}" for s in sizes
        )
        rows = [
            " & ".join(["", *spans]) + r" \\",
            " & ".join([r"$\rho$", *[rf"$\omega$ & {LATEX_TESTS}"] * len(sizes)]) + r" \\",
        ]
        for line in layout.lines:
            if line.starts_block:
                rows.append(r"\midrule")
            texts = (text for cell in line.ours[start : start + _ABREAST] for text in cell)
            rows.append(" & ".join([line.rho if line.starts_block else "", *texts]) + r" \\")
        blocks.append(tabular(rows, 5 * len(sizes), min(1, 0.4 * len(sizes))))
    return latex_table(layout.caption, blocks)
