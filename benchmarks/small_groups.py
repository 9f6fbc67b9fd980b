"""How often the permutation test rejects a true null, by the size of the smallest group.

    ./run python benchmarks/small_groups.py

The library warns below the size from which T_max stays within 7.5%, at the 5% level.
"""

import pandas as pd

from ecfpaper import Design, rejection_rates

REPLICATIONS = 10_000
SMALLEST = (3, 5, 8, 10, 12, 15, 20, 25, 30)


def main() -> None:
    rows = []
    for scores in ("gaussian", "t4"):
        for groups in (2, 3, 5):
            for size in SMALLEST:
                design = Design((size,) * groups, rho=0.5, omega=0, scores=scores, q=7, points=14)
                rates = rejection_rates(design, REPLICATIONS, rng=size)
                rows += [
                    (test, scores, groups, size, 100 * rates[test])
                    for test in ("t_max", "l2_permutation")
                ]
    table = pd.DataFrame(rows, columns=["test", "scores", "groups", "size", "rate"])
    wide = table.pivot(index=["test", "scores", "groups"], columns="size", values="rate")
    print(wide.round(1).to_string())


if __name__ == "__main__":
    main()
