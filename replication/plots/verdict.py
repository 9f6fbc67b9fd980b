"""All the published numbers at a glance."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..published import Z_LIMIT, gap_error
from ..show.style import BLUE, GREY, ORANGE, legend_below, new_figure

_EDGE = 6


def _draw_gaps(ax: Any, reproduction: pd.DataFrame) -> None:
    """Ours less the published number, in points, with the band in which simulated rates agree."""
    rows = reproduction.dropna(subset="computed")
    unit = np.where(rows["unit"] == "p-value", 100, 1)
    rows = rows.assign(
        at=unit * rows["published"], gap=unit * (rows["computed"] - rows["published"])
    )
    if len(draws := rows.loc[rows["unit"] == "per cent", "draws"]):
        shares = np.linspace(0, 1, 201)
        reach = 100 * Z_LIMIT * gap_error(shares, float(draws.min()), shares)
        ax.fill_between(100 * shares, -reach, reach, color="#e8e8e8", lw=0, label="within chance")
    ax.axhline(0, color=GREY, lw=0.7)
    for verdict, marker, colour in [("agrees", "o", BLUE), ("differs", "s", ORANGE)]:
        some = rows[rows["verdict"] == verdict]
        ax.plot(some["at"], some["gap"], marker, color=colour, ms=2.8, mew=0, label=verdict)
    ax.set(xlabel="published number (%)", xlim=(-1, 101))


def before_and_after(literal: pd.DataFrame, reconstructed: pd.DataFrame) -> Figure:
    figure, (axes,) = new_figure(1, 2, height=3.4, sharey=True)
    titles = ("Following the text", "With the four changes")
    for ax, rows, title in zip(axes, (literal, reconstructed), titles, strict=True):
        _draw_gaps(ax, rows)
        ax.set_title(f"{title}: {np.sum(rows['verdict'] == 'differs')} differ")
    axes[0].set_yscale("symlog", linthresh=3, linscale=1.2)
    ticks = [-100, -30, -10, -3, -2, -1, 0, 1, 2, 3, 10, 30]
    axes[0].set_yticks(ticks, [str(tick).replace("-", "−") for tick in ticks])
    axes[0].set(ylabel="ours less theirs (points)", ylim=(-100, 30))
    legend_below(figure, axes[0])
    return figure


def agreement(reproduction: pd.DataFrame) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=3.4)
    _draw_gaps(left, reproduction)
    left.set(ylabel="ours less theirs (points)", title="The gaps")

    z = reproduction["z"].dropna().clip(-_EDGE, _EDGE)
    bins, line = np.arange(-_EDGE - 0.25, _EDGE + 0.5, 0.5), np.linspace(-_EDGE, _EDGE, 200)
    right.hist(z, bins, color=BLUE)
    right.plot(line, 0.5 * len(z) * np.exp(-(line**2) / 2) / np.sqrt(2 * np.pi), color="black")
    for limit in (-Z_LIMIT, Z_LIMIT):
        right.axvline(limit, color=GREY, lw=0.7, ls=":")
    xlabel = f"z (any beyond ±{_EDGE} stand at the edge)"
    right.set(xlabel=xlabel, ylabel="numbers", title="The gaps in standard errors")
    legend_below(figure, left)
    return figure
