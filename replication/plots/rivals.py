"""Power as the larger of two groups grows."""

import pandas as pd
from matplotlib.figure import Figure

from ..show.style import COLOURS, GREY, MARKERS, legend_below, new_figure, typeset

_ROBUST = {"T_max": "T_max, robust", "L²": "L², robust", "dispersion": "dispersion, robust"}


def growing(powers: pd.DataFrame, alpha: float) -> Figure:
    figure, (axes,) = new_figure(1, 2, height=2.9, sharex=True, sharey=True)
    quiet, loud = (powers["sizes"].str.split().str[at].astype(int) for at in (0, 1))
    panels = {"less": (quiet <= loud, loud), "more": (quiet >= loud, quiet)}
    for ax, (word, (belongs, larger)) in zip(axes, panels.items(), strict=True):
        for at, (test, rows) in enumerate(powers[belongs].groupby("test", sort=False)):
            look = {"marker": MARKERS[at], "color": COLOURS[at], "ls": "-" if "T" in test else "--"}
            ax.plot(
                larger[rows.index], rows["rate"], label=typeset(_ROBUST.get(test, test)), **look
            )
        ax.axhline(100 * alpha, color=GREY, lw=0.8, ls=":")
        ax.set_xscale("log")
        ax.minorticks_off()
        ax.set_xticks(ticks := sorted(set(larger[belongs])), map(str, ticks))
        ax.set(title=f"The group of 20 varies {word}", xlabel="curves in the other group")
    axes[0].set(ylim=(0, 102), ylabel="power (%)")
    legend_below(figure, axes[0])
    return figure
