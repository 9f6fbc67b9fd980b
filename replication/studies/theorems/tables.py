"""The theorems' tables at one group size. The draws behind them are too many to keep."""

from typing import Any

import numpy as np
import pandas as pd

from ...montecarlo import share_error
from .draws import UNEQUAL, simulate
from .gaps import bootstrap_gaps, law_gap, statistic_gaps

SIGNALS = (0, 4, 12, 24, 48, 96)
# The signal at which Theorem 3 is tabulated and the inequalities are checked.
MIDDLE_SIGNAL = 12
DATA_SETS = 20
# Draws that need no resampling are cheap, so there are this many times as many.
MORE_STATISTICS, MORE_LIMITS = 5, 25
_GAP = ["measure", "gap", "error", "floor"]
_LEVELS = np.arange(1, 100) / 100


def tabulate(
    size: int, draws: int, resamples: int, points: int, alpha: float, seed: int
) -> dict[str, dict[str, list[Any]]]:
    """Each table's columns."""

    def draw(kind: str, times: int = 1, **arguments: Any) -> Any:
        return simulate(kind, seed, points, draws=times * draws, **arguments)

    limits = {signal: np.sort(draw("limit", MORE_LIMITS, signal=signal)) for signal in SIGNALS}
    limit, critical = limits[0], float(np.quantile(limits[0], 1 - alpha))
    statistic = np.sort(draw("statistic", MORE_STATISTICS, size=size))
    bootstrap = np.sort(draw("bootstrap", size=size, data_sets=DATA_SETS))
    laws = {"limit": limit, "statistic": statistic, "bootstrap": bootstrap}
    null_gaps = [*statistic_gaps(limit, statistic, alpha), *bootstrap_gaps(limit, bootstrap, alpha)]
    # With t₄ scores, whose fourth moment is infinite, no theorem applies.
    heavy = np.sort(draw("statistic", size=size, scores="t4"))

    test: dict[str, Any] = {"size": size, "resamples": resamples, "alpha": alpha}
    powers = {
        one: draw("power", signal=one, with_l2=one == MIDDLE_SIGNAL, **test) for one in SIGNALS
    }
    checked = draw("identities", size=size, signal=MIDDLE_SIGNAL)

    unequal_limit = np.sort(draw("limit", MORE_LIMITS, signal=MIDDLE_SIGNAL, shares=UNEQUAL))
    null, shifted = (
        np.sort(draw("statistic", size=size, signal=signal, shares=UNEQUAL))
        for signal in (0, MIDDLE_SIGNAL)
    )
    ours, theirs = np.mean(shifted > critical), np.mean(unequal_limit > critical)
    error = np.hypot(share_error(ours, len(shifted)), share_error(theirs, len(unequal_limit)))
    unequal_gaps = [
        ("null_law", *law_gap(null, limit)),
        ("local_law", *law_gap(shifted, unequal_limit)),
        ("power", ours - theirs, error, 0),
    ]
    tables = {
        "null_laws": pd.DataFrame(
            {"level": _LEVELS} | {name: np.quantile(law, _LEVELS) for name, law in laws.items()}
        ),
        "null_gaps": pd.DataFrame(null_gaps, columns=_GAP),
        "heavy_gaps": pd.DataFrame(statistic_gaps(limit, heavy, alpha), columns=_GAP),
        "unequal_gaps": pd.DataFrame(unequal_gaps, columns=_GAP),
        "local_power": _local_power(limits, powers, critical, draws),
        "identities": _inequalities(checked, powers[MIDDLE_SIGNAL], draws),
        "ratios": pd.DataFrame({"ratio": checked["ratios"], "gap": checked["gaps"]}),
    }
    return {name: table.to_dict("list") for name, table in tables.items()}


def _local_power(
    limits: dict[int, np.ndarray], powers: dict[int, Any], critical: float, draws: int
) -> pd.DataFrame:
    frame = pd.DataFrame({"signal": SIGNALS})
    frame["limit"] = [np.mean(law > critical) for law in limits.values()]
    frame["statistic"] = [np.mean(np.array(one["maxima"]) > critical) for one in powers.values()]
    frame["bootstrap"] = [one["t_max"] / draws for one in powers.values()]
    for name, count in [("limit", len(limits[0])), ("statistic", draws), ("bootstrap", draws)]:
        frame[f"{name}_error"] = share_error(frame[name], count)
    return frame


def _inequalities(checked: dict[str, Any], passes: dict[str, Any], draws: int) -> pd.DataFrame:
    shares = {name: passes[name] / draws for name in ("t_max", "t_n")}
    row = {"identity_gap": max(checked["gaps"]), "largest_ratio": max(checked["ratios"])}
    row |= {f"{name}_passes": share for name, share in shares.items()}
    row |= {f"{name}_error": share_error(share, draws) for name, share in shares.items()}
    return pd.DataFrame([{"draws": draws, **row}])
