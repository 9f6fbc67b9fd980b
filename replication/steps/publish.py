"""Copy a complete run at the paper's settings over the committed outputs.

A committed file that a reader has edited is left alone. The checksums tell which those are.
"""

import hashlib
from pathlib import Path

import yaml

from .. import UserError
from ..chapters import OWN_VALUES, published_values
from ..files import write
from ..migration import settings_of
from ..show.text import WARNING
from ..store import entries, seed
from .plan import Plan
from .site import saved_files

CHECKSUMS = Path("paper/outputs.sha256")
_ABOUT_OWN_VALUES = """\
# Each notebook's own parameters when it was first published, for which its prose was written.
# At other values, a finding that does not hold gives way to a neutral line, and fails no build.
# To make new values the paper's, delete the notebook's entry: a later full build writes it again.
"""


def main(folder: str, _: str) -> None:
    plan = Plan(settings_of(folder))
    contents = {copy: Path(folder, file).read_bytes() for file, copy in _places(plan).items()}
    tasks = [task for job in plan.jobs.values() for task in job.tasks]
    found = entries.find(tasks)
    if any(task.key not in found for task in tasks):
        raise UserError("the code or its files changed after this run began: start it again.")
    replace(contents | {seed.FILE: seed.as_text(tasks, found).encode()})
    before = published_values()
    if (after := {one.name: one.own_values for one in plan.chapters} | before) != before:
        write(OWN_VALUES, _ABOUT_OWN_VALUES + yaml.safe_dump(after, allow_unicode=True))


def _places(plan: Plan) -> dict[str, str]:
    """Where the files of the run's folder are committed."""
    places = {"paper.pdf": "paper/paper.pdf"}
    for name in (chapter.source.name for chapter in plan.chapters):
        places[f"notebooks/{name}"] = f"notebooks/rendered/{name}"
    for name in (name for name, result in plan.results.items() if result.committed):
        places[f"{name}.csv"] = f"paper/tables/{name}.csv"
    folders = {"figures": "figures", "tables": "paper/tables"}
    for file in saved_files(plan):
        if str(file.parent) in folders and not file.name.startswith("own_"):
            places[str(file)] = f"{folders[str(file.parent)]}/{file.name}"
    return places


def recorded() -> dict[str, str]:
    """The checksum of each committed output, as the workflow last wrote it."""
    lines = CHECKSUMS.read_text("utf-8").splitlines() if CHECKSUMS.exists() else []
    return {file: checksum for checksum, _, file in (line.partition("  ") for line in lines)}


def replace(contents: dict[str, bytes]) -> None:
    before, after = recorded(), {}
    for copy, content in contents.items():
        try:
            there = Path(copy).read_bytes()
        except FileNotFoundError:
            there = None
        if there in (None, content) or _checksum(there) == before.get(copy):
            after[copy] = _checksum(content)
            if there != content:
                write(Path(copy), content)
        else:
            print(f"{WARNING}{copy} has been edited, and was left alone. Move it to get a new one.")
            # It keeps its old checksum, so that it is ours again if the edit is undone.
            after[copy] = before.get(copy, "")
    write(CHECKSUMS, "".join(f"{after[copy]}  {copy}\n" for copy in sorted(after) if after[copy]))


def _checksum(content: bytes | None) -> str:
    return hashlib.sha256(content or b"").hexdigest()
