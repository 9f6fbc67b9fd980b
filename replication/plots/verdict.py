"""All the published numbers at a glance."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...published import Z_LIMIT
from ...show.style import BLUE, GREEN, GREY, ORANGE, legend_below, new_figure
from .claims import rests_on_fitted_sizes

_EDGE = 6


def agreement(reproduction: pd.DataFrame) -> Figure:
    figure, ((left, right),) = new_figure(1, 2, height=3.7)
    rows = reproduction.dropna(subset="computed")
    fitted, pvalues = rests_on_fitted_sizes(rows), rows["unit"] == "p-value"
    kinds = [
        (rows[~fitted & ~pvalues], 1, "sizes and powers", BLUE, "o"),
        (rows[fitted], 1, "the same, with fitted group sizes", ORANGE, "s"),
        (rows[pvalues], 100, "p-values", GREEN, "^"),
    ]
    left.plot([0, 100], [0, 100], color=GREY, lw=0.7)
    for part, scale, name, colour, marker in kinds:
        if len(part):
            points = scale * part["published"], scale * part["computed"]
            label = f"{name} ({len(part)})"
            left.plot(*points, marker, color=colour, ms=3, mew=0, alpha=0.8, label=label)
    left.set(xlabel="published (%)", ylabel="computed (%)", title="Computed against published")

    z = [part["z"].dropna().clip(-_EDGE, _EDGE) for part, *_ in kinds]
    bins, line = np.arange(-_EDGE - 0.25, _EDGE + 0.5, 0.5), np.linspace(-_EDGE, _EDGE, 200)
    right.hist(z, bins, stacked=True, color=[kind[3] for kind in kinds])
    normal = np.exp(-(line**2) / 2) / np.sqrt(2 * np.pi)
    right.plot(line, 0.5 * sum(map(len, z)) * normal, color="black")
    for limit in (-Z_LIMIT, Z_LIMIT):
        right.axvline(limit, color=GREY, lw=0.7, ls=":")
    beyond = f" (those beyond ±{_EDGE} at the edge)" * bool((rows["z"].abs() > _EDGE).any())
    right.set(xlabel=f"z{beyond}", ylabel="numbers", title="The gaps against the normal curve")
    legend_below(figure, left)
    return figure
