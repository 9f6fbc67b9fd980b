"""Size and power under each calibration."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import SCORES
from ..show.style import COLOURS, GREY, MARKERS, legend_below, new_figure
from ..studies.calibration import METHODS


def calibrations(frame: pd.DataFrame, alpha: float) -> Figure:
    figure, axes = new_figure(2, 2, height=4.8, sharex=True, sharey="row")
    sizes = list(frame["sizes"].unique())
    for column, (scores, name) in enumerate(SCORES.items()):
        for at, method in enumerate(METHODS):
            rows = frame[(frame["scores"] == scores) & (frame["method"] == method)]
            places = np.arange(len(sizes)) + 0.14 * (at - 1)
            look = {"fmt": MARKERS[at], "color": COLOURS[at], "label": method}
            for ax, cells in zip(axes[:, column], ("omega == 0", "omega != 0"), strict=True):
                part = rows.query(cells)
                ax.errorbar(places, part["rate"], 2 * part["error"], **look)
        axes[0, column].axhline(100 * alpha, color=GREY, lw=0.7, ls=":")
        axes[0, column].set_title(f"{name} scores")
        axes[1, column].set_xticks(range(len(sizes)), [one.replace(" ", ", ") for one in sizes])
        axes[1, column].set_xlabel("sample sizes")
    axes[0, 0].set(ylabel="size (%)", ylim=(0, None))
    axes[1, 0].set(ylabel="power (%)", ylim=(0, 100))
    legend_below(figure, axes[0, 0])
    return figure
