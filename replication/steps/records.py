"""A run's label: a file that every step but the jobs waits for.

It gets a new name when the settings, the code or anything that those steps read has changed, so
that they all run again. Their records of what they read lie beside it, and go when it does.
"""

import json
from pathlib import Path

from .. import UserError
from ..files import digest, read_json, write
from ..inputs import Inputs, changed


def label_of(folder: str, fingerprint: str) -> str:
    """`fingerprint` stands for the settings and the code."""
    beside = sorted(Path(folder, ".label").glob("[!.]*"))
    labels = [file.name for file in beside if file.suffix != ".json"]
    records = (read_json(file) for file in beside if file.suffix == ".json")
    read = {(name, then) for record in records for name, then in record.items()}
    is_current = len(labels) == 1 and labels[0].startswith(fingerprint)
    if is_current and not any(changed({name: then}) for name, then in read):
        return f"{folder}/.label/{labels[0]}"
    return f"{folder}/.label/{fingerprint}-{digest(labels)}"


def record(folder: str, step: str, inputs: Inputs, ready: list[str]) -> None:
    """Keep what a step read. Of its own run's files, it may read the results that are `ready`."""
    # Snakemake itself sees to these.
    declared = {f"{folder}/settings.json", *(f"{folder}/{name}.csv" for name in ready)}
    others = {name: then for name, then in inputs.items() if name not in declared}
    for name in others:
        if Path(name).is_relative_to(folder):
            raise UserError(
                f"{step} reads {name}, which this build may not have brought up to date yet. "
                'Ask for a result by its name, as in run.frame("simulations").'
            )
    write(Path(folder, ".label", f"{step}.json"), json.dumps(others, indent=0))
