"""Curves, their covariance surfaces, and where those differ."""

import math
import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ecfpaper import Curves, SpreadRatio, SupResult

from .style import BLUE, COLOURS, VERMILION, WIDTH, new_figure

_MOST_CURVES = 200
_MOST_POINTS = 400
MOST_GROUPS = 12


def split(curves: Curves) -> dict[str, np.ndarray]:
    """The groups that are drawn."""
    assert curves.groups is not None
    names = list(dict.fromkeys(curves.groups))[:MOST_GROUPS]
    return {str(name): curves.values[curves.groups == name] for name in names}


def _panels(groups: dict[str, np.ndarray], row_height: float) -> tuple[Figure, list[Any]]:
    columns = 2 if len(groups) in (2, 4) else 3
    rows = math.ceil(len(groups) / columns)
    figure, axes = new_figure(rows, columns, height=row_height * rows, sharex=True, sharey=True)
    for ax in axes.flat[len(groups) :]:
        ax.remove()
    for ax, (name, values) in zip(axes.flat, groups.items(), strict=False):
        title = textwrap.fill(f"{name} ({len(values)} curves)", 28, max_lines=3)
        ax.set_title(title, parse_math=False)
        ax.tick_params(labelbottom=True)
    return figure, list(axes.flat[: len(groups)])


def by_group(curves: Curves, xlabel: str, ylabel: str, height: float = 3.0) -> Figure:
    groups = split(curves)
    figure, axes = _panels(groups, height)
    for at, (ax, values) in enumerate(zip(axes, groups.values(), strict=True)):
        if curves.grid.dtype.kind == "M":
            ax.margins(x=0)  # A tick in the margin would collide with the first date.
        shown = values[:: math.ceil(len(values) / _MOST_CURVES)]
        ax.plot(curves.grid, shown.T, color=COLOURS[at % len(COLOURS)], lw=0.8, alpha=0.7)
        _name_axes(ax, xlabel, ylabel if ax.get_subplotspec().is_first_col() else "")
    return figure


def _name_axes(ax: Any, xlabel: str, ylabel: str) -> None:
    """The names may come from a reader's file, and are then no formulas."""
    ax.set_xlabel(textwrap.fill(xlabel, 40, max_lines=2), parse_math=False)
    ax.set_ylabel(textwrap.fill(ylabel, 40, max_lines=2), parse_math=False)


