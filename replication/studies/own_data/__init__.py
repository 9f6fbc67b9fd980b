"""The page on a reader's own curves."""

from .. import Notebook, Study

FILE = ("data", "group", "subject", "reading")
NOTEBOOK = Notebook(
    "10_own_data",
    (*FILE, "method", "standardize", "weights", "real_resamples", "seed", "alpha"),
    figures=("own_curves", "own_deviations", "own_covariances", "own_where"),
    tables=("own_tests.csv", "own_pairs.csv"),
    seconds=lambda settings: 3e-4 * settings["real_resamples"],
    for_own_data=True,
)
STUDY = Study((NOTEBOOK,))
