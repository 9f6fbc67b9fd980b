"""A table's power curves."""

import pandas as pd
from matplotlib.figure import Figure

from ... import TESTS
from ...show import style
from ...show.style import GREY, WIDTH, legend_below, new_figure, typeset
from .frames import off_level

_LOOKS = [("v--", style.SKY), ("^--", style.GREEN), ("s-", style.BLUE), ("o-", style.VERMILION)]


def power_curves(rows: pd.DataFrame, alpha: float) -> Figure:
    rhos, sizes = list(rows["rho"].unique()), list(rows["sizes"].unique())
    width = max(6, WIDTH / 3 * len(sizes))
    height = 0.5 + 1.6 * len(rhos) + 1.5 * (len(rhos) == 1)
    figure, axes = new_figure(len(rhos), len(sizes), height=height, width=width, sharey=True)
    invalid = off_level(rows, alpha)[0]
    for ax in axes.flat:
        ax.set_visible(False)
    for (rho, label), block in rows.sort_values("omega").groupby(["rho", "sizes"]):
        ax, used = axes[rhos.index(rho), sizes.index(label)], block["sizes_used"].iloc[0]
        ax.set_visible(True)
        ax.axhline(100 * alpha, color=GREY, lw=0.7, ls=":")
        for (test, name), (line, colour) in zip(TESTS.items(), _LOOKS, strict=True):
            faint = {"label": f"{typeset(name)} (invalid)", "alpha": 0.35}
            look = faint if test in invalid else {"label": typeset(name), "alpha": 1}
            ax.plot(block["omega"], block[test], line, color=colour, **look)
        title = f"ρ = {rho:g}, n = {used}" + " (fitted)" * (used != label)
        ax.set(title=title, xlabel="ω", ylim=(-3, 103))
        ax.locator_params(axis="x", nbins=4)
        if ax.get_subplotspec().is_first_col():
            ax.set_ylabel("rejections (%)")
    legend_below(figure, ax)
    return figure
