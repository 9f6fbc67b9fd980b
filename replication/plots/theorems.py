"""Pictures of the theorems."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ..show.style import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    PURPLE,
    VERMILION,
    legend_below,
    new_figure,
    typeset,
)
from ..studies.theorems.draws import shifts
from ..studies.theorems.gaps import power_gaps
from ..studies.theorems.tables import DATA_SETS, MIDDLE_SIGNAL

_LAWS = [("", r"$T_{\max}$", "black"), ("bootstrap_", "bootstrap", PURPLE)]


def _by_size(frame: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
    for at, (size, rows) in enumerate(frame.groupby("size")):
        yield rows, {"color": COLOURS[at % 6], "marker": MARKERS[at % 6], "label": f"n = {size:,}"}


def _trend(ax: Any, rows: pd.DataFrame, value: str, error: str, label: str, colour: str) -> None:
    """A value against the groups' size, with two standard errors each way."""
    look = {"marker": MARKERS[len(ax.containers)], "color": colour, "label": typeset(label)}
    ax.errorbar(rows["size"], rows[value], 2 * rows[error], **look)
    ax.set(xscale="log", xlabel="curves in each group, n")
    ax.set_xticks(rows["size"], [f"{size:,}" for size in rows["size"]])
    ax.minorticks_off()
    ax.legend()


def _limit_curve(ax: Any, power: pd.DataFrame, dashes: str) -> None:
    limit = power.groupby("signal")["limit"].first()
    ax.plot(np.sqrt(limit.index), limit, dashes, color="black", label="limit")
    ax.set(xlabel=r"signal, $\delta_1$", ylim=(0, 1.03))


def null_laws(laws: pd.DataFrame, gaps: pd.DataFrame) -> Figure:
    figure, (top, bottom) = new_figure(2, 2, height=6.0)
    top[1].sharey(top[0])
    for ax, column, title in [
        (top[0], "statistic", r"Theorem 1: distribution of $T_{\max}$"),
        (top[1], "bootstrap", f"Theorem 2: bootstrap, {DATA_SETS} data sets pooled"),
    ]:
        ax.axline((0, 0), slope=1, color=GREY, lw=0.7)
        for rows, look in _by_size(laws):
            ax.plot(rows["limit"], rows[column], ms=2.5, lw=0.8, **look)
        ax.set(title=title, xlabel="percentiles of the limit (2.15)", ylabel="percentiles")
    top[0].legend()
    for ax, measure, ylabel in [
        (bottom[0], "law", "Kolmogorov distance to the limit"),
        (bottom[1], "critical", "relative error of the critical value"),
    ]:
        for prefix, label, colour in _LAWS:
            rows = gaps[gaps["measure"] == prefix + measure]
            _trend(ax, rows, "gap", "error", label, colour)
            ax.plot(rows["size"], rows["floor"], ":", color=colour, lw=1)
        ax.set_ylabel(ylabel)
    return figure


def closing(curves: dict[str, pd.DataFrame]) -> Figure:
    """Distances to the limit against n, on logarithmic scales."""
    figure, ((ax,),) = new_figure(height=2.6, width=7)
    for at, (label, rows) in enumerate(curves.items()):
        _trend(ax, rows, "gap", "error", label, COLOURS[at])
        ax.plot(rows["size"], rows["floor"], ":", color=COLOURS[at], lw=1)
    ax.set(yscale="log", ylabel="Kolmogorov distance")
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.get_legend().remove()
    figure.legend(loc="outside right center")
    return figure


def local_power(power: pd.DataFrame) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=3.4)
    _limit_curve(left, power, "-")
    for rows, look in _by_size(power):
        roots = np.sqrt(rows["signal"])
        left.errorbar(roots, rows["statistic"], 2 * rows["statistic_error"], ls="", **look)
    left.set(ylabel="power", title="With the limit's critical value")
    left.legend()
    right.axhline(0, color=GREY, lw=0.7)
    middle = power[power["signal"] == MIDDLE_SIGNAL]
    _trend(right, power_gaps(middle, "statistic"), "gap", "error", "limit's critical value", "k")
    _trend(right, power_gaps(middle, "bootstrap"), "gap", "error", "bootstrap's", PURPLE)
    right.set(
        ylabel="simulated minus limiting power",
        title=rf"The difference at $\delta_1^2$ = {MIDDLE_SIGNAL}",
    )
    return figure


def consistency(power: pd.DataFrame) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=2.9, sharey=True)
    for rows, look in _by_size(power):
        raw = [np.ptp(shifts(row.signal)) / np.sqrt(row.size - 1) for row in rows.itertuples()]
        for ax, places in [(left, raw), (right, np.sqrt(rows["signal"]))]:
            ax.plot(places, rows["bootstrap"], **look)
    _limit_curve(right, power, "--")
    left.set_xlabel(r"difference of the covariances, $\gamma_3 - \gamma_1$")
    left.set(ylabel="power of the bootstrap test", title="On the raw scale")
    right.set_title("On the root-n scale")
    legend_below(figure, right)
    return figure


def identities(sides: np.ndarray, ratios: pd.DataFrame, frame: pd.DataFrame) -> Figure:
    figure, ((left, middle, right),) = new_figure(1, 3, height=2.8)
    left.axline((0, 0), slope=1, color=GREY, lw=0.7)
    # Rounded, since the last digits differ from one processor to another.
    left.plot(*np.round(sides, 6), "o", ms=2.5, color=BLUE)
    left.set(xlabel="SSB by (2.6)", ylabel="SSB by (2.8)", title="Identity (2.8)")
    middle.hist(ratios["ratio"], bins=np.linspace(0, 1.1, 34), color=BLUE)
    middle.axvline(1, color=VERMILION)
    middle.set(xlabel=r"$T_n / T_{\max}$", ylabel="data sets", title="Inequality (2.18)")
    _trend(right, frame, "t_max_passes", "t_max_error", r"$T_{\max}$", VERMILION)
    _trend(right, frame, "t_n_passes", "t_n_error", "$T_n$", BLUE)
    right.set(ylabel="share that reach $C^*$", title="Inequality (2.19)", ylim=(0, 1))
    return figure
