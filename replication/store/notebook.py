"""The frame that a notebook's own cells compute, for another notebook that needs it."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import ROOT, Settings, UserError
from ..settings import paper_settings


def compute(notebook: str, frame: str, settings: Settings, source: str) -> str:
    """`source` is a digest of the notebook, so that an edit to it makes this another task."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "settings.json").write_text(json.dumps(paper_settings() | settings))
        command = [sys.executable, "-m", "replication.steps", "render", folder, notebook]
        if (ran := subprocess.run(command, cwd=ROOT, capture_output=True, text=True)).returncode:
            raise UserError(ran.stderr)
        return Path(folder, f"{frame}.csv").read_text("utf-8")
