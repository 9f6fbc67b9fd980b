"""Rejection rates: the tables' power curves, the departures, and the calibrations."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import TESTS
from ..recipes import DEPARTURES
from ..studies import calibration
from .style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    MARKERS,
    ORANGE,
    SKY,
    VERMILION,
    WIDTH,
    legend_below,
    new_figure,
)


def _typeset(label: str) -> str:
    return label.replace("T_max", r"$T_{\max}$")


def power_curves(rows: pd.DataFrame, alpha: float) -> Figure:
    rhos, sizes = list(rows["rho"].unique()), list(rows["sizes"].unique())
    width = max(6, WIDTH / 3 * len(sizes))
    height = 0.5 + 2.1 * len(rhos) + (len(rhos) == 1)
    figure, axes = new_figure(len(rhos), len(sizes), height=height, width=width, sharey=True)
    for ax in axes.flat:
        ax.set_visible(False)
    for (rho, label), block in rows.sort_values("omega").groupby(["rho", "sizes"]):
        ax, used = axes[rhos.index(rho), sizes.index(label)], block["sizes_used"].iloc[0]
        ax.set_visible(True)
        ax.axhline(100 * alpha, color=GREY, lw=0.7, ls=":")
        for (test, name), colour, marker in zip(
            TESTS.items(), (SKY, GREEN, BLUE, VERMILION), "v^so", strict=True
        ):
            dashes = "--" if test in ("l2_naive", "l2_bias_reduced") else "-"
            ax.plot(
                block["omega"],
                block[test],
                dashes,
                color=colour,
                marker=marker,
                label=_typeset(name),
            )
        ax.set(
            title=f"ρ = {rho:g}, n = {used}" + " (fitted)" * (used != label),
            xlabel="ω",
            ylim=(-3, 103),
        )
        ax.locator_params(axis="x", nbins=4)
        if ax.get_subplotspec().is_first_col():
            ax.set_ylabel("rejections (%)")
    legend_below(figure, ax)
    return figure


def departures(frame: pd.DataFrame) -> Figure:
    figure, ((ax,),) = new_figure(height=3.2)
    ax.axvspan(-4, 4, color="#e8e8e8", label="agrees")
    for at, departure in enumerate(DEPARTURES):
        rows = frame[frame["departure"] == departure.name]
        heights = at + np.linspace(-0.22, 0.22, len(rows))
        for column, label, colour, marker in [
            ("z_printed", "as printed", ORANGE, "s"),
            ("z_as_run", "as run", BLUE, "o"),
        ]:
            ax.plot(rows[column], heights, marker, color=colour, ms=5, label=None if at else label)
    ax.set_xscale("symlog", linthresh=4, linscale=0.7)
    ticks = [
        tick
        for tick in (-100, -30, -10, -4, 0, 4, 10, 30, 100)
        if ax.get_xlim()[0] <= tick <= ax.get_xlim()[1]
    ]
    ax.set_xticks(ticks, [str(tick).replace("-", "−") for tick in ticks])
    ax.set_yticks(range(len(DEPARTURES)), [_typeset(departure.name) for departure in DEPARTURES])
    ax.set_xlabel("z against the published number (logarithmic beyond ±4)")
    ax.invert_yaxis()
    legend_below(figure, ax)
    return figure


def calibrations(frame: pd.DataFrame, alpha: float) -> Figure:
    figure, axes = new_figure(2, 2, height=4.8, sharex=True, sharey="row")
    sizes = list(frame["sizes"].unique())
    for column, (scores, name) in enumerate(calibration.SCORES.items()):
        for at, method in enumerate(calibration.METHODS):
            rows = frame[(frame["scores"] == scores) & (frame["method"] == method)]
            places = np.arange(len(sizes)) + 0.14 * (at - 1)
            for ax, part in zip(
                axes[:, column], (rows[rows["omega"] == 0], rows[rows["omega"] != 0]), strict=True
            ):
                ax.errorbar(
                    places,
                    part["rate"],
                    2 * part["error"],
                    fmt=MARKERS[at],
                    color=COLOURS[at],
                    label=method,
                )
        axes[0, column].axhline(100 * alpha, color=GREY, lw=0.7, ls=":")
        axes[0, column].set_title(f"{name} scores")
        axes[1, column].set_xticks(range(len(sizes)), sizes)
        axes[1, column].set_xlabel("group sizes")
    axes[0, 0].set(ylabel="size (%)", ylim=(0, None))
    axes[1, 0].set(ylabel="power (%)", ylim=(0, 100))
    legend_below(figure, axes[0, 0])
    return figure
