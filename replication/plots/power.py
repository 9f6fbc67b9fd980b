"""Power curves for a reader's own model."""

import pandas as pd
from matplotlib.figure import Figure

from ..show.style import GREY, MARKERS, new_figure, typeset


def power_curves(rates: pd.DataFrame, errors: pd.DataFrame, alpha: float, target: float) -> Figure:
    """Both frames have shares, in a row for each effect and a column for each test."""
    figure, ((ax,),) = new_figure(width=6)
    ax.axhline(100 * alpha, color=GREY, lw=0.8, ls=":")
    ax.axhline(100 * target, color=GREY, lw=0.8, ls="--")
    for at, name in enumerate(rates):
        label = typeset(str(name).replace("$", r"\$"))
        look = {"marker": MARKERS[at % len(MARKERS)], "capsize": 3, "label": label}
        ax.errorbar(rates.index, 100 * rates[name], 200 * errors[name], **look)
    ax.set(xlabel="effect", ylabel="rejections (%)", ylim=(0, 102))
    ax.legend()
    return figure
