"""Fill numba's cache once, before the jobs that would otherwise all compile at the same time."""

from ecfpaper import Design, compare, l2_test, rejection_rates, sup_test


def warm_tests() -> None:
    samples = Design((20, 20), 0.5, 0, points=64).sample(0)
    for method in ("permutation", "parametric", "robust"):
        sup_test(*samples, method=method, n_resamples=59)
    str(compare(*samples, n_resamples=59))
    for points in (2, 64):  # Of low rank, and of high.
        l2_test(*(one[:, :points] for one in samples), n_resamples=1)


def warm_engine() -> None:
    # Groups of two have tied resamples, which reach the float64 path too.
    for method in ("permutation", "parametric"):
        rejection_rates(Design((2, 2), 0.5, 0, q=3, points=4), 20, rng=0, sup_method=method)


def main(part: str) -> None:
    {"tests": warm_tests, "engine": warm_engine}[part]()
