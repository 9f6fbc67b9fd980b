"""A verdict on each of the 568 published numbers, and on the paper's conclusions."""

from .. import Notebook, Study, simulations
from .frames import collect

PARAMETERS = (*simulations.NOTEBOOK.parameters, "real_resamples", "with_nox")
FRAMES = ("reproduction", "claims")
STUDY = Study(
    (Notebook("06_verdict", PARAMETERS, figures=("agreement",)),),
    collect=collect,
    frames=FRAMES,
    committed=FRAMES,
    reads=("simulations", "real_data"),
)
