"""The replication of the paper, on top of the `ecfpaper` library.

It serves the workflow and the notebooks of this checkout, and is no public interface.
"""

import os
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
STORE = "results/_store"
# The workflow tells a notebook these through its environment, and not in parameters, so that a
# rendered copy writes nothing and never fails over its prose.
BUILDING = "ECFPAPER_BUILDING"  # the folder that is being built
STRICT = "ECFPAPER_STRICT"  # set if a finding that does not hold is an error
# For steps and kernels, so that they run this checkout's code and no installed copy.
PYTHONPATH = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
# What OpenBLAS, OpenMP, MKL and Apple's Accelerate read. More threads would change last digits.
ONE_THREAD = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}
PACKAGES = (
    *("numpy", "scipy", "numba", "pandas", "matplotlib"),
    *("scikit-fda", "snakemake", "papermill", "typst"),
)

Settings = dict[str, Any]

TESTS = {
    "l2_naive": "L² naive",
    "l2_bias_reduced": "L² bias-reduced",
    "l2_permutation": "L² permutation",
    "t_max": "T_max",
}
SCORES = {"gaussian": "Gaussian", "t4": "t₄"}


class UserError(ValueError):
    """A fault in the settings or the data, to be shown without a traceback."""

    def _render_traceback_(self) -> list[str]:
        """What IPython shows in a traceback's place."""
        return [f"Error: {self}"]
