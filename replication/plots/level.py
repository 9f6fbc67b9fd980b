"""Each calibration's size in each case."""

import pandas as pd
from matplotlib.figure import Figure

from ...montecarlo import TOLERABLE
from ...show.style import COLOURS, GREY, MARKERS, banded_rows, legend_below, new_figure
from .words import METHODS, wide


def sizes(frame: pd.DataFrame, alpha: float) -> Figure:
    table, level = wide(frame, "size"), 100 * alpha
    figure, ((ax,),) = new_figure(height=5.6)
    places = banded_rows(ax, [f"{curves}, {groups}" for curves, groups in table.index])
    for at, (method, name) in enumerate(METHODS.items()):
        heights = places + 0.15 * (at - 2)
        ax.plot(table[method], heights, MARKERS[at], color=COLOURS[at], label=name, clip_on=False)
    ax.axvline(level, color="black", lw=0.8)
    ax.axvline(TOLERABLE * level, color=GREY, lw=0.8, ls=":")
    ax.set_xscale("symlog", linthresh=2 * level, linscale=1.2)
    ticks = [tick * level for tick in (0, 0.5, 1, 1.5, 2, 4, 8, 16) if tick * level <= 100]
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.set_xlim(0, 100)
    ax.set_xlabel(f"rejections of a true null hypothesis (%, logarithmic beyond {2 * level:g})")
    legend_below(figure, ax)
    return figure
