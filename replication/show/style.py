"""One look for all figures, and files that are the same from run to run."""

import re
import warnings
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from ..files import write
from .text import WARNING, remark

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PURPLE, GREY = "#56B4E9", "#CC79A7", "#555555"
COLOURS = (BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE)
MARKERS = "os^Dvp"
WIDTH = 8.0

# Matplotlib takes a character that its own font lacks from the first of these that has it.
_FONTS = (
    *("DejaVu Sans", "Noto Sans", "Noto Sans CJK JP", "Noto Sans Devanagari", "Noto Sans Thai"),
    *("WenQuanYi Micro Hei", "Droid Sans Fallback", "Arial Unicode MS"),
)
_STYLE: dict[Any, Any] = {
    "font.family": [name for name in _FONTS if name in font_manager.get_font_names()],
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "date.converter": "concise",
    "pdf.fonttype": 42,
}


def use_style() -> None:
    """For the figures that follow, whatever the user's own Matplotlib settings."""
    matplotlib.style.use(["default", _STYLE])


def new_figure(
    rows: int = 1, columns: int = 1, *, height: float = 3.2, width: float = WIDTH, **options: Any
) -> tuple[Figure, Any]:
    """A figure and its rows x columns of axes."""
    use_style()
    figure = Figure((width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def legend_below(figure: Figure, *axes: Any, columns: int = 6) -> None:
    """One legend for these axes, with each label once."""
    entries: dict[str, Any] = {}
    for ax in axes:
        handles, labels = ax.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if entries:
        look: Any = {"loc": "outside lower center", "ncols": min(len(entries), columns)}
        figure.legend(entries.values(), entries.keys(), markerscale=1.4, **look)


def as_png(figure: Figure, dpi: int = 150) -> bytes:
    return _render(figure, format="png", dpi=dpi, metadata={"Software": None})


def save(figure: Figure, stem: Path) -> bytes:
    """Write the PNG and the PDF, and return the first."""
    write(Path(f"{stem}.png"), png := as_png(figure))
    pdf = _render(figure, format="pdf", dpi=200, metadata={"CreationDate": None})
    write(Path(f"{stem}.pdf"), pdf)
    return png


def _render(figure: Figure, **options: Any) -> bytes:
    with warnings.catch_warnings(record=True, action="default") as caught:
        # Lay it out once and for all: savefig would draw it an extra time for each format.
        if layout := figure.get_layout_engine():
            figure.set_dpi(options["dpi"])
            layout.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(content := BytesIO(), **options)
    # Such as a character that no font has. Python would show them with this machine's paths.
    for message in dict.fromkeys(str(one.message) for one in caught if one.category is UserWarning):
        remark(f"{WARNING}in a figure: {message}")
    return content.getvalue()


def typeset(label: str) -> str:
    return re.sub(r"\b([TF])_max\b", r"$\1_{\\max}$", label)
