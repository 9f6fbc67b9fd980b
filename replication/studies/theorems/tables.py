"""The theorems' results, formatted for reading."""

from collections import defaultdict

import pandas as pd

from ...show.text import number, with_error
from .frames import MIDDLE_SIGNAL, power_gaps

MEASURES = {
    "law": "Law of T_max",
    "critical": "Its critical value",
    "bootstrap_law": "Bootstrap law",
    "bootstrap_critical": "Bootstrap critical value",
    "null_law": "Null law (Theorem 1)",
    "local_law": "Local law (Theorem 3)",
    "power": "Power (Theorem 3)",
}


def by_size(gaps: pd.DataFrame) -> pd.DataFrame:
    table: dict[str, dict[str, str]] = defaultdict(dict)
    for row in gaps.itertuples():
        floor = f" ({row.floor:.3f})" if row.floor else ""
        table[MEASURES[row.measure]][f"{row.size:,}"] = with_error(row.gap, row.error, 3) + floor
    return pd.DataFrame(table).reset_index(names="n")


def local_power(power: pd.DataFrame) -> pd.DataFrame:
    middle = power[power["signal"] == MIDDLE_SIGNAL]
    columns = {"n": [f"{size:,}" for size in middle["size"]]}
    for rule, name in [("statistic", "limit's C"), ("bootstrap", "bootstrap's C*")]:
        gaps = power_gaps(middle, rule)
        columns[f"Power, {name}"] = [number(share, 3) for share in middle[rule]]
        columns[f"Gap, {name}"] = [with_error(row.gap, row.error, 3) for row in gaps.itertuples()]
    return pd.DataFrame(columns)


def power_by_signal(power: pd.DataFrame) -> pd.DataFrame:
    table: dict[int, dict[str, str]] = defaultdict(dict)
    for row in power.itertuples():
        table[row.signal][f"n = {row.size:,}"] = with_error(row.bootstrap, row.bootstrap_error, 3)
    for row in power.itertuples():
        table[row.signal]["Limit"] = with_error(row.limit, row.limit_error, 3)
    return pd.DataFrame(table).T.reset_index(names="δ₁²")


def identities(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "n": f"{row.size:,}",
            "Largest T_n / T_max": number(row.largest_ratio, 3),
            "P(T_max ≥ C*)": with_error(row.t_max_passes, row.t_max_error, 3),
            "P(T_n ≥ C*)": with_error(row.t_n_passes, row.t_n_error, 3),
        }
        for row in frame.itertuples()
    )
