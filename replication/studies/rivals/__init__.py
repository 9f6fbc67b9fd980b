"""T_max beside other statistics, and beside one of the reader's own."""

from .. import Notebook, Study
from .frames import collect, jobs

PARAMETERS = ("study_replications", "real_resamples", "with_nox", "seed", "alpha")
NOTEBOOK = Notebook("12_rivals", PARAMETERS, figures=("rivals",))
FRAMES = ("rivals", "rivals_on_data")
STUDY = Study((NOTEBOOK,), jobs, collect, frames=FRAMES, committed=FRAMES)
