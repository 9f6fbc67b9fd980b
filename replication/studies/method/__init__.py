"""The test, built by hand."""

from .. import Notebook, Study

PARAMETERS = ("real_resamples", "seed", "alpha")
STUDY = Study((Notebook("01_method", PARAMETERS, seconds=lambda s: 3e-4 * s["real_resamples"]),))
