"""Tables in the paper's layout, as HTML, CSV and LaTeX."""

import re
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import pandas as pd

from . import TESTS, Settings, display, published
from .cells import PAPER_TABLES
from .recipes import RECIPES
from .studies import simulations, verdict

_LATEX_TESTS = r"$L^2_{nv}$ & $L^2_{br}$ & $L^2_{rp}$ & $T_{\max}$"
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
    lines: list[Line]


def title_of(table: str) -> str:
    return f"Table {PAPER_TABLES.get(table, table)}"


def lay_out(settings: Settings, simulated: pd.DataFrame, table: str) -> Layout:
    rows = simulations.rows_of(simulated, table)
    in_print = (
        published.simulations()
        if len(verdict.comparable(settings, rows))
        else published.simulations()[:0]
    )
    rows = rows.merge(in_print, how="left", on=published.CELL, suffixes=("", "_print"))
    sizes, lines = list(rows["sizes"].unique()), []
    for rho, block in rows.groupby("rho", sort=False):
        columns = [block[block["sizes"] == label].to_dict("records") for label in sizes]
        for at, cells in enumerate(zip_longest(*columns)):
            ours = [[f"{cell['omega']:g}" if cell else "", *_rates(cell, "")] for cell in cells]
            printed = [["", *_rates(cell, "_print")] for cell in cells]
            lines.append(Line(f"{rho:g}", at == 0, _aligned(ours), printed))
    return Layout(title_of(table), _caption(settings, rows), sizes, lines)


def _aligned(cells: list[list[str]]) -> list[list[str]]:
    """Give ω two decimals, as in print, unless it has more."""
    return [
        [f"{float(o):.2f}" if o and round(float(o), 2) == float(o) else o, *rest]
        for o, *rest in cells
    ]


def _rates(cell: dict[str, Any] | None, suffix: str) -> list[str]:
    rates = [cell and cell[test + suffix] for test in TESTS]
    return ["" if pd.isna(rate) else f"{rate:.2f}" for rate in rates]


def _caption(settings: Settings, rows: pd.DataFrame) -> str:
    first = rows.iloc[0]
    scores = {"gaussian": "Gaussian", "t4": "t₄"}[first["scores"]]
    scheme = (
        "a shifted second basis function"
        if first["scheme"] == "shift"
        else "a bump on the first basis function"
    )
    text = (
        f"Sizes and powers in per cent at the {100 * settings['alpha']:g}% level, with {scores} "
        f"scores and {scheme}: {first['replications']:,} replications of {first['resamples']:,} "
        f"resamples, under the {RECIPES[settings['recipe']].label} recipe."
    )
    for label, used in rows.loc[
        rows["sizes"] != rows["sizes_used"], ["sizes", "sizes_used"]
    ].values[:1]:
        text += (
            f" The column headed {label} ran with sizes {used}, which were inferred by fitting "
            "the published numbers; other sizes may fit too."
        )
    return text


def show(layout: Layout) -> None:
    """Ours, with the published rate in grey beneath."""

    def cell(ours: str, printed: str, first: bool) -> str:
        beneath = f'<br><span style="color:#777;font-size:85%">{printed}</span>' if printed else ""
        edge = "border-left:1px solid #bbb;" * first
        return f'<td style="{edge}padding:2px 6px;vertical-align:top">{ours}{beneath}</td>'

    spans = "".join(f'<th colspan="5" style="text-align:center">n = {s}</th>' for s in layout.sizes)
    names = "".join(f"<th>{name}</th>" for name in ["ω", *_HTML_TESTS] * len(layout.sizes))
    rows = [
        f'<tr style="{"border-top:1px solid #888" * line.starts_block}">'
        f"<th>{line.rho * line.starts_block}</th>"
        + "".join(
            cell(ours[at], printed[at], at == 0)
            for ours, printed in zip(line.ours, line.printed, strict=True)
            for at in range(5)
        )
        + "</tr>"
        for line in layout.lines
    ]
    has_print = any(rate for line in layout.lines for cell in line.printed for rate in cell)
    display.say(f"{layout.title}.", layout.caption, "Published values are in grey." * has_print)
    head = f"<thead><tr><th></th>{spans}</tr><tr><th>ρ</th>{names}</tr></thead>"
    display.publish(
        f"<table>{head}<tbody>\n" + "\n".join(rows) + "\n</tbody></table>", as_csv(layout)
    )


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
            " & ".join([r"$\rho$", *[rf"$\omega$ & {_LATEX_TESTS}"] * len(sizes)]) + r" \\",
        ]
        for line in layout.lines:
            rows += [r"\midrule"] * line.starts_block
            texts = (text for cell in line.ours[start : start + 3] for text in cell)
            rows.append(" & ".join([line.rho * line.starts_block, *texts]) + r" \\")
        blocks.append(_tabular(rows, 5 * len(sizes), min(1, 0.4 * len(sizes))))
    return _latex_table(layout.caption, blocks)


def table4_files(real_data: pd.DataFrame, settings: Settings) -> dict[str, str]:
    rows = real_data.loc[real_data["data"] == "temperature", ["interval", *TESTS]]
    lines = [
        " & ".join([interval.capitalize(), *(f"{p:.4f}" for p in pvalues)]) + r" \\"
        for interval, *pvalues in rows.itertuples(index=False)
    ]
    caption = (
        f"P-values for the Canadian temperature data, from {settings['real_resamples']:,} "
        f"resamples under the {RECIPES[settings['recipe']].label} recipe."
    )
    head = [rf"$\mathcal{{T}}$ & {_LATEX_TESTS} \\", r"\midrule"]
    return {
        "table4.csv": rows.to_csv(index=False, float_format="%.4f", lineterminator="\n"),
        "table4.tex": _latex_table(caption, [_tabular(head + lines, 4, 0.6)]),
    }


def _tabular(rows: list[str], numbers: int, width: float) -> str:
    start = (
        rf"\begin{{tabular*}}{{{width:g}\linewidth}}{{@{{\extracolsep{{\fill}}}}l{'r' * numbers}}}"
    )
    return "\n".join([start, r"\toprule", *rows, r"\bottomrule", r"\end{tabular*}"])


def _latex_table(caption: str, blocks: list[str]) -> str:
    for plain, latex in {"%": r"\%", "“": "``", "”": "''", "t₄": "$t_4$"}.items():
        caption = caption.replace(plain, latex)
    return "\n".join(
        [
            r"% Needs \usepackage{booktabs}.",
            r"\begin{table}",
            rf"\caption{{{caption}}}",
            r"\centering\scriptsize\setlength{\tabcolsep}{0pt}",
            "\n\\par\\medskip\n".join(blocks),
            "\\end{table}\n",
        ]
    )


def as_safe_csv(frame: pd.DataFrame) -> str:
    """CSV in which no label can be taken for a formula by a spreadsheet."""

    def guard(cell: Any) -> Any:
        risky = isinstance(cell, str) and re.match(r"[=+\-@\t\r]", cell)
        return f"'{cell}" if risky and not re.fullmatch(r"[-+]\d*\.?\d+", cell) else cell

    return frame.map(guard).to_csv(index=False, lineterminator="\n")
