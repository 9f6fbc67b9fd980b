"""How often `compare` says that groups differ, and how often it gives no verdict.

./run python -m benchmarks.verdicts [FILE...]

Each file has a curve in each row and no groups, and may have a column "subject". Its groups are
drawn at random. Without files, the curves are simulated.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ecfpaper import Design, compare, read_curves

REPLICATIONS, RESAMPLES = 1000, 199
DESIGNS = [(5, 5, 5), (10, 10), (10, 25), (25, 25)]

Draw = Callable[[np.random.Generator], dict[str, Any]]


def random_groups(
    rng: np.random.Generator, curves: np.ndarray, owners: np.ndarray, sizes: tuple[int, ...]
) -> dict[str, Any]:
    """Whole subjects go to the groups. Where there are none, each curve is its own."""
    chosen = rng.choice(np.unique(owners), sum(sizes), replace=False)
    rows = [np.flatnonzero(owners == owner) for owner in chosen]
    groups = np.repeat(np.repeat(range(len(sizes)), sizes), [len(own) for own in rows])
    order = np.concatenate(rows)
    subjects = owners[order] if len(order) > len(rows) else None
    return {"curves": curves[order], "groups": groups, "subjects": subjects}


def model(rng: np.random.Generator, sizes: tuple[int, ...], factor: float = 1) -> dict[str, Any]:
    first, second = Design(sizes, rho=0.5, omega=0, points=30).sample(rng)
    return {"curves": np.vstack([first, factor * second]), "groups": np.repeat([0, 1], sizes)}


def autoregression(innovations: np.ndarray, correlation: float) -> np.ndarray:
    series = innovations.copy()
    for day in range(1, len(series)):
        series[day] = correlation * series[day - 1] + np.sqrt(1 - correlation**2) * series[day]
    return series


def days(
    rng: np.random.Generator,
    size: int,
    correlation: float = 0,
    spells: float = 0,
    pool: np.ndarray | None = None,
) -> dict[str, Any]:
    """Before and after, from one series. `spells` is the correlation of its log scale."""
    if pool is None:
        curves = Design((2 * size, 2), rho=0.5, omega=0, points=16).sample(rng)[0]
    else:
        curves = rng.choice(pool, 2 * size)
    curves = autoregression(curves - curves.mean(axis=0), correlation)
    if spells:
        curves *= np.exp(0.5 * autoregression(rng.normal(size=(2 * size, 1)), spells))
    return {"curves": curves, "groups": np.repeat([0, 1], size)}


def series(size: int, pool: np.ndarray | None = None) -> Iterator[tuple[str, Draw]]:
    draw = partial(days, size=size, pool=pool)
    for correlation in (0, 0.3, 0.4, 0.56, 0.8):
        name = f"{size} + {size} days, correlation {correlation}"
        yield name, partial(draw, correlation=correlation)
    for spells in (0.6, 0.8, 0.9):
        yield f"{size} + {size} days, spells {spells}", partial(draw, spells=spells)


def simulated() -> Iterator[tuple[str, Draw]]:
    yield "model (3.1), 20 + 60", partial(model, sizes=(20, 60))
    yield "the same, the second × 1.5", partial(model, sizes=(20, 60), factor=1.5)
    for size in (28, 56, 182):
        yield from series(size)


def real(file: str) -> Iterator[tuple[str, Draw]]:
    subject = "subject" if "subject" in pd.read_csv(file, nrows=0) else False
    curves = read_curves(file, group=False, subject=subject, layout="rows")
    owners = np.arange(len(curves.values)) if curves.subjects is None else curves.subjects
    for sizes in DESIGNS:
        if sum(sizes) <= len(set(owners)):
            groups = partial(random_groups, curves=curves.values, owners=owners, sizes=sizes)
            yield f"{Path(file).stem}, {sizes}", groups
    for size in () if subject else (28, 56):
        for name, draw in series(size, curves.values):
            yield f"{Path(file).stem}, {name}", draw


def main(*files: str) -> None:
    print(f"{'per cent':40} differ  no verdict")
    for name, draw in [case for file in files for case in real(file)] or simulated():
        rng, verdicts = np.random.default_rng(0), []
        for _ in range(REPLICATIONS):
            given = draw(rng)
            result = compare(given.pop("curves"), **given, n_resamples=RESAMPLES, rng=rng)
            verdicts.append(result.differ)
        differ, withheld = (100 * verdicts.count(one) / REPLICATIONS for one in (True, None))
        print(f"{name:40} {differ:6.1f} {withheld:11.1f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
