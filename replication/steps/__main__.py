"""A step of a run: python -m replication.steps STEP FOLDER NAME

Or, to store fresh outputs in the notebooks: python -m replication.steps refresh [NAME...]
"""

import gc
import sys
from importlib import import_module

from .. import PACKAGES, UserError
from ..store import watch
from . import records

_STEPS = ("result", "table", "notebook", "page", "site", "publish")


def main(step: str = "", *arguments: str) -> None:
    if step not in (*_STEPS, "compile", "refresh"):
        sys.exit(__doc__)
    # Imports make many objects and little garbage, so looking for it is mostly wasted.
    gc.set_threshold(100_000)
    if step in _STEPS:
        watch.start()
        watch.depends_on(packages=PACKAGES)
    try:
        import_module(f"{__package__}.{step}").main(*arguments)
    except UserError as error:
        sys.exit(f"Error: {error}")
    if step in _STEPS:
        records.save(arguments[0], step, arguments[1])
    gc.freeze()  # Nor is anything worth collecting on the way out.


main(*sys.argv[1:])
