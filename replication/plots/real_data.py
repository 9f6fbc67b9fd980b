"""The growth curves, beside the ratio of their standard deviations."""

from matplotlib.figure import Figure

from ecfpaper import Curves, SpreadRatio

from ..show.curves import split
from ..show.style import COLOURS, new_figure


def growth(heights: Curves, band: SpreadRatio) -> Figure:
    figure, (axes,) = new_figure(1, 3, height=2.5, sharex=True)
    axes[1].sharey(axes[0])
    for ax, colour, (name, values) in zip(axes, COLOURS, split(heights).items(), strict=False):
        ax.plot(heights.grid, values.T, color=colour, lw=0.5, alpha=0.7)
        ax.set(title=f"{name} ({len(values)} curves)", xlabel="age (years)", ylabel="height (cm)")
    band.plot(ax=axes[2]).set(xlabel="age (years)", ylabel="ratio of standard deviations")
    axes[2].get_legend().remove()
    return figure
