"""A table's power curves, and the difference in power in every cell."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import TESTS
from ..montecarlo import TOLERABLE, share_error
from ..show import style
from ..show.style import COLOURS, GREY, MARKERS, WIDTH, legend_below, new_figure, typeset
from ..show.text import groups_of

# The χ² tests' curves would lie on the L² permutation test's, so they get marks only.
_LOOKS = [("v", style.SKY), ("^", style.GREEN), ("s-", style.BLUE), ("o-", style.VERMILION)]
DIFFERENCE = r"$T_{\max}$ minus L² (points)"


def _error(rates: pd.Series, draws: pd.Series) -> pd.Series:
    return 100 * share_error(rates / 100, draws)


def _reject_too_often(rows: pd.DataFrame, alpha: float) -> list[str]:
    null = rows[rows["omega"] == 0]
    rates = null[list(TESTS)].mean() / 100
    slack = 2 * share_error(rates, max(null["replications"].sum(), 1))
    return rates.index[rates - slack > TOLERABLE * alpha].tolist()


def power_curves(rows: pd.DataFrame, alpha: float) -> Figure:
    rhos, sizes = list(rows["rho"].unique()), list(rows["sizes"].unique())
    size = {"height": 1 + 2.5 * len(rhos), "width": max(6, 3 * len(sizes))}
    figure, axes = new_figure(len(rhos), len(sizes), sharey=True, **size)
    invalid = _reject_too_often(rows, alpha)
    for ax in axes.flat:
        ax.set_visible(False)
    for (rho, label), block in rows.sort_values("omega").groupby(["rho", "sizes"]):
        ax, used = axes[rhos.index(rho), sizes.index(label)], block["sizes_used"].iloc[0]
        ax.set_visible(True)
        ax.axhline(100 * alpha, color=GREY, lw=0.7, ls=":")
        nudges = 0.025 * np.ptp(block["omega"]) * np.array([-2, -1, 0, 0])
        for (test, name), (line, colour), nudge in zip(TESTS.items(), _LOOKS, nudges, strict=True):
            look = {"fmt": line, "color": colour, "label": typeset(name), "elinewidth": 0.8}
            if test in invalid:
                look |= {"label": f"{name} (size too large)", "alpha": 0.35}
            errors = 2 * _error(block[test], block["replications"])
            ax.errorbar(block["omega"] + nudge, block[test], errors, **look)
        title = f"ρ = {rho:g}, groups of {groups_of(used)}"
        ax.set(title=title if used == label else f"{title}\n(fitted)", xlabel="ω", ylim=(-3, 103))
        ax.locator_params(axis="x", nbins=4)
        if ax.get_subplotspec().is_first_col():
            ax.set_ylabel("rejections (%)")
    legend_below(figure, ax, columns=2)
    return figure


def largest_error(rows: pd.DataFrame) -> float:
    """Of a difference in power. The tests share their data sets, so this is an upper bound."""
    errors = (_error(rows[test], rows["replications"]) for test in ("t_max", "l2_permutation"))
    return float(np.hypot(*errors).max())


def draw_leads(ax: Any, rows: pd.DataFrame, at: int, label: str, **look: Any) -> None:
    """The power of T_max minus that of the L² permutation test, against the latter."""
    difference = rows["t_max"] - rows["l2_permutation"]
    look = {"color": COLOURS[at % 6], "label": label} | look
    ax.plot(rows["l2_permutation"], difference, MARKERS[at % 6], **look)


def leads(simulated: pd.DataFrame) -> Figure:
    cells = simulated[simulated["omega"] != 0]
    tables, rhos = list(cells["table"].unique()), sorted(cells["rho"].unique())
    figure, (axes,) = new_figure(1, max(len(tables), 1), height=2.6, width=WIDTH, sharey=True)
    for ax, name in zip(axes, tables, strict=False):
        ax.axhline(0, color=GREY, lw=0.7)
        for rho, rows in cells[cells["table"] == name].groupby("rho"):
            draw_leads(ax, rows, rhos.index(rho), f"ρ = {rho:g}")
        ax.set(title=f"Table {name}", xlabel="power of L² permutation (%)", xlim=(0, 102))
    axes[0].set_ylabel(DIFFERENCE)
    legend_below(figure, *axes)
    return figure
