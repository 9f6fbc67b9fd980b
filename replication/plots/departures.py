"""The telling cells' gaps from print."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...published import Z_LIMIT
from ...settings.recipes import DEPARTURES
from ...show.style import BLUE, ORANGE, legend_below, new_figure, typeset


def departures(frame: pd.DataFrame) -> Figure:
    figure, ((ax,),) = new_figure(height=3.2)
    ax.axvspan(-Z_LIMIT, Z_LIMIT, color="#e8e8e8", label="agrees")
    for at, departure in enumerate(DEPARTURES):
        rows = frame[frame["departure"] == departure]
        heights = at + np.linspace(-0.22, 0.22, len(rows))
        undone = "this departure undone" * (not at)
        ax.plot(rows["z_printed"], heights, "s", color=ORANGE, ms=5, label=undone)
        ax.plot(rows["z_as_run"], heights, "o", color=BLUE, ms=5, label="as run" * (not at))
    ax.set_xscale("symlog", linthresh=Z_LIMIT, linscale=0.7)
    low, high = ax.get_xlim()
    ticks = [z for z in (-100, -30, -10, -Z_LIMIT, 0, Z_LIMIT, 10, 30, 100) if low <= z <= high]
    ax.set_xticks(ticks, [str(tick).replace("-", "−") for tick in ticks])
    ax.set_yticks(range(len(DEPARTURES)), [typeset(departure) for departure in DEPARTURES])
    ax.set_xlabel(f"z against the published number (logarithmic beyond ±{Z_LIMIT})")
    ax.invert_yaxis()
    legend_below(figure, ax)
    return figure
