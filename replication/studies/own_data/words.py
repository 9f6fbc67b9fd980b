"""The page's tables and sentences."""

from pathlib import Path
from typing import Any

import pandas as pd

from ecfpaper import Curves, SupResult

from ...engine import describe_point
from ...show.text import listed, with_error


def grid_of(curves: Curves) -> str:
    first, last = describe_point(curves.grid[0]), describe_point(curves.grid[-1])
    if len(curves.grid) == 1:
        return f"the one grid point {first}"
    return f"{len(curves.grid):,} grid points from {first} to {last}"


def is_smallest(result: SupResult) -> bool:
    """Whether no resample reached the observed statistic."""
    return result.pvalue < 1.5 / (len(result.null_distribution) + 1)


def what_was_read(data: str | list[str], curves: Curves) -> list[str]:
    files = [f"“{Path(file).name}”" for file in ([data] if isinstance(data, str) else data)]
    return [
        f"The files {listed(files)} give" if files[1:] else f"The file {files[0]} gives",
        f"{len(curves.values):,} curves on {grid_of(curves)},",
        f"with values from {curves.values.min():.6g} to {curves.values.max():.6g}.",
        *curves.notes,
    ]


def group_sizes(curves: Curves) -> pd.DataFrame:
    counts = pd.Series(curves.groups).value_counts(sort=False)
    return counts.rename_axis("Group").reset_index(name="Curves")


def as_frame(results: list[Any]) -> pd.DataFrame:
    columns = ("method", "statistic", "pvalue", "pvalue_error")
    return pd.DataFrame(
        {"test": "supremum" if isinstance(result, SupResult) else "L²"}
        | {column: getattr(result, column) for column in columns}
        for result in results
    ).reindex(columns=["test", *columns])


def tests_table(tests: pd.DataFrame) -> pd.DataFrame:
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
