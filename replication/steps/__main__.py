"""The workflow's steps: python -m replication.steps STEP ARGUMENT...

Each imports only what it needs, since there are many jobs and start-up adds up.
"""

import importlib.util
import sys

from .. import UserError


def main(step: str = "", *arguments: str) -> None:
    if not (step.isalpha() and importlib.util.find_spec(f"{__package__}.{step}")):
        sys.exit(__doc__)
    try:
        importlib.import_module(f"{__package__}.{step}").main(*arguments)
    except UserError as error:
        sys.exit(f"Error: {error}")


main(*sys.argv[1:])
