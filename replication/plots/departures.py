"""The two bumps, and the z values of the cells that show each departure."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..published import Z_LIMIT
from ..settings.recipes import DEPARTURES
from ..show.style import BLUE, ORANGE, legend_below, new_figure, typeset


def bumps(grid: np.ndarray, wide: np.ndarray, narrow: np.ndarray) -> Figure:
    figure, ((ax,),) = new_figure(height=2.3, width=5.2)
    ax.plot(grid, wide, "--", color=ORANGE, lw=2, label="wide, as printed: variance 1/8")
    ax.plot(grid, narrow, color=BLUE, lw=2, label="narrow: standard deviation 1/8")
    ax.set(xlabel="t", ylabel="height of the bump", xlim=(0, 1), ylim=(0, None))
    ax.legend()
    return figure


def departures(frame: pd.DataFrame) -> Figure:
    figure, ((ax,),) = new_figure(height=3.2)
    ax.axvspan(-Z_LIMIT, Z_LIMIT, color="#e8e8e8", label="agrees")
    for at, departure in enumerate(DEPARTURES):
        rows = frame[frame["departure"] == departure]
        heights = at + np.linspace(-0.22, 0.22, len(rows))
        ax.plot(rows["z_printed"], heights, "s", color=ORANGE, ms=5, label="this departure undone")
        ax.plot(rows["z_as_run"], heights, "o", color=BLUE, ms=5, label="all four departures")
    ax.set_xscale("symlog", linthresh=Z_LIMIT, linscale=0.7)
    low, high = ax.get_xlim()
    ticks = [z for z in (-100, -30, -10, -Z_LIMIT, 0, Z_LIMIT, 10, 30, 100) if low <= z <= high]
    ax.set_xticks(ticks, [str(tick).replace("-", "−") for tick in ticks])
    ax.set_yticks(range(len(DEPARTURES)), [typeset(departure) for departure in DEPARTURES])
    ax.set_xlabel(f"z against the published number (logarithmic beyond ±{Z_LIMIT})")
    ax.invert_yaxis()
    legend_below(figure, ax)
    return figure
