"""What one simulation table shows, in words that follow its numbers."""

import pandas as pd

from .. import TESTS, Settings, published
from ..montecarlo import root_mean_square
from ..recipes import RECIPES
from .verdict import comparable


def describe(settings: Settings, rows: pd.DataFrame) -> list[str]:
    null, alternatives = rows[rows["omega"] == 0], rows[rows["omega"] != 0]
    sentences = []
    if len(null):
        sizes = (
            f"{name} {null[test].min():.1f}–{null[test].max():.1f}%" for test, name in TESTS.items()
        )
        sentences.append(f"The sizes are: {', '.join(sizes)}.")
    if len(alternatives):
        lead = alternatives["t_max"] - alternatives["l2_permutation"]
        leads = (
            f"{gap:+.1f} at ρ = {rho:g}"
            for rho, gap in lead.groupby(alternatives["rho"]).mean().items()
        )
        sentences.append(
            "In points of power, T_max's mean lead over the L² permutation test is "
            f"{', '.join(leads)}.".replace("-", "−")
        )
    both = comparable(settings, rows).merge(
        published.simulations(), on=published.CELL, suffixes=("", "_print")
    )
    if len(both):
        ours, theirs = (
            both[[test + suffix for test in TESTS]].to_numpy() / 100 for suffix in ("", "_print")
        )
        z = published.z_score(ours, settings["replications"], theirs)
        fitted = len(TESTS) * (both["sizes"] != both["sizes_used"]).sum()
        sentences.append(
            f"Under the {RECIPES[settings['recipe']].label} recipe, the gaps from print of these "
            f"{z.size} numbers have a root mean square of {root_mean_square(z):.2f} standard "
            f"errors, and the largest is {abs(z).max():.2f}"
            + (f"; {fitted} of the numbers rest on the fitted sizes." if fitted else ".")
        )
    return sentences
