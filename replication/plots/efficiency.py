"""The efficiency of T_max against the width of the bump."""

import pandas as pd
from matplotlib.figure import Figure

from ..show.style import COLOURS, GREY, MARKERS, new_figure
from ..studies.efficiency import BUMPS

_BUMP_NAMES = {"bump": "narrow", "printed_bump": "wide, as printed"}


def against_width(rows: pd.DataFrame) -> Figure:
    figure, ((ax,),) = new_figure(height=2.9, width=6.4)
    ax.axhline(1, color="black", lw=0.8)
    for scheme, width in BUMPS.items():
        ax.axvline(width, color=GREY, lw=0.8, ls=":")
        ax.text(width, 1.01, _BUMP_NAMES[scheme], ha="center", transform=ax.get_xaxis_transform())
    for at, (rho, line) in enumerate(rows.groupby("rho")):
        colour, marker = COLOURS[at % len(COLOURS)], MARKERS[at % len(MARKERS)]
        ax.plot(line["width"], line["efficiency"], marker=marker, color=colour, label=f"ρ = {rho}")
    ax.set_xscale("log")
    ax.set_yscale("log")
    ax.minorticks_off()
    ax.set_xticks([1 / 16, 1 / 8, 1 / 4, 1 / 2, 1], ["1/16", "1/8", "1/4", "1/2", "1"])
    ax.set_yticks([0.25, 0.5, 1, 2, 4, 8, 16], ["0.25", "0.5", "1", "2", "4", "8", "16"])
    ax.set(xlabel="width of the bump, σ", ylabel=r"efficiency of $T_{\max}$")
    figure.legend(loc="outside right center")
    return figure
