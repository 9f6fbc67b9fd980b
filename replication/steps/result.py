"""Turn finished jobs into one result's CSV file."""

from pathlib import Path

from .. import UserError
from ..files import write
from ..frames import frame_text
from ..inputs import watch
from ..run import Run
from ..store import shelves
from ..studies import result_named
from . import label


def main(folder: str, name: str, *files: str) -> None:
    """`files` are those of the results that it reads."""
    watch.start()
    result, ready = result_named(name), [Path(file).stem for file in files]
    run = Run.of(folder, ready)
    planned = [task for job in result.jobs(run.settings) for task in job.tasks if task.address]
    if shelves.find(planned, shelves.BUILDS).keys() != {task.identity for task in planned}:
        raise UserError(
            f"the code or the files behind {name} changed after this run began: start it again."
        )
    text = frame_text(result.make(run))
    label.record(folder, f"{name}.csv", watch.seen(), ready)
    write(Path(folder, f"{name}.csv"), text)
