"""Theorems 1-4, identity (2.8) and inequalities (2.18) and (2.19), put to numerical tests."""

from .. import Notebook, Study
from .frames import collect, jobs

PARAMETERS = ("study_replications", "theorem_sizes", "study_points", "resamples", "seed", "alpha")
FIGURES = ("theorems_1_2", "theorem_3", "theorem_4", "identities")
FRAMES = ("null_laws", "null_gaps", "local_power", "identities", "ratios", "unequal_gaps")
STUDY = Study((Notebook("08_theorems", PARAMETERS, FIGURES),), jobs, collect, FRAMES)
