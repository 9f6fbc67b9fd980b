"""Copy a complete run at the paper's settings over the committed outputs.

A committed file that a reader has edited is left alone. The checksums tell which those are.
"""

import hashlib
import json
from pathlib import Path

import yaml

from ..chapters import Chapter
from ..files import write

CHECKSUMS = Path("paper/outputs.sha256")
OWN_VALUES = Path("paper/own_values.yaml")
_ABOUT_OWN_VALUES = """\
# Each notebook's own parameters when it was first published, for which its prose was written.
# At other values, a finding that does not hold gives way to a neutral line, and fails no build.
# To make new values the paper's, delete the notebook's entry: a later full build writes it again.
"""


def _checksum(file: str) -> str | None:
    return hashlib.sha256(Path(file).read_bytes()).hexdigest() if Path(file).exists() else None


def recorded() -> dict[str, str]:
    """The checksum of each committed output, as the workflow last wrote it."""
    lines = CHECKSUMS.read_text("utf-8").splitlines() if CHECKSUMS.exists() else []
    return {file: checksum for checksum, _, file in (line.partition("  ") for line in lines)}


def published_values() -> dict[str, list[str]]:
    return (yaml.safe_load(OWN_VALUES.read_bytes()) or {}) if OWN_VALUES.exists() else {}


def _note_own_values(copies: dict[str, str]) -> None:
    notebooks = (Chapter(Path(copy).stem) for copy in copies.values() if copy.endswith(".ipynb"))
    before = published_values()
    after = {one.name: one.own_values for one in notebooks} | before
    if after != before:
        write(OWN_VALUES, _ABOUT_OWN_VALUES + yaml.safe_dump(after, allow_unicode=True))


def edited(copies: dict[str, str]) -> list[str]:
    """The committed files that the workflow did not write."""
    ours = recorded()
    return [
        copy
        for built, copy in copies.items()
        if _checksum(copy) not in (None, ours.get(copy), _checksum(built))
    ]


def out_of_date(copies: dict[str, str]) -> list[str]:
    """The built files whose committed copies are missing, or are from an earlier build."""
    kept = edited(copies)
    return [
        built
        for built, copy in copies.items()
        if Path(built).exists() and copy not in kept and _checksum(copy) != _checksum(built)
    ]


def main(copies: str, flag: str) -> None:
    pairs = json.loads(copies)
    kept, before = edited(pairs), recorded()
    for built in out_of_date(pairs):
        write(Path(pairs[built]), Path(built).read_bytes())
        print("updated", pairs[built])
    # An edited file keeps its old checksum, so that it is ours again if the edit is undone.
    after = {copy: before.get(copy) if copy in kept else _checksum(copy) for copy in pairs.values()}
    write(CHECKSUMS, "".join(f"{after[copy]}  {copy}\n" for copy in sorted(after) if after[copy]))
    _note_own_values(pairs)
    write(Path(flag), "")
