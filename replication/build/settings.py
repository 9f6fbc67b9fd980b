"""Record a run's settings in its folder."""

import json
from pathlib import Path

from ..files import write


def main(settings: str, output: str) -> None:
    write(Path(output), json.dumps(json.loads(settings), indent=1) + "\n")
