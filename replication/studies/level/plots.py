"""Each calibration's size in each case."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...montecarlo import TOLERABLE
from ...show.style import COLOURS, GREY, MARKERS, legend_below, new_figure
from .words import METHODS, wide


def sizes(frame: pd.DataFrame, alpha: float) -> Figure:
    table, level = wide(frame, "size"), 100 * alpha
    figure, ((ax,),) = new_figure(height=5.6)
    places = np.arange(len(table))
    for place in places[::2]:
        ax.axhspan(place - 0.5, place + 0.5, color="#f2f2f2", lw=0)
    for at, (method, name) in enumerate(METHODS.items()):
        heights = places + 0.15 * (at - 2)
        ax.plot(table[method], heights, MARKERS[at], color=COLOURS[at], label=name, clip_on=False)
    ax.axvline(level, color="black", lw=0.8)
    ax.axvline(TOLERABLE * level, color=GREY, lw=0.8, ls=":")
    ax.set_xscale("symlog", linthresh=2 * level, linscale=1.2)
    ticks = [tick * level for tick in (0, 0.5, 1, 1.5, 2, 4, 8, 16) if tick * level <= 100]
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.set_yticks(places, [f"{curves}, {groups}" for curves, groups in table.index])
    ax.set(xlim=(0, 100), ylim=(len(table) - 0.5, -0.5))
    ax.set_xlabel(f"rejections of a true null hypothesis (%, logarithmic beyond {2 * level:g})")
    legend_below(figure, ax)
    return figure
