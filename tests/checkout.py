"""A scratch copy of the project, in which the workflow runs at a small scale."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import yaml

from replication import ROOT

SMALL = {
    "replications": 20,
    "resamples": 39,
    "real_resamples": 99,
    "study_points": 12,
    "theorem_sizes": [20, 40],
    "download": False,
}
_SKIPPED = ("results", ".venv*", ".git", ".snakemake", ".*_cache", ".hypothesis", "poblenou.rda")
# Python and numba fill their caches through these, which may be gone before they are copied.
_TEMPORARY = ("*.pyc.*", "*.nb?.tmp.*")


def shown(notebook):
    """All the text of a notebook's outputs."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return "\n".join(one.get("text") or one["data"]["text/plain"] for one in outputs)


@contextmanager
def edited(path, old, new):
    original = path.read_bytes()
    assert old.encode() in original
    path.write_bytes(original.replace(old.encode(), new.encode(), 1))
    try:
        yield
    finally:
        path.write_bytes(original)


class Checkout:
    def __init__(self, parent):
        self.root = parent / "the référée's copy"
        shutil.copytree(ROOT, self.root, ignore=shutil.ignore_patterns(*_SKIPPED, *_TEMPORARY))
        # The tests need the paper's settings, whatever a reader has put in config.yaml.
        (self.root / "config.yaml").write_text("name: null\n")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith("ECFPAPER_")}

    def settings(self, **changes):
        (self.root / "mine.yaml").write_text(yaml.safe_dump(SMALL | changes, sort_keys=False))
        return ["--configfile", "mine.yaml"]

    def start(self, *arguments, cwd=None, environment=None, **options):
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", *arguments],
            cwd=cwd or self.root,
            env=self.environment | (environment or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )

    def run(self, *arguments, succeeds=True, **options):
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        assert (process.returncode == 0) == succeeds, output[-4000:]
        return output

    def python(self, code):
        """What the code prints, in a new Python."""
        options = {"cwd": self.root, "env": self.environment, "capture_output": True, "text": True}
        ran = subprocess.run([sys.executable, "-c", code], **options)
        assert ran.returncode == 0, ran.stderr[-4000:]
        return ran.stdout

    def planned(self, *arguments):
        """The rules that a run would execute."""
        return set(re.findall(r"^(\w+) +\d+$", self.run("--dry-run", *arguments), re.MULTILINE))

    def committed(self):
        folders = [self.root / name for name in ("notebooks", "figures", "paper", "data")]
        return {path: path.read_bytes() for f in folders for path in f.rglob("*") if path.is_file()}

    def text(self, name):
        return (self.root / name).read_text("utf-8")
