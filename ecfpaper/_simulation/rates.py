"""How often each test rejects, on data sets from any model."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _checks as checks
from .._null.pvalues import exceedance_limit
from .._progress import batches, in_threads
from .._sup import METHODS
from .any_model import Experiment, count_rejections
from .design import Design, loadings

if TYPE_CHECKING:
    from .engine import Batch

ENGINE_METHODS = ("permutation", "bootstrap", "parametric")
MAX_RESAMPLES = 1_000_000


def rejection_rates(
    design: Design | Callable[[np.random.Generator], Any],
    replications: int,
    *,
    n_resamples: int = 500,
    alpha: float = 0.05,
    rng: checks.Seed = None,
    sup_method: str = "permutation",
    tests: Mapping[str, Callable[..., Any]] | None = None,
    workers: int = 1,
    progress: bool = False,
) -> dict[str, float]:
    """The share of simulated data sets on which each test rejects: its size, or its power.

    A test rejects when its p-value is at most `alpha`. All the tests see the same data sets. The
    decisions are those of the plain formulas, though resampling stops once a test cannot reject.

    Parameters
    ----------
    design
        The model: a `Design`, or a function `draw(rng)` that takes all its random numbers from the
        Generator it is given. It returns one array of curves for each group, or `Curves`, whose
        subjects need `tests`. A subclass of `Design` may have its own `sample`.
    replications
        The number of data sets.
    n_resamples
        Resamples per data set.
    alpha
        The level.
    rng
        A seed or a NumPy Generator.
    sup_method
        What calibrates T_max among the paper's four tests: any `method` of `sup_test`.
    tests
        Tests by name, in place of those four. Each is called as
        `test(*samples, n_resamples=..., rng=...)`, and returns a p-value or a result that has one.
        Only `compare`, the library's three tests and a `functools.partial` of one stop early.
    workers
        The number of cores, or -1 for all. It changes no number.
    progress
        Whether to show a progress bar.

    Returns
    -------
    dict
        Shares by the tests' names, which for the paper's are "l2_naive", "l2_bias_reduced",
        "l2_permutation" and "t_max".

    Notes
    -----
    A plain `Design` has a faster engine for the paper's tests, with T_max by permutation,
    "bootstrap" or "parametric". One seed gives the same data sets under these three, and other
    data sets under any other choice.

    Examples
    --------
    >>> rates = rejection_rates(Design((30, 40, 50), 0.1, 0.2, "bump"), 200, rng=1)
    >>> rates["t_max"] > 0.9 > 0.5 > rates["l2_permutation"]
    True
    >>> def brownian(rng):
    ...     return [rng.standard_normal((30, 50)).cumsum(axis=1) * scale for scale in (1, 2)]
    >>> rejection_rates(brownian, 100, rng=1)["t_max"] > 0.8
    True
    """
    draw = design.sample if isinstance(design, Design) else design
    if not callable(draw) or isinstance(draw, type):
        raise ValueError(
            f"design must be a Design, or a function draw(rng), not {type(design).__name__}"
        )
    replications = checks.whole_number("replications", replications, 1)
    n_resamples = checks.whole_number("n_resamples", n_resamples, 1, MAX_RESAMPLES)
    alpha = checks.between_zero_and_one("alpha", alpha)
    checks.one_of("sup_method", sup_method, METHODS)
    if tests is not None:
        _check_tests(tests, sup_method)
    if exceedance_limit(alpha, n_resamples) == 0:
        raise ValueError(
            f"n_resamples={n_resamples} is too few for alpha={alpha}: "
            f"the smallest p-value is 1/{n_resamples + 1}, so no test could reject"
        )
    generator, workers = checks.generator(rng), checks.workers(workers)

    experiment = Experiment(draw, tests, sup_method, n_resamples, alpha)
    is_plain = getattr(draw, "__func__", None) is Design.sample
    if isinstance(design, Design) and is_plain and tests is None and sup_method in ENGINE_METHODS:
        check_memory(design)
        counted = _count_by_engine(design, experiment, replications, generator, workers, progress)
    else:
        counted = count_rejections(experiment, replications, generator, workers, progress)
    counts: Counter[str] = Counter()
    for some in counted:
        counts.update(some)
    return {name: count / replications for name, count in counts.items()}


def _check_tests(tests: Any, sup_method: str) -> None:
    if not (isinstance(tests, Mapping) and tests and all(map(callable, tests.values()))):
        raise ValueError(
            f"tests must be a dict of functions, such as {{'t_max': sup_test}}, not {tests!r}"
        )
    for name, test in tests.items():
        for argument in ("n_resamples", "rng"):
            if argument in getattr(test, "keywords", ()):
                raise ValueError(
                    f"the test {name!r} sets its own {argument}, which would be overridden: "
                    "give it to rejection_rates instead"
                )
    if sup_method != "permutation":
        raise ValueError(
            "sup_method applies to the paper's four tests only. With tests=, give each its own "
            f"method, as in functools.partial(sup_test, method={sup_method!r})"
        )


def _count_by_engine(
    design: Design,
    experiment: Experiment,
    replications: int,
    generator: np.random.Generator,
    workers: int,
    progress: bool,
) -> Iterator[dict[str, int]]:
    """The batches are drawn in order, and threads only decide them."""
    from .engine import Engine  # Late, since it loads numba.

    threads = threading.local()

    def engine() -> Engine:
        if not hasattr(threads, "engine"):  # Each has working arrays of its own.
            threads.engine = Engine(design.sizes, loadings(design), design.scores)
        return threads.engine

    def count(batch: "Batch") -> dict[str, int]:
        test = experiment.n_resamples, experiment.alpha, experiment.sup_method
        return {name: int(rejects.sum()) for name, rejects in engine().decide(batch, *test).items()}

    drawing, size = engine(), batch_size(design, experiment.n_resamples)
    slices = batches(replications, size, progress, "replications")
    drawn = (drawing.draw(some.stop - some.start, generator) for some in slices)
    return in_threads(count, drawn, workers)


def batch_size(design: Design, n_resamples: int) -> int:
    """Enough replications to hide Python's overhead, few enough for the cache and for Ctrl-C."""
    curves = sum(design.sizes)
    values = max(curves, len(design.sizes) * design.q) * design.q
    return max(1, min(50, 200_000 // values, 20_000_000 // (curves * n_resamples)))


def check_memory(design: Design) -> None:
    products = max(sum(design.sizes) * design.q // 2, len(design.sizes) * design.points) * design.q
    if products > 4 * checks.MAX_VALUES:
        raise ValueError(
            f"this design needs {products:,} values per replication, past the limit of "
            f"{4 * checks.MAX_VALUES:,}: lower q, or the number of curves or grid points"
        )
