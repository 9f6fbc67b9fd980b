"""Finding, fingerprinting and safely writing files."""

import hashlib
import json
import os
import re
import uuid
from pathlib import Path
from typing import Any

from . import BUILDING, ROOT, UserError


def locate(path: str | Path) -> Path:
    """A relative path is tried from here, then from the checkout: notebooks run in their folder."""
    path = Path(path).expanduser()
    return path if path.exists() or not (ROOT / path).exists() else ROOT / path


def write(path: Path, content: str | bytes) -> None:
    """Write whole or not at all, so that no crash or full disk leaves half a result."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def destination(name: str) -> Path | None:
    """Where a notebook saves a file, if it is being built."""
    if re.search(r"(^|/)[./]|^$|^settings.json$", name):
        raise UserError(
            f"a notebook cannot save a file named {name!r}. It must stay inside the run's folder, "
            "have no dot in front, and not be the run's settings."
        )
    folder = os.environ.get(BUILDING)
    return ROOT / folder / name if folder else None
