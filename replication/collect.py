"""Turn finished jobs into one result's CSV file."""

from pathlib import Path

from ..files import write
from ..frames import frame_text
from ..run import Run
from ..studies import results


def main(folder: str, name: str) -> None:
    write(Path(folder, f"{name}.csv"), frame_text(results()[name].make(Run.of(folder))))
