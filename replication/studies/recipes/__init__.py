"""Every number and claim under both recipes."""

from .. import Notebook, Study, verdict
from .frames import collect, jobs

PARAMETERS = (*verdict.PARAMETERS, "study_replications")
FRAMES = ("other_reproduction", "other_claims")
NOTEBOOK = Notebook("13_recipes", PARAMETERS, figures=("reversal",), reads=verdict.FRAMES)
STUDY = Study((NOTEBOOK,), jobs, collect, FRAMES, committed=FRAMES, reads=("data_tests",))