def deviations(curves: Curves, xlabel: str, ylabel: str) -> Figure:
    """Each group's standard deviation along the grid."""
    figure, ((ax,),) = new_figure(height=3.6)
    lines, names = [], []
    for at, (name, values) in enumerate(split(curves).items()):
        dashes = ("-", "--", ":")[at // len(COLOURS) % 3]
        lines += ax.plot(curves.grid, values.std(axis=0, ddof=1), dashes)
        names.append(textwrap.fill(name, 24, max_lines=2))
    ax.set_ylim(bottom=0)
    _name_axes(ax, xlabel, f"standard deviation of {ylabel}")
    legend = figure.legend(lines, names, loc="outside right center")
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure


def notice(text: str) -> Figure:
    figure, ((ax,),) = new_figure(height=0.6)
    ax.set_axis_off()
    ax.text(0, 0.5, text)
    return figure


def covariance_maps(curves: Curves, axis: str = "") -> Figure:
    groups, every = split(curves), slice(None, None, math.ceil(len(curves.grid) / _MOST_POINTS))
    figure, axes = _panels(groups, 3.4 if len(groups) in (2, 4) else 2.7)
    surfaces = [np.atleast_2d(np.cov(values[:, every].T)) for values in groups.values()]
    top, grid = max(np.abs(surface).max() for surface in surfaces), curves.grid[every]
    for ax, surface in zip(axes, surfaces, strict=True):
        mesh = ax.pcolormesh(
            grid, grid, surface, cmap="RdBu_r", vmin=-top, vmax=top, rasterized=True
        )
        _name_axes(ax, axis or "s", (axis or "t") if ax.get_subplotspec().is_first_col() else "")
        ax.set_box_aspect(1)
    figure.colorbar(mesh, ax=axes, label="covariance", shrink=0.8)
    return figure


def covariance_surfaces(curves: Curves, order: Sequence[str], axis: str, unit: str) -> Figure:
    """The 3-D plots of Figures 2 and 3, on one scale."""
    groups = split(curves)
    figure, axes = new_figure(1, len(order), height=2.8, subplot_kw={"projection": "3d"})
    surfaces = [np.cov(groups[name].T) for name in order]
    low, high = min(0, np.min(surfaces)), np.max(surfaces)
    s, t = np.meshgrid(curves.grid, curves.grid)
    for letter, name, ax, surface in zip("ab", order, axes.flat, surfaces, strict=True):
        ax.plot_surface(
            s, t, surface, cmap="viridis", vmin=low, vmax=high, edgecolor="#00000040", lw=0.2
        )
        ax.set(xlabel=f"s ({axis})", ylabel=f"t ({axis})", zlim=(low, high))
        ax.set_zlabel(f"covariance ({unit})", labelpad=11)
        ax.set_title(f"({letter}) {name} ({len(groups[name])} curves)", y=0.98)
        ax.view_init(elev=24, azim=-125)
        ax.set_box_aspect(None, zoom=0.8)
        ax.tick_params(labelsize=8, pad=0)
        ax.tick_params("z", pad=4)
        ax.locator_params(nbins=5, integer=True)
    return figure


def drawn_by(plot: Callable[..., Any], axis: str, panels: int = 1) -> Figure:
    """The figure of a map that `plot` draws on each of the axes that it is given."""
    figure, (axes,) = new_figure(1, panels, height=3.8, width=WIDTH if panels > 1 else 4.8)
    unit = f" ({axis})" if axis else ""
    for ax in axes:
        _name_axes(plot(ax=ax), f"s{unit}", f"t{unit}")
    return figure


def pvalue_map(result: SupResult, alpha: float, axis: str = "", close_up: int = 0) -> Figure:
    """With `close_up`, a second panel shows that many grid points around the largest gap."""
    figure = drawn_by(partial(result.plot, alpha), axis, 2 if close_up else 1)
    axes = figure.axes
    if close_up:
        s, t = (
            np.clip([at - close_up / 2, at + close_up / 2], *axes[0].get_xlim())
            for at in result.location
        )
        axes[1].set(xlim=s, ylim=t)
        for drawn in [*axes[1].collections, *axes[1].lines]:
            drawn.set_clip_on(True)
    return figure


def bands(ratios: Sequence[SpreadRatio], xlabel: str, ylabel: str = "ratio of spreads") -> Figure:
    columns = min(len(ratios), 3)
    rows = math.ceil(len(ratios) / columns)
    size = {"height": 2.6 * rows, "width": 5.6 if columns == 1 else WIDTH}
    figure, axes = new_figure(rows, columns, sharey=True, **size)
    for ax, ratio in zip_longest(axes.flat, ratios):
        if ratio is None:
            ax.remove()
            continue
        ratio.plot(ax=ax)
        ax.get_legend().remove()
        title = textwrap.fill(ax.get_title(), 84 // columns, max_lines=3)
        ax.set_title(title, parse_math=False, wrap=False)
        _name_axes(ax, xlabel, ylabel if ax.get_subplotspec().is_first_col() else "")
    return figure


def ssb_and_null(result: SupResult, alpha: float) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=2.5, width=7)
    mesh = left.pcolormesh(result.grid, result.grid, result.ssb(), cmap="viridis", rasterized=True)
    figure.colorbar(mesh, ax=left, label="SSB(s, t)")
    left.set(xlabel="s", ylabel="t", box_aspect=1, title="The surface between groups")
    right.hist(result.null_distribution, bins=40, color=BLUE, alpha=0.7)
    right.axvline(result.statistic, color=VERMILION, label="observed")
    right.axvline(result.critical_value(alpha), color="black", ls=":", label="critical value")
    right.set(xlabel=r"$T_{\max}$", ylabel="resamples", title="Its maximum, resampled")
    figure.legend(loc="outside right center")
    return figure
