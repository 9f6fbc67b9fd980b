"""What the plan read from a notebook's text, against which the running notebook is checked."""

import json
import os
from dataclasses import asdict, dataclass
from pathlib import Path

from . import EXPORT, FORESEEN, UserError


@dataclass(frozen=True)
class Foreseen:
    settings: list[str] | None  # among its parameters; None if it has no cell of parameters
    reads: list[str]  # the results that are up to date in the run's folder
    saves: list[str]  # its files in that folder

    def as_text(self) -> str:
        return json.dumps(asdict(self))


def foreseen() -> Foreseen | None:
    """None unless this is a notebook that the workflow is running."""
    text = os.environ.get(FORESEEN)
    return Foreseen(**json.loads(text)) if text else None


def destination(file: str, call: str) -> Path | None:
    """Where a notebook saves a file, if anywhere. `call` is how to write it so that it is seen."""
    if (plan := foreseen()) and file not in plan.saves:
        raise UserError(
            f"the workflow did not foresee that this notebook saves {file}, and so could not keep "
            f"it up to date. Write the name out in a cell of the notebook, as in {call}."
        )
    folder = os.environ.get(EXPORT)
    return Path(folder, file) if folder else None
