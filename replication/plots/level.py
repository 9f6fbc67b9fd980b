"""Each calibration's size in each case."""

import pandas as pd
from matplotlib.figure import Figure

from ..montecarlo import TOLERABLE
from ..show.style import COLOURS, GREY, MARKERS, banded_rows, legend_below, new_figure
from ..show.text import vector


def sizes(rates: pd.DataFrame, methods: list[str], alpha: float) -> Figure:
    level, cases = 100 * alpha, rates.groupby(["curves", "sizes"], sort=False)
    figure, ((ax,),) = new_figure(height=0.9 + 0.22 * len(cases))
    places = banded_rows(ax, [f"{curves} {vector(label)}" for (curves, label), _ in cases])
    for at, method in enumerate(methods):
        rows = rates[rates["method"] == method]
        heights = places + 0.8 * ((at + 0.5) / len(methods) - 0.5)
        look = {"fmt": MARKERS[at], "color": COLOURS[at], "elinewidth": 0.8, "label": method}
        ax.errorbar(rows["rate"], heights, xerr=2 * rows["error"], **look)
    ax.axvline(level, color="black", lw=0.8)
    ax.axvline(TOLERABLE * level, color=GREY, lw=0.8, ls=":")
    ax.set_xscale("symlog", linthresh=2 * level, linscale=1.2)
    ticks = [tick * level for tick in (0, 0.5, 1, 1.5, 2, 4, 8, 16) if tick * level <= 100]
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.set(xlim=(-0.04 * level, 100), xlabel=f"size (%, logarithmic beyond {2 * level:g})")
    legend_below(figure, ax)
    return figure
