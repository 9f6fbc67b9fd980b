"""The workflow's steps: python -m replication.build STEP ARGUMENT...

Each imports only what it needs, since there are many jobs and start-up adds up.
"""

import importlib
import sys

from .. import UserError

STEPS = (
    "download",
    "compile",
    "compute",
    "collect",
    "table",
    "render",
    "report",
    "index",
    "publish",
    "refresh",
)


def main(step: str = "", *arguments: str) -> None:
    if step not in STEPS:
        sys.exit(f"usage: python -m replication.build {{{','.join(STEPS)}}} ARGUMENT...")
    try:
        importlib.import_module(f"{__package__}.{step}").main(*arguments)
    except UserError as error:
        sys.exit(f"Error: {error}")


main(*sys.argv[1:])
