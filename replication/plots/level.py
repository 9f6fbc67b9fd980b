"""Each calibration's size in each case."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..montecarlo import TOLERABLE
from ..show.style import COLOURS, GREY, MARKERS, legend_below, new_figure
from ..show.text import vector


def sizes(rates: pd.DataFrame, methods: list[str], alpha: float) -> Figure:
    level, cases = 100 * alpha, rates.groupby(["curves", "sizes"], sort=False)
    figure, ((ax,),) = new_figure(height=0.9 + 0.25 * len(cases))
    places = np.arange(len(cases))
    for place in places[::2]:
        ax.axhspan(place - 0.5, place + 0.5, color="#f2f2f2", lw=0)
    ax.set_yticks(places, [f"{curves} {vector(label)}" for (curves, label), _ in cases])
    ax.set_ylim(len(cases) - 0.5, -0.5)
    for at, method in enumerate(methods):
        rows = rates[rates["method"] == method]
        heights = places + 0.66 * ((at + 0.5) / len(methods) - 0.5)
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
