"""The workflow's steps: python -m replication.steps STEP ARGUMENT...

Each imports only what it needs, since there are many jobs and start-up adds up.
"""

import gc
import importlib.util
import sys

from .. import UserError


def main(step: str = "", *arguments: str) -> None:
    if not (step.isalpha() and importlib.util.find_spec(f"{__package__}.{step}")):
        sys.exit(__doc__)
    # Imports make many objects and little garbage, so looking for it is mostly wasted.
    gc.set_threshold(100_000)
    try:
        importlib.import_module(f"{__package__}.{step}").main(*arguments)
    except UserError as error:
        sys.exit(f"Error: {error}")
    gc.freeze()  # Nor is anything worth collecting on the way out.


main(*sys.argv[1:])
