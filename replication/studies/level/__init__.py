"""Does the test hold its level on real curves, and what does robustness cost?"""

from .. import Notebook, Study
from .frames import collect, jobs

PARAMETERS = ("study_replications", "real_resamples", "recipe", "with_nox", "seed", "alpha")
NOTEBOOK = Notebook("11_level", PARAMETERS, figures=("level",), reads=("data_tests",))
STUDY = Study((NOTEBOOK,), jobs, collect, frames=("level",), committed=("level",))
