"""Each statistic's size and power."""

import pandas as pd
from matplotlib.figure import Figure

from ..show.style import COLOURS, GREY, MARKERS, banded_rows, legend_below, new_figure, typeset


def rates(frame: pd.DataFrame, alpha: float) -> Figure:
    figure, ((ax,),) = new_figure(height=7)
    places = banded_rows(ax, list(frame["case"].unique()))
    statistics = frame.groupby("statistic", sort=False)
    for at, (name, rows) in enumerate(statistics):
        heights = places + 0.8 * ((at + 0.5) / len(statistics) - 0.5)
        look = {"fmt": MARKERS[(at + at // 6) % 6], "color": COLOURS[at % 6], "elinewidth": 0.7}
        ax.errorbar(rows["rate"], heights, xerr=2 * rows["error"], label=typeset(name), **look)
    ax.axvline(100 * alpha, color=GREY, lw=0.8, ls=":")
    ax.set(xlim=(-1, 101), xlabel="rejections (%)")
    legend_below(figure, ax)
    return figure
