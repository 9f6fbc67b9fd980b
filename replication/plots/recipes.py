"""Table 3's headline under both recipes."""

from matplotlib.figure import Figure

from ...show.style import BLUE, GREY, ORANGE, legend_below, new_figure
from .frames import Frames, table3_powers


def reversal(numbers: Frames) -> Figure:
    figure, (axes,) = new_figure(1, 3, height=3.3, sharex=True, sharey=True)
    series = [
        ("published", table3_powers(numbers["as_run"], "published"), "o", "black", "none", 7),
        ("as run", table3_powers(numbers["as_run"]), "o", BLUE, BLUE, 3.5),
        ("as printed", table3_powers(numbers["printed"]), "s", ORANGE, ORANGE, 4.5),
    ]
    for ax, rho in zip(axes, (0.1, 0.3, 0.5), strict=True):
        ax.axline((0, 0), slope=1, color=GREY, lw=0.7)
        for label, powers, marker, edge, face, size in series:
            rows, look = powers[powers["rho"] == rho], {"mec": edge, "mfc": face, "ms": size}
            ax.plot(rows["l2_permutation"], rows["t_max"], marker, label=label, **look)
        ax.set(title=f"ρ = {rho}", xlabel="power of L² permutation (%)", aspect=1)
    axes[0].set(ylabel=r"power of $T_{\max}$ (%)", xlim=(0, 104), ylim=(0, 104))
    legend_below(figure, axes[0])
    return figure
