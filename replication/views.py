"""Results formatted for reading. The notebooks and the report show the same frames."""

from typing import Any

import pandas as pd

from ecfpaper import Curves

from . import TESTS, datasets, published
from .recipes import Departure
from .studies import calibration, real_data, theorem_findings, theorems, verdict


def number(value: float, digits: int) -> str:
    if pd.isna(value):
        return "–"
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")


def with_error(value: float, error: float, digits: int) -> str:
    return number(value, digits) + (f" ± {error:.{digits}f}" if error else "")


def _example(row: Any) -> str:
    return datasets.TITLES[row.data] + f", {row.interval}" * (row.data == "temperature")


def pvalues_beside_print(ours: pd.DataFrame, *data: str) -> pd.DataFrame:
    """Our p-values, with the published ones in brackets."""
    both = ours[ours["data"].isin(data)].merge(
        published.real_data(), on=["data", "interval"], suffixes=("", "_print")
    )
    columns = {
        label: [
            f"{mine:.4f} ({theirs:.4f})" for mine, theirs in both[[test, f"{test}_print"]].values
        ]
        for test, label in TESTS.items()
    }
    return pd.DataFrame({"Data": [_example(row) for row in both.itertuples()]} | columns)


def calibrations_on_data(tests: pd.DataFrame, *data: str, sup_only: bool = False) -> pd.DataFrame:
    rows = tests[tests["data"].isin(data)]
    if sup_only:
        rows = rows[rows["test"].str.startswith("t_max") & (rows["interval"] == "whole")]
    cells: dict[str, dict[str, str]] = {}
    for row in rows.itertuples():
        heading = (
            row.interval.capitalize() if data == ("temperature",) else datasets.TITLES[row.data]
        )
        cells.setdefault(heading, {})[real_data.LABELS[row.test]] = with_error(
            row.pvalue, row.error, 4
        )
    return pd.DataFrame(cells).reset_index(names="Test")


def tally(reproduction: pd.DataFrame) -> pd.DataFrame:
    counted = verdict.tally(reproduction)
    return counted.assign(
        **{name: counted[name].map(lambda z: number(z, 2)) for name in ("RMS z", "Largest |z|")}
    )


def furthest(reproduction: pd.DataFrame, count: int) -> pd.DataFrame:
    """The numbers that stand furthest from print."""
    rows = reproduction.loc[reproduction["z"].abs().nlargest(count).dropna().index]
    return pd.DataFrame(
        {
            "Printed in": row.where,
            "Cell": _example(row)
            if row.unit == "p-value"
            else f"ρ = {row.rho:g}, {row.sizes}, ω = {row.omega:g}",
            "Test": TESTS[row.test],
            "Published": number(row.published, digits := 4 if row.unit == "p-value" else 2),
            "Computed": number(row.computed, digits),
            "z": number(row.z, 2),
            "Verdict": row.verdict,
            "Rests on": row.departures,
        }
        for row in rows.itertuples()
    )


def claims(frame: pd.DataFrame) -> pd.DataFrame:
    headings = ["Claim", "Cells", "Fitted", "For", "Against", "Within error", "In print", "Finding"]
    return frame.set_axis(headings, axis=1)


def departure(frame: pd.DataFrame, which: Departure) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Cell": row.cell,
            "Test": row.test,
            "Published": number(row.published, digits := 4 if row.unit == "p-value" else 2),
            "As printed (z)": f"{number(row.printed, digits)} ({number(row.z_printed, 1)})",
            "As run (z)": f"{number(row.as_run, digits)} ({number(row.z_as_run, 1)})",
            "Draws": f"{row.draws:,}",
        }
        for row in frame[frame["departure"] == which.name].itertuples()
    )


def calibration_study(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Scores": calibration.SCORES[scores],
            "Sizes": sizes,
            "ω": f"{omega:g}",
            "Rate": "power" if omega else "size",
        }
        | {row.method.capitalize(): with_error(row.rate, row.error, 1) for row in rows.itertuples()}
        for (scores, sizes, omega), rows in frame.groupby(["scores", "sizes", "omega"], sort=False)
    )


def null_gaps(gaps: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {"n": f"{size:,}"}
        | {
            theorem_findings.MEASURES[row.measure]: with_error(row.gap, row.error, 3)
            + f" ({row.floor:.3f})" * bool(row.floor)
            for row in rows.itertuples()
        }
        for size, rows in gaps.groupby("size")
    )


def local_power(power: pd.DataFrame) -> pd.DataFrame:
    middle = power[power["signal"] == theorems.MIDDLE_SIGNAL]
    columns = {"n": [f"{size:,}" for size in middle["size"]]}
    for rule, name in [("statistic", "limit's C"), ("bootstrap", "bootstrap's C*")]:
        gaps = theorem_findings.power_gaps(middle, rule)
        columns[f"Power, {name}"] = [number(share, 3) for share in middle[rule]]
        columns[f"Gap, {name}"] = [with_error(row.gap, row.error, 3) for row in gaps.itertuples()]
    return pd.DataFrame(columns)


def power_by_signal(power: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {"δ₁²": signal}
        | {
            f"n = {row.size:,}": with_error(row.bootstrap, row.bootstrap_error, 3)
            for row in rows.itertuples()
        }
        | {"Limit": with_error(rows["limit"].iloc[0], rows["limit_error"].iloc[0], 3)}
        for signal, rows in power.groupby("signal")
    )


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


def pairs(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Group": row.group_1,
            "Against": row.group_2,
            "Statistic": f"{row.statistic:.6g}",
            "p-value": with_error(row.pvalue, row.pvalue_error, 4),
            "Holm-adjusted": number(row.pvalue_holm, 4),
        }
        for row in frame.itertuples()
    )


def group_sizes(curves: Curves) -> pd.DataFrame:
    return (
        pd.Series(curves.groups)
        .value_counts(sort=False)
        .rename_axis("Group")
        .reset_index(name="Curves")
    )


def own_tests(tests: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Test": row.test,
            "Method": row.method.replace("_", "-"),
            "Statistic": f"{row.statistic:.6g}",
            "p-value": with_error(row.pvalue, row.pvalue_error, 4)
            if row.pvalue_error
            else f"{row.pvalue:.3g}",
        }
        for row in tests.itertuples()
    )
