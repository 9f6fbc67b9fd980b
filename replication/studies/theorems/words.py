"""What the numerical tests of the theorems show, in words that follow the numbers."""

from typing import Any

import numpy as np
import pandas as pd

from ... import Settings
from ...run import Run
from ...settings import study_replications, study_resamples
from ...show.text import listed
from . import tables
from .frames import DATA_SETS, MIDDLE_SIGNAL, MORE_LIMITS, MORE_STATISTICS, power_gaps


def scale(settings: Settings) -> str:
    draws = study_replications(settings)
    return (
        f"The grid has {settings['study_points']} points and the level is "
        f"{100 * settings['alpha']:g}%. "
        f"Each limit law has {MORE_LIMITS * draws:,} draws and each null law of T_max "
        f"{MORE_STATISTICS * draws:,} ({draws:,} with unequal groups). "
        f"Bootstrap laws have {draws:,} resamples on each of {DATA_SETS} "
        f"data sets. Each power has {draws:,} replications, with {study_resamples(settings)} "
        "resamples where the bootstrap decides."
    )


_STATUS = ("not borne out at these sizes", "left open by so few draws", "supported")
# Wider than the usual two, because eight gaps are looked at.
_ERRORS = 3


def _course(rows: pd.DataFrame) -> tuple[int, str]:
    """Whether a gap closes from the smallest groups to the largest, as a _STATUS and in words."""
    first, last = rows.iloc[0], rows.iloc[-1]
    fall, noise = abs(first["gap"]) - abs(last["gap"]), np.hypot(first["error"], last["error"])
    fell = fall > _ERRORS * noise
    gone = abs(last["gap"]) - last.get("floor", 0) <= _ERRORS * last["error"]
    start, end = (f"{abs(row['gap']):.3f} at n = {row['size']:,.0f}" for row in (first, last))
    said = f"falls from {start} to {end}" if fell else f"is {start} and {end}"
    said += ", which chance alone could leave" if gone else ", still more than chance would leave"
    return 2 if fell or (gone and last["error"] < 0.02) else int(gone), said


def _gaps(run: Run) -> dict[int, list[pd.DataFrame]]:
    """For each of the first three theorems, the gaps that it says will close."""
    gaps = dict(tuple(pd.concat(map(run.frame, ["null_gaps", "unequal_gaps"])).groupby("measure")))
    power = power_gaps(run.frame("local_power"), "statistic")
    power = power.loc[power["gap"].abs().groupby(power["size"]).idxmax()]
    return {
        1: [gaps["law"], gaps["null_law"], gaps["critical"]],
        2: [gaps["bootstrap_law"], gaps["bootstrap_critical"]],
        3: [power, gaps["power"], gaps["local_law"]],
    }


def findings(run: Run) -> dict[int, tuple[str, str]]:
    """Each theorem's status, and the sentences that give it with its reasons."""
    reasons = {
        1: "The distance from the law of T_max to its limit {}. With unequal groups it {}.",
        2: "The distance from the bootstrap law to the limit {}. "
        "The relative error of its critical value {}.",
        3: "Over all signals, the widest gap between the power and its limit {}. "
        f"With unequal groups, at δ₁² = {MIDDLE_SIGNAL}, the gap {{}}.",
    }
    found = {}
    for theorem, gaps in _gaps(run).items():
        ranks, courses = zip(*map(_course, gaps), strict=True)
        found[theorem] = _STATUS[min(ranks)], reasons[theorem].format(*courses)
    largest = run.frame("local_power").query("size == size.max()")
    last = largest.iloc[-1]
    close = abs(last["bootstrap"] - 1) <= 0.01 + _ERRORS * last["bootstrap_error"]
    found[4] = (
        _STATUS[0 if not close else 2 if last["bootstrap_error"] < 0.02 else 1],
        f"At the strongest signal, δ₁² = {last['signal']:g}, the bootstrap test has a power of "
        f"{last['bootstrap']:.3f} at n = {last['size']:,.0f}. On the root-n scale, that size's "
        f"curve is within {power_gaps(largest, 'bootstrap')['gap'].abs().max():.2f} of the "
        "limit's.",
    )
    return {at: (status, f"Theorem {at} is {status}. {why}") for at, (status, why) in found.items()}


def headline(run: Run) -> str:
    theorems: dict[str, list[str]] = {}
    for theorem, (status, _) in findings(run).items():
        theorems.setdefault(status, []).append(str(theorem))
    if list(theorems) == ["supported"]:
        return "Simulation supports all four theorems."
    return " ".join(
        f"Theorem{'s' * (len(some) > 1)} {listed(some)} {'are' if some[1:] else 'is'} {status}."
        for status, some in theorems.items()
    )


def identity_findings(identities: pd.DataFrame) -> str:
    gap, ratio = identities["identity_gap"].max(), identities["largest_ratio"].max()
    sides = "by rounding only" if gap < 1e-12 else f"by up to {gap:.1e} of T_max"
    return (
        f"In {identities['draws'].sum():,} data sets the two sides of (2.8) differ {sides}, and "
        f"T_n is never more than {ratio:.0%} of T_max."
    )


def for_report(run: Run) -> dict[str, Any]:
    return {
        "theory_scale": scale(run.settings),
        "theorems": [sentences for _, sentences in findings(run).values()],
        "null_gaps": tables.by_size(run.frame("null_gaps")),
        "unequal_gaps": tables.by_size(run.frame("unequal_gaps")),
        "identity_findings": identity_findings(run.frame("identities")),
    }
