"""What one simulation table shows, in words that follow its numbers."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from ecfpaper import Design

from ... import TESTS, Settings, published
from ...montecarlo import share_error
from ...run import Run
from ...settings.recipes import RECIPES
from ...show.text import called, capitalised, listed, some_of, span, with_error
from ...store.cell import label_of
from .frames import beside_print, comparable, off_level, rows_of
from .tables import lay_out


def one_cell(settings: Settings, design: Design, rows: dict[str, tuple[Any, int]]) -> pd.DataFrame:
    """Each row's four shares and its draws, with the published ones if Table 3 has this cell."""
    place = ("3", design.rho, label_of(design.sizes), design.omega)
    cell = pd.DataFrame([place], columns=published.CELL)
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
    return [*_sizes(rows, settings["alpha"]), *_powers(rows), *_against_print(settings, rows)]


def _sizes(rows: pd.DataFrame, alpha: float) -> list[str]:
    null, (invalid, cautious) = rows[rows["omega"] == 0], off_level(rows, alpha)
    fair, sentences = [test for test in TESTS if test not in invalid + cautious], []
    its = "is invalid here, so its power means nothing"
    their = "are invalid here, so their power means nothing"
    for tests, one, several in [
        (invalid, its, their),
        (cautious, "is conservative", "are conservative"),
        (fair if len(null) else [], "keeps near the level", "keep near the level"),
    ]:
        if tests:
            sizes = null[tests].to_numpy().ravel()
            mean = f", and {sizes.mean():.1f}% on average" * (len(sizes) > 1)
            said = f"{capitalised(called(tests))} {several if tests[1:] else one}"
            sentences.append(f"{said}: the size is {span(sizes, 1)}%{mean}.")
    return sentences


def _powers(rows: pd.DataFrame) -> list[str]:
    parts: dict[str, list[str]] = {"ahead": [], "level": [], "behind": []}
    for rho, block in rows[rows["omega"] != 0].groupby("rho"):
        lead = (block["t_max"] - block["l2_permutation"]).mean()
        error = 100 * share_error(0.5, block["replications"].sum() / 2)
        side = "level" if abs(lead) <= max(2 * error, 0.5) else "ahead" if lead > 0 else "behind"
        points = f"by {abs(lead):.0f} point{'s' * bool(abs(lead) >= 1.5)} " * (side != "level")
        parts[side].append(f"{points}at ρ = {rho:g}")
    said = [f"{side} {listed(places)}" for side, places in parts.items() if places]
    joined = ", but ".join(filter(None, [", ".join(said[:-1]), *said[-1:]]))
    lead = "In mean power against the L² permutation test, T_max is"
    return [f"{lead} {joined}."] if said else []


def _against_print(settings: Settings, rows: pd.DataFrame) -> list[str]:
    both = beside_print(settings, rows).dropna(subset="t_max_print")
    if both.empty:
        return []
    ours, theirs = (both[[test + end for test in TESTS]].to_numpy() / 100 for end in ("", "_print"))
    z = published.z_score(ours, settings["replications"], theirs)
    agreeing = some_of((abs(z) <= published.Z_LIMIT).sum(), z.size)
    return [f"Under {RECIPES[settings['recipe']]}, {agreeing} rates agree with print."]


def for_report(run: Run) -> dict[str, Any]:
    simulated, tables = run.frame("simulations"), []
    for name in run.settings["tables"]:
        layout = asdict(lay_out(run.settings, simulated, name))
        findings = describe(run.settings, rows_of(simulated, name))
        number = layout["title"].removeprefix("Table ")
        invalid = off_level(rows_of(simulated, name), run.settings["alpha"])[0]
        layout |= {"name": name, "number": number, "has_invalid": bool(invalid)}
        tables.append(layout | {"findings": " ".join(findings)})
    return {"tables": tables}
