"""Tables 1-3, and any table that a reader adds."""

from .. import Notebook, Study
from .frames import collect, jobs

PARAMETERS = ("replications", "resamples", "recipe", "fitted_sizes", "q", "points", "tables")
NOTEBOOK = Notebook("02_simulations", (*PARAMETERS, "seed", "alpha"))
STUDY = Study((NOTEBOOK,), jobs, collect, frames=("simulations",), committed=("simulations",))
