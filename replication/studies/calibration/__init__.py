"""The study that the authors gave up: the parametric bootstrap beside the other two."""

from .. import Notebook, Study
from .frames import collect, jobs

SCALE = ("study_replications", "resamples", "real_resamples", "study_points", "q")
PARAMETERS = (*SCALE, "with_nox", "seed", "alpha")
NOTEBOOK = Notebook("09_calibration", PARAMETERS, ("calibration",), reads=("data_tests",))
STUDY = Study((NOTEBOOK,), jobs, collect, frames=("calibration",), committed=("calibration",))
