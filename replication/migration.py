"""Tell a results folder from a folder of the reader's own, which is never written to."""

from pathlib import Path

from . import UserError
from .files import read_json

# Every release has written these settings.
_ALWAYS_SET = {"name", "seed", "recipe", "replications"}


def has_results(folder: Path) -> bool:
    try:
        settings = read_json(folder / "settings.json")
    except (OSError, ValueError):
        return False
    return isinstance(settings, dict) and settings.keys() >= _ALWAYS_SET


def require_ours_or_unused(folder: Path) -> None:
    is_unused = not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
    # The label is a run's first output, so an interrupted run has it too.
    if not (is_unused or (folder / ".label").is_dir() or has_results(folder)):
        raise UserError(
            f"{folder} is in use, and the workflow did not make it, so it was left alone. "
            "Move it, or choose another folder with --config name=NAME."
        )
