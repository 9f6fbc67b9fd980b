"""Tables as LaTeX, and as CSV that is safe to open in a spreadsheet."""

import re
from typing import Any

import pandas as pd

LATEX_TESTS = r"$L^2_{nv}$ & $L^2_{br}$ & $L^2_{rp}$ & $T_{\max}$"
_IN_LATEX = {"%": r"\%", "“": "``", "”": "''", "t₄": "$t_4$", "T_max": r"$T_{\max}$"}


def tabular(rows: list[str], numbers: int, width: float) -> str:
    start = (
        rf"\begin{{tabular*}}{{{width:g}\linewidth}}{{@{{\extracolsep{{\fill}}}}l{'r' * numbers}}}"
    )
    return "\n".join([start, r"\toprule", *rows, r"\bottomrule", r"\end{tabular*}"])


def latex_table(caption: str, blocks: list[str]) -> str:
    for plain, latex in _IN_LATEX.items():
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
