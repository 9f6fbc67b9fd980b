"""Pictures of the theorems."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...show.style import BLUE, COLOURS, GREY, MARKERS, VERMILION, legend_below, new_figure
from .draws import shifts
from .frames import DATA_SETS, MIDDLE_SIGNAL, power_gaps


def _by_size(frame: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
    for at, (size, rows) in enumerate(frame.groupby("size")):
        yield rows, {"color": COLOURS[at % 6], "marker": MARKERS[at % 6], "label": f"n = {size:,}"}


def _size_axis(ax: Any, frame: pd.DataFrame) -> None:
    sizes = sorted(frame["size"].unique())
    ax.set(xscale="log", xlabel="curves in each group, n")
    ax.set_xticks(sizes, [f"{size:,}" for size in sizes])
    ax.minorticks_off()


def null_laws(laws: pd.DataFrame, gaps: pd.DataFrame) -> Figure:
    figure, (top, bottom) = new_figure(2, 2, height=6.0)
    top[1].sharey(top[0])
    for ax, column, title in zip(
        top,
        ("statistic", "bootstrap"),
        (
            r"Theorem 1: law of $T_{\max}$",
            f"Theorem 2: bootstrap law, {DATA_SETS} data sets pooled",
        ),
        strict=True,
    ):
        ax.axline((0, 0), slope=1, color=GREY, lw=0.7)
        for rows, look in _by_size(laws):
            ax.plot(rows["limit"], rows[column], ms=2.5, lw=0.8, **look)
        ax.set(title=title, xlabel="percentiles of the limit (2.15)", ylabel="percentiles")
    top[0].legend()
    for ax, measures, ylabel in [
        (bottom[0], ("law", "bootstrap_law"), "Kolmogorov distance to the limit"),
        (bottom[1], ("critical", "bootstrap_critical"), "relative error of the critical value"),
    ]:
        for measure, label, colour in zip(
            measures, (r"$T_{\max}$", "bootstrap"), ("black", "#CC79A7"), strict=True
        ):
            rows = gaps[gaps["measure"] == measure]
            ax.errorbar(
                rows["size"], rows["gap"], 2 * rows["error"], fmt="o-", color=colour, label=label
            )
            ax.plot(rows["size"], rows["floor"], ":", color=colour, lw=1)
        _size_axis(ax, gaps)
        ax.set_ylabel(ylabel)
        ax.legend()
    return figure


def local_power(power: pd.DataFrame) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=3.4)
    limit = power.groupby("signal")["limit"].first()
    left.plot(np.sqrt(limit.index), limit, color="black", label="limit (2.17)")
    for rows, look in _by_size(power):
        left.errorbar(
            np.sqrt(rows["signal"]), rows["statistic"], 2 * rows["statistic_error"], ls="", **look
        )
    left.set(
        xlabel=r"root of the signal, $\delta_1$",
        ylabel="power",
        title="With the limit's critical value",
        ylim=(0, 1.03),
    )
    left.legend()
    right.axhline(0, color=GREY, lw=0.7)
    for rule, label, colour in [
        ("statistic", "limit's critical value", "black"),
        ("bootstrap", "bootstrap's", "#CC79A7"),
    ]:
        rows = power_gaps(power[power["signal"] == MIDDLE_SIGNAL], rule)
        right.errorbar(
            rows["size"], rows["gap"], 2 * rows["error"], fmt="o-", color=colour, label=label
        )
    _size_axis(right, power)
    right.set(ylabel="power less the limit's", title=rf"The gap at $\delta_1^2$ = {MIDDLE_SIGNAL}")
    right.legend()
    return figure


def consistency(power: pd.DataFrame) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=3.4, sharey=True)
    for rows, look in _by_size(power):
        raw = [np.ptp(shifts(row.signal)) / np.sqrt(row.size - 1) for row in rows.itertuples()]
        for ax, places in [(left, raw), (right, np.sqrt(rows["signal"]))]:
            ax.errorbar(places, rows["bootstrap"], 2 * rows["bootstrap_error"], **look)
    limit = power.groupby("signal")["limit"].first()
    right.plot(np.sqrt(limit.index), limit, "--", color="black", label="limit (2.17)")
    left.set(
        xlabel=r"gap between the covariances, $\gamma_3 - \gamma_1$",
        ylabel="power of the bootstrap test",
    )
    left.set(title="On the raw scale", ylim=(0, 1.03))
    right.set(xlabel=r"root of the signal, $\delta_1$", title="On the root-n scale")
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
    for name, label, colour in [("t_max", r"$T_{\max}$", VERMILION), ("t_n", "$T_n$", BLUE)]:
        right.errorbar(
            frame["size"],
            frame[f"{name}_passes"],
            2 * frame[f"{name}_error"],
            fmt="o-",
            color=colour,
            label=label,
        )
    _size_axis(right, frame)
    right.set(ylabel="share that reach $C^*$", title="Inequality (2.19)", ylim=(0, 1))
    right.legend()
    return figure
