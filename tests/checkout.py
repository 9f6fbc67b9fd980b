"""A scratch copy of the project, in which the workflow runs at a small scale."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import nbformat
import yaml

from replication import ROOT
from replication.files import write
from replication.settings import resolve

SMALL = {
    "replications": 20,
    "resamples": 39,
    "real_resamples": 99,
    "study_points": 12,
    "theorem_sizes": [20, 40],
    "download": False,
}
_SKIPPED = ("results", ".venv*", ".git", ".snakemake", ".*_cache", ".hypothesis", "poblenou.rda")
# Caches are filled through these, which may be gone before they are copied.
_TEMPORARY = ("*.pyc.*", "*.nb?.tmp.*", ".*.partial")
_PENDING = """
from replication.migration import settings_of
from replication.steps.plan import Plan

plan = Plan(settings_of("results/{}"))
names = {{job.flag: "tasks" for job in plan.jobs.values()}}
names |= {{plan.record(*step): step[1] for step in [*plan.contents, ("site", "all")]}}
print(*(names[file] for file in plan.out_of_date() if file in names), sep="\\n")
"""


def notebook(*code, parameters="results = None"):
    """The text of a reader's notebook."""
    new = nbformat.v4
    cells = [new.new_markdown_cell("# Mine")]
    if parameters is not None:
        cells.append(new.new_code_cell(parameters, metadata={"tags": ["parameters"]}))
    return nbformat.writes(new.new_notebook(cells=[*cells, *map(new.new_code_cell, code)]))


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
        self.environment["ECFPAPER_QUIET"] = "1"

    @contextmanager
    def adding(self, files):
        for name, text in files.items():
            write(self.root / name, text)
        try:
            yield
        finally:
            for name in files:
                (self.root / name).unlink()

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

    def python(self, *arguments, succeeds=True):
        """What a new Python prints, or the error with which it fails."""
        options = {"cwd": self.root, "env": self.environment, "capture_output": True, "text": True}
        ran = subprocess.run([sys.executable, *arguments], **options)
        assert (ran.returncode == 0) == succeeds, ran.stderr[-4000:]
        return ran.stdout if succeeds else ran.stderr

    def begin(self, **given):
        """Make a run's folder, so that its steps can be taken without Snakemake."""
        settings = resolve(given) | {"nox": False}
        write(self.root / "results" / settings["name"] / "settings.json", json.dumps(settings))

    def step(self, step, name, run="mine", **options):
        return self.python("-m", "replication.steps", step, f"results/{run}", name, **options)

    def pending(self, run="mine"):
        """The names of the steps that are out of date, "all" for the site, and "tasks" for any."""
        return set(self.python("-c", _PENDING.format(run)).splitlines()) - {""}

    def executed(self, name, run="mine"):
        return nbformat.read(self.root / f"results/{run}/.executed/{name}.ipynb", 4)

    def committed(self):
        folders = [self.root / name for name in ("notebooks", "figures", "paper", "data")]
        return {path: path.read_bytes() for f in folders for path in f.rglob("*") if path.is_file()}

    def text(self, name):
        return (self.root / name).read_text("utf-8")
