"""The results' pictures: the map of adjusted p-values, and the band for a ratio of spreads."""

import math
from typing import Any

import matplotlib.dates as dates
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from ._samples.grid import describe_point, plain_point, positions_of

_BLUE, OUTLINE = "#0072B2", "#D55E00"


def plot_pvalue_map(
    grid: np.ndarray,
    pvalues: np.ndarray,
    step: int,
    location: tuple[Any, Any],
    alpha: float,
    ax: Axes | None,
) -> Axes:
    """`pvalues` are for the grid in order, with `step` points to a cell."""
    if ax is None:
        ax = plt.subplots(figsize=(5.2, 4.6), layout="constrained")[1]
    places = places_of(grid)
    points = [plain_point(point) for point in grid]
    s, t = (places[points.index(point)] for point in location)
    edges = _cell_edges(np.sort(places))
    edges = np.r_[edges[:-1:step], edges[-1]]

    scale = LogNorm(min(pvalues.min(), alpha / 5), 1)
    mesh = ax.pcolormesh(edges, edges, pvalues, norm=scale, cmap="Blues_r", rasterized=True)
    bar = ax.figure.colorbar(mesh, ax=ax, label="adjusted p-value", shrink=0.85)
    bar.ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if pvalues.min() > 1e-3 else (1,)))
    bar.ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    bar.ax.axhline(alpha, color=OUTLINE)

    flagged = pvalues <= alpha
    label = f"p ≤ {alpha:g}" + ("" if flagged.any() else " (nowhere)")
    outline = LineCollection(_borders(flagged, edges), colors=OUTLINE, linewidths=1.4, label=label)
    outline.set_clip_on(False)
    outline.set_zorder(3)
    ax.add_collection(outline)
    ax.plot([s, t], [t, s], "o", ms=4, mfc="white", mec="black", clip_on=False, label="largest gap")
    ax.set(xlabel="s", ylabel="t", aspect="equal", xlim=edges[[0, -1]], ylim=edges[[0, -1]])
    ax.grid(False)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, borderaxespad=0.1)
    _mark_grid(ax.xaxis, grid, places, show_offset=True)
    _mark_grid(ax.yaxis, grid, places, show_offset=False)
    return ax


def plot_band(band: Any, ax: Axes | None) -> Axes:
    if ax is None:
        ax = plt.subplots(figsize=(6.4, 3.6), layout="constrained")[1]
    draw_band(ax, band.grid, band, f"{100 * band.confidence_level:g}% band")
    ax.set(xlabel="grid point", ylabel="ratio of standard deviations")
    ax.set_title("{} over {}".format(*band.groups), parse_math=False, wrap=True)
    ax.legend(frameon=False)
    return ax


def draw_band(ax: Axes, grid: np.ndarray, band: Any, label: str) -> None:
    """`band` has a `ratio`, and its `low` and `high` ends."""
    places = places_of(grid)
    order = np.argsort(places)
    along, low, high = places[order], band.low[order], band.high[order]
    if np.isfinite(low).any():
        ax.fill_between(along, low, high, color=_BLUE, alpha=0.2, lw=0, label=label)
    # Neither a band nor a line can be drawn at a point without neighbours.
    has_ratio = np.pad(np.isfinite(band.ratio[order]), 1)
    lone = ~(has_ratio[:-2] | has_ratio[2:])
    ax.vlines(along[lone], low[lone], high[lone], color=_BLUE, alpha=0.2, lw=6)
    ax.plot(along, band.ratio[order], ".-", markevery=list(lone), color=_BLUE, label="ratio")
    ax.axhline(1, color="black", lw=0.8)
    ax.set_yscale("log")
    # The whole grid, even where there is no ratio; and room enough that rounding does not show.
    ax.update_datalim([(along[0], 0.9), (along[-1], 1.2)])
    ax.autoscale_view()
    bottom, top = ax.get_ylim()
    if top / bottom < 1000:
        steps = (1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8, 9) if top / bottom < 4.5 else (1, 2, 5)
        ax.yaxis.set_major_locator(LogLocator(subs=steps))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
    _mark_grid(ax.xaxis, grid, places, show_offset=True)


def places_of(grid: np.ndarray) -> np.ndarray:
    return dates.date2num(grid) if grid.dtype.kind == "M" else positions_of(grid)


def _mark_grid(axis: Any, grid: np.ndarray, places: np.ndarray, show_offset: bool) -> None:
    if grid.dtype.kind == "M":
        axis.set_major_locator(locator := dates.AutoDateLocator(minticks=2, maxticks=5))
        axis.set_major_formatter(dates.ConciseDateFormatter(locator, show_offset=show_offset))
    elif grid.dtype.kind not in "iuf":
        every = slice(None, None, math.ceil(len(grid) / 6))
        names = [describe_point(point) for point in grid[every]]
        axis.set_ticks(places[every], names, parse_math=False)
    else:
        axis.get_major_formatter().set_useOffset(False)


def _cell_edges(places: np.ndarray) -> np.ndarray:
    if len(places) == 1:
        return places[0] + np.array([-0.5, 0.5])
    middles = (places[1:] + places[:-1]) / 2
    return np.r_[2 * places[0] - middles[0], middles, 2 * places[-1] - middles[-1]]


def _borders(flagged: np.ndarray, edges: np.ndarray) -> list[np.ndarray]:
    """The sides between flagged cells and others. A contour would miss single cells."""
    rows, columns = np.nonzero(np.diff(np.pad(flagged, ((0, 0), (1, 1))), axis=1))
    upright = np.stack([edges[columns], edges[rows], edges[columns], edges[rows + 1]], axis=1)
    upright = upright.reshape(-1, 2, 2)
    return [*upright, *upright[..., ::-1]]  # The surface is symmetric.
