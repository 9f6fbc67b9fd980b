"""All the published numbers at a glance."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..published import Z_LIMIT
from ..show.style import BLUE, GREY, ORANGE, legend_below, new_figure

_EDGE = 6


def _draw_z(ax: Any, reproduction: pd.DataFrame) -> None:
    """The z of each random number against its published value, and the band in which it agrees."""
    rows = reproduction.dropna(subset="z")
    rows = rows.assign(at=np.where(rows["unit"] == "p-value", 100, 1) * rows["published"])
    ax.axhspan(-Z_LIMIT, Z_LIMIT, color="#e8e8e8", lw=0)
    ax.axhline(0, color=GREY, lw=0.7)
    for verdict, marker, colour in [("agrees", "o", BLUE), ("differs", "s", ORANGE)]:
        some = rows[rows["verdict"] == verdict]
        ax.plot(some["at"], some["z"], marker, color=colour, ms=2.8, mew=0, label=verdict)
    ax.set(xlabel="published rate or p-value (%)", xlim=(-1, 101))


def before_and_after(literal: pd.DataFrame, reconstructed: pd.DataFrame) -> Figure:
    figure, (axes,) = new_figure(1, 2, height=2.7, sharey=True)
    titles = ("Following the text", "With the four departures")
    for ax, rows, title in zip(axes, (literal, reconstructed), titles, strict=True):
        _draw_z(ax, rows)
        ax.set_title(f"{title}: {np.sum(rows['verdict'] == 'differs')} differ")
    axes[0].set_yscale("symlog", linthresh=Z_LIMIT, linscale=0.7)
    axes[0].set_ylim(-130, max(15, 1.3 * pd.concat([literal, reconstructed])["z"].max()))
    ticks = [-100, -30, -10, -Z_LIMIT, 0, Z_LIMIT, 10]
    axes[0].set_yticks(ticks, [str(tick).replace("-", "−") for tick in ticks])
    axes[0].set_ylabel("z, replicated minus published")
    axes[1].legend(loc="lower right", markerscale=1.8)
    return figure


def agreement(reproduction: pd.DataFrame) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=3.4)
    _draw_z(left, reproduction)
    left.set_ylabel("z, replicated minus published")

    z = reproduction["z"].dropna().clip(-_EDGE, _EDGE)
    bins, line = np.arange(-_EDGE - 0.25, _EDGE + 0.5, 0.5), np.linspace(-_EDGE, _EDGE, 200)
    right.hist(z, bins, color=BLUE)
    right.plot(line, 0.5 * len(z) * np.exp(-(line**2) / 2) / np.sqrt(2 * np.pi), color="black")
    for limit in (-Z_LIMIT, Z_LIMIT):
        right.axvline(limit, color=GREY, lw=0.7, ls=":")
    right.set(xlabel=f"z (any beyond ±{_EDGE} stand at the edge)", ylabel="published numbers")
    legend_below(figure, left)
    return figure
