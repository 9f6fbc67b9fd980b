"""The page on a reader's own curves."""

from .. import Notebook, Study

NOTEBOOK = Notebook(
    "10_own_data",
    ("data", "group", "reading", "method", "weights", "real_resamples", "seed", "alpha"),
    figures=("own_curves", "own_covariances", "own_where"),
    tables=("own_tests.csv", "own_pairs.csv"),
    seconds=lambda settings: 3e-4 * settings["real_resamples"],
    for_own_data=True,
)
STUDY = Study((NOTEBOOK,))
