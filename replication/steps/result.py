"""Write one result as CSV. Nothing in a build reads that file again."""

from pathlib import Path

from ..files import write
from ..frames import frame_text
from ..run import Run
from ..studies import result_named


def main(folder: str, name: str) -> None:
    write(Path(folder, f"{name}.csv"), frame_text(result_named(name).make(Run.building(folder))))
