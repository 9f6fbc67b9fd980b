"""Copy a complete run at the paper's settings over the committed outputs."""

import json
from pathlib import Path

from ..files import write


def out_of_date(copies: dict[str, str]) -> list[str]:
    """The built files whose committed copies are missing or different."""
    return [
        built
        for built, copy in copies.items()
        if Path(built).exists()
        and not (Path(copy).exists() and Path(copy).read_bytes() == Path(built).read_bytes())
    ]


def main(copies: str, flag: str) -> None:
    pairs = json.loads(copies)
    for built in out_of_date(pairs):
        write(Path(pairs[built]), Path(built).read_bytes())
        print("updated", pairs[built])
    write(Path(flag), "")
