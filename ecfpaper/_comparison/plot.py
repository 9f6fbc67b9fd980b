"""The figure of a comparison: where the groups differ, and by how much."""

import math
import textwrap

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from .._plot import OUTLINE, draw_band, places_of
from .analysis import Analysis

_MOST_PANELS, _ABREAST = 6, 3


class _ShownOnce(Figure):
    """Jupyter shows a cell's value, and then each figure that pyplot still has open."""

    def _repr_html_(self) -> str | None:
        if "inline" in plt.get_backend():
            plt.close(self)
        return None


def plot_comparison(analysis: Analysis, axis: str) -> Figure:
    bands, grid = analysis.telling_bands[:_MOST_PANELS], analysis.given.grid
    columns = min(len(bands), _ABREAST)
    rows = math.ceil(len(bands) / columns)
    size = 5.6 if columns == 1 else 8, 0.9 + 2.4 * rows
    figure = plt.figure(figsize=size, layout="constrained", FigureClass=_ShownOnce)
    axes = figure.subplots(rows, columns, sharey=True, squeeze=False)
    for ax, band in zip(axes.flat, bands, strict=False):
        label = f"{100 * (1 - analysis.alpha):g}% simultaneous band"
        draw_band(ax, grid, band, label)
        title = "{} over {}".format(*band.groups) + " (no band)" * bool(band.failure)
        ax.set_title(
            textwrap.fill(title, 84 // columns, max_lines=3), parse_math=False, fontsize=10
        )
        ax.set_xlabel(textwrap.fill(axis, 40, max_lines=2), parse_math=False)
        ax.spines[["top", "right"]].set_visible(False)
        shown = analysis.shown_points if band is bands[0] else band.excludes_one
        if analysis.differ and shown.any():
            places, look = places_of(grid)[shown], {"transform": ax.get_xaxis_transform(), "ms": 4}
            ax.plot(places, [0.03] * len(places), "^", c=OUTLINE, label="shown to differ", **look)
    for ax in axes.flat[len(bands) :]:
        ax.remove()
    for ax in axes[:, 0]:
        ax.set_ylabel("ratio of standard deviations")
    if len(bands) < len(analysis.places):
        figure.suptitle(f"The {len(bands)} most telling of {len(analysis.places):,} pairs", size=10)
    entries = {
        one.get_label(): one for ax in axes.flat for one in ax.get_legend_handles_labels()[0]
    }
    look = {"loc": "outside lower center", "ncols": 3, "frameon": False}
    figure.legend(entries.values(), entries.keys(), **look)
    return figure
