"""Random curves, written in each layout with random ordinary quirks."""

import numpy as np
import pandas as pd

GROUP_NAMES = [
    ["control", "treated", "sham"],
    ["WT", "KO", "Het"],
    ["a", "b", "c"],
    ["M", "F", "X"],
]


def random_file(seed, folder):
    """Gives the source, the arguments that describe it, and its values, grid and groups."""
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    def maybe(chance=0.2):
        return rng.random() < chance

    sizes = rng.integers(2, 5, rng.integers(2, 4))
    groups = np.repeat(pick(*GROUP_NAMES)[: len(sizes)], sizes).tolist()
    grid = pick(0, 1, -2, 400) + pick(1, 0.25, 10) * np.arange(rng.integers(3, 9))
    values = pick(np.asarray, np.cumsum)(rng.normal(5, 1, len(groups) * len(grid))).round(2)
    values = values.reshape(len(groups), -1)
    serial = [groups[:at].count(group) + 1 for at, group in enumerate(groups)]
    named = [f"{group}{number}" for group, number in zip(groups, serial, strict=True)]
    ids = pick(named, [f"s{at}" for at in range(len(groups))], list(range(11, 11 + len(groups))))
    times, curves = [f"{time:g}" for time in grid], values.tolist()
    id_name, group_name = pick("id", "Subject"), pick("group", "Condition")
    time_name = pick("time", "nm", "Age")
    options, layout = {}, pick("rows", "columns", "long")
    if layout == "rows":
        prefix = pick("", "", "t_", "X") if grid[0] >= 0 else ""
        rows = [[id_name, group_name, *(prefix + time for time in times)]]
        rows += [[*row[:2], *row[2]] for row in zip(ids, groups, curves, strict=True)]
        if maybe():
            rows = [[*row, "bmi" if at == 0 else 20.5 + at**2] for at, row in enumerate(rows)]
            options["ignore"] = ["bmi"]
        if maybe():
            rows.append(["Mean", "", *values.mean(axis=0).tolist()])
            options["skip"] = "last"
        if maybe():
            rows.insert(1, ["", "", *["mV"] * len(grid)])
    elif layout == "long":
        rows = [[id_name, group_name, time_name, pick("value", "angle")]]
        for name, group, curve in zip(ids, groups, curves, strict=True):
            jitter = pick(0, 1e-13) * np.abs(grid).max()
            rows += [
                [name, group, time + jitter, value]
                for time, value in zip(grid.tolist(), curve, strict=True)
            ]
        if maybe():
            rows.insert(1, ["", "", "s", "deg"])
    else:
        gaps = [group if number == 1 else "" for group, number in zip(groups, serial, strict=True)]
        rows = pick(
            [[time_name, *named]],
            [[time_name, *groups]],
            [[time_name, *named], [group_name, *groups]],
            [["", *gaps], [time_name, *(f"rep{number}" for number in serial)]],
            [["", *gaps], [time_name, *(f"s{at}" for at in range(len(groups)))]],
        )
        options |= {"group": "line 1"} if groups[0] == "a" and len(rows) == 1 else {}
        if maybe():
            rows.append([pick("s", ""), *["mV"] * len(groups)])
        rows += [[time, *column] for time, column in zip(times, values.T.tolist(), strict=True)]
        if maybe():
            above = len(rows) - len(grid)
            heads = [["Mean" if row[0] == time_name else ""] for row in rows[:above]]
            means = heads + values.mean(axis=0)[:, None].tolist()
            rows = [row + more for row, more in zip(rows, means, strict=True)]
            options["ignore"] = ["Mean"]
    if (
        maybe(0.1)
        and not options
        and len(rows[0]) == len(rows[1])
        and layout != "columns"
        and rows[1][0]
    ):
        rows, options = rows[1:], {"header": False, "curve": 1, "group": 2}
        options |= {"time": 3, "value": 4} if layout == "long" else {}
        grid = grid if layout == "long" else np.arange(1, len(grid) + 1)
    if maybe():
        rows.insert(0, pick(["Study of 2024"], ["# exported by hand"]))
        options |= {"group": "line 2"} if options.get("group") == "line 1" else {}
    if options.get("skip"):
        options["skip"] = [len(rows)]
    path = folder / pick("curves.csv", "curves.csv", "curves.xlsx")
    if path.suffix == ".xlsx":
        rows = [row + [None] * (max(map(len, rows)) - len(row)) for row in rows]
        pd.DataFrame(rows).to_excel(path, header=False, index=False)
    else:
        separator = pick(",", ";", "\t")
        text = pick("\n", "\r\n").join(separator.join(map(str, row)) for row in rows)
        text = text.replace(".", ",") if separator == ";" and maybe(0.5) else text
        path.write_bytes(text.encode(pick("utf-8", "utf-8-sig", "utf-16")))
    return path, options, (values, grid, groups)


def is_equal(curves, truth):
    values, grid, groups = truth
    return (
        curves.values.tolist() == values.tolist()
        and np.allclose(curves.grid, grid, atol=1e-9)
        and curves.groups.tolist() == groups
    )
