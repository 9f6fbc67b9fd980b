"""Which group sizes fit the middle column of Tables 1 and 2?"""

from .. import Notebook, Study
from .frames import collect, jobs

NOTEBOOK = Notebook("14_sizes", ("study_replications", "fitted_sizes", "seed"))
STUDY = Study((NOTEBOOK,), jobs, collect, frames=("size_search",), committed=("size_search",))
