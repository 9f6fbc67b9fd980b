"""What the numerical tests of the theorems show, in words that follow the numbers."""

from typing import Any

import numpy as np
import pandas as pd

from ... import Settings
from ...run import Run
from ...settings import study_replications
from . import tables
from .frames import (
    DATA_SETS,
    MIDDLE_SIGNAL,
    MORE_LIMITS,
    MORE_STATISTICS,
    power_gaps,
    power_resamples,
)


def scale(settings: Settings) -> str:
    draws = study_replications(settings)
    return (
        f"The grid has {settings['study_points']} points and the level is "
        f"{100 * settings['alpha']:g}%. "
        f"Each limit law has {MORE_LIMITS * draws:,} draws and each null law of T_max "
        f"{MORE_STATISTICS * draws:,}. Bootstrap laws have {draws:,} resamples on each of "
        f"{DATA_SETS} "
        f"data sets. Each power has {draws:,} replications, with {power_resamples(settings)} "
        "resamples where the bootstrap decides."
    )


def _trend(subject: str, rows: pd.DataFrame) -> str:
    """How a gap moves from the smallest groups to the largest."""
    first, last = rows.iloc[0], rows.iloc[-1]
    fall, noise = abs(first["gap"]) - abs(last["gap"]), np.hypot(first["error"], last["error"])
    if abs(fall) <= 2 * noise:
        trend = "a change within Monte Carlo error"
    else:
        trend = "a clear fall" if fall > 0 else "a clear rise, against the theorem"
    gone = abs(last["gap"]) - last.get("floor", 0) <= 2 * last["error"]
    start, end = (
        f"{row['gap']:.3f} ± {row['error']:.3f} at n = {row['size']:,.0f}".replace("-", "−")
        for row in (first, last)
    )
    remains = "no more" if gone else "still more"
    trend += f". What remains is {remains} than chance gives."
    return f"{subject} goes from {start} to {end}: {trend}"


def null_findings(gaps: pd.DataFrame) -> list[str]:
    subjects = {
        "law": "The distance from the law of T_max to the limit",
        "critical": "The relative gap in its critical value",
        "bootstrap_law": "The mean distance of the bootstrap law",
        "bootstrap_critical": "The RMS relative error of the bootstrap's critical value",
    }
    return [_trend(said, gaps[gaps["measure"] == measure]) for measure, said in subjects.items()]


def _widest(power: pd.DataFrame, rule: str) -> pd.DataFrame:
    gaps = power_gaps(power, rule)
    return gaps.loc[gaps["gap"].abs().groupby(gaps["size"]).idxmax()]


def local_findings(power: pd.DataFrame) -> list[str]:
    middle = power[power["signal"] == MIDDLE_SIGNAL]
    return [
        f"At δ₁² = {MIDDLE_SIGNAL} the limit (2.17) has a power of {middle['limit'].iloc[0]:.3f}.",
        _trend(
            "With the limit's critical value, the gap in power", power_gaps(middle, "statistic")
        ),
        _trend("With the bootstrap's, it", power_gaps(middle, "bootstrap")),
        "A critical value from finitely many resamples costs a little power at any n.",
        _trend(
            "Over all signals, the widest gap under the limit's critical value",
            _widest(power, "statistic"),
        ),
    ]


def consistency_findings(power: pd.DataFrame) -> list[str]:
    strongest = power[power["signal"] == power["signal"].max()]
    widest = _widest(power, "bootstrap")
    powers = ", ".join(f"{row.bootstrap:.3f} at n = {row.size:,}" for row in strongest.itertuples())
    spreads = ", ".join(f"{abs(row.gap):.3f} ± {row.error:.3f}" for row in widest.itertuples())
    return [
        f"At the strongest signal, δ₁² = {power['signal'].max()}, the bootstrap test's "
        f"power is {powers}.",
        f"On the root-n scale, the widest gaps from each size's curve to the limit's are, in the "
        f"same order, {spreads}.",
    ]


def identity_findings(identities: pd.DataFrame) -> list[str]:
    gap, ratio = identities["identity_gap"].max(), identities["largest_ratio"].max()
    ordered = int((identities["t_max_passes"] >= identities["t_n_passes"]).sum())
    return [
        f"In {identities['draws'].sum():,} data sets the two sides of (2.8) "
        + (
            "never differ by 10⁻¹² of T_max, which is rounding."
            if gap < 1e-12
            else f"differ by up to {gap:.1e} of T_max."
        ),
        f"The largest T_n / T_max is {ratio:.3f}, so (2.18) "
        f"{'holds in every one' if ratio <= 1 else 'fails'}.",
        f"Inequality (2.19) holds at {ordered} of the {len(identities)} sample sizes.",
    ]


def for_report(run: Run) -> dict[str, Any]:
    gaps, power = run.frame("null_gaps"), run.frame("local_power")
    return {
        "theory_scale": scale(run.settings),
        "null_gaps": tables.null_gaps(gaps),
        "null_findings": " ".join(null_findings(gaps)),
        "local_findings": " ".join(local_findings(power)),
        "power_by_signal": tables.power_by_signal(power),
        "consistency_findings": " ".join(consistency_findings(power)),
        "identity_findings": " ".join(identity_findings(run.frame("identities"))),
    }
