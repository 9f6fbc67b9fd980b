"""Table 3's headline under each bump and calibration."""

import pandas as pd
from matplotlib.figure import Figure

from ..show.style import GREY, legend_below, new_figure
from .simulations import DIFFERENCE, draw_leads


def leads(bumps: pd.DataFrame) -> Figure:
    cells = bumps[bumps["omega"] > 0]
    figure, (axes,) = new_figure(1, 3, height=3.2, sharex=True, sharey=True)
    for ax, (rho, rows) in zip(axes, cells.groupby("rho"), strict=True):
        ax.axhline(0, color=GREY, lw=0.7)
        for at, ((bump, method), some) in enumerate(rows.groupby(["bump", "method"], sort=False)):
            look = {"mfc": "white"} if method == "bootstrap" else {}
            draw_leads(ax, some, at // 2, f"{bump} bump, {method}", **look)
        ax.set(title=f"ρ = {rho}", xlabel="power of L² permutation (%)")
    axes[0].set_ylabel(DIFFERENCE)
    legend_below(figure, axes[0], columns=2)
    return figure
