"""Turn finished jobs into one result's CSV file."""

from pathlib import Path
from threading import Lock

from .files import write
from .frames import frame_text
from .run import Run
from .studies import results

# This runs in Snakemake's threads, and early Python 3.11 cannot parse code in two at once.
_ONE_AT_A_TIME = Lock()


def collect(folder: str, name: str) -> None:
    with _ONE_AT_A_TIME:
        write(Path(folder, f"{name}.csv"), frame_text(results()[name].make(Run.of(folder))))
