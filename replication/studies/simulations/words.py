"""What one simulation table shows, in words that follow its numbers."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from ecfpaper import Design

from ... import TESTS, Settings, published
from ...montecarlo import root_mean_square, share_error
from ...run import Run
from ...settings.recipes import RECIPES
from ...show.text import with_error
from ...store.cell import label_of
from .frames import beside_print, comparable, rows_of
from .tables import lay_out


def one_cell(settings: Settings, design: Design, rows: dict[str, tuple[Any, int]]) -> pd.DataFrame:
    """Each row's four shares and its draws, with the published ones if Table 3 has this cell."""
    cell = pd.DataFrame(
        [("3", design.rho, label_of(design.sizes), design.omega)], columns=published.CELL
    )
    if len(printed := comparable(settings, cell).merge(published.simulations())):
        rows = rows | {"Published": (printed.loc[0, list(TESTS)] / 100, published.DRAWS)}
    return pd.DataFrame(
        {"Rejections (%)": name, "Data sets": f"{draws:,}"}
        | {
            test: with_error(100 * share, 100 * share_error(share, draws), 1)
            for test, share in zip(TESTS.values(), shares, strict=True)
        }
        for name, (shares, draws) in rows.items()
    )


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
    both = beside_print(settings, rows).dropna(subset="t_max_print")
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


def for_report(run: Run) -> dict[str, Any]:
    simulated, tables = run.frame("simulations"), []
    for name in run.settings["tables"]:
        layout = asdict(lay_out(run.settings, simulated, name))
        findings = describe(run.settings, rows_of(simulated, name))
        number = layout["title"].removeprefix("Table ")
        tables.append(layout | {"name": name, "number": number, "findings": " ".join(findings)})
    return {"tables": tables}
