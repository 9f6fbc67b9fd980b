"""Text against numbers: telling cells for each departure, as printed and as run."""

from .. import Notebook, Study
from .frames import collect, jobs

PARAMETERS = ("replications", "real_resamples", "fitted_sizes", "seed")
NOTEBOOK = Notebook("07_departures", PARAMETERS, figures=("departures",))
STUDY = Study((NOTEBOOK,), jobs, collect, frames=("departures",), committed=("departures",))
