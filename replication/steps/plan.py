"""Everything that the rules need to know about a run: its files, jobs and fingerprints."""

import json
import math
import os
import shlex
import sys
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from .. import ROOT, STORE, Settings, own_data
from ..files import digest, digest_files, locate, sources
from ..settings import PAPER
from ..studies import STUDIES, simulations
from ..tasks import Job, code_digest
from .outputs import NOTEBOOKS, OWN, REAL_DATA

PACKAGES = (
    "numpy",
    "scipy",
    "numba",
    "pandas",
    "matplotlib",
    "scikit-fda",
    "snakemake",
    "papermill",
    "typst",
)
_COMMITTED_FRAMES = (
    "simulations",
    "real_data",
    "reproduction",
    "claims",
    "departures",
    "calibration",
)


def job_file(job: Job) -> str:
    return f"{STORE}/jobs/{job.key}.json"


class Plan:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.folder = f"results/{settings['name']}"
        self.is_paper = settings["data"] is None
        self.studies = STUDIES if self.is_paper else {}
        self.tables = list(settings["tables"]) if self.is_paper else []
        self.notebooks = {
            name: notebook
            for name, notebook in NOTEBOOKS.items()
            if (self.is_paper or name == OWN) and (settings["nox"] or name != "04_nox")
        }
        self.publishes = settings["name"] == PAPER and settings["nox"]

    @property
    def step(self) -> str:
        """The start of every rule's command: this Python, on this checkout's code."""
        path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
        return f"PYTHONPATH={shlex.quote(path)} {shlex.quote(sys.executable)} -m replication.build"

    @cached_property
    def study_jobs(self) -> dict[str, list[Job]]:
        return {name: study.jobs(self.settings) for name, study in self.studies.items()}

    @cached_property
    def jobs(self) -> dict[str, Job]:
        return {job.key: job for jobs in self.study_jobs.values() for job in jobs}

    def tasks_json(self, key: str) -> str:
        return json.dumps([(task.kind, task.arguments) for task in self.jobs[key].tasks])

    def minutes(self, key: str) -> int:
        """A generous guess at a job's time, for a cluster's scheduler."""
        seconds = 0.0
        for task in self.jobs[key].tasks:
            given = task.arguments
            if design := given.get("design"):
                work = (
                    (sum(design["sizes"]) + design["points"])
                    * len(design["sizes"])
                    * design["q"] ** 2
                )
                slow = 10 if given["sup_method"] == "parametric" else 1
                seconds += (
                    1e-11 * slow * work * given["replications"] * max(given["resamples"], 500)
                )
            else:
                seconds += (
                    0.02
                    * given.get("draws", given.get("resamples", 0))
                    * max(1, given.get("size", 0) / 200)
                )
        return 10 + math.ceil(seconds / 60)

    def megabytes(self, key: str) -> int:
        designs = [task.arguments["design"] for task in self.jobs[key].tasks if task.kind == "cell"]
        values = ((sum(d["sizes"]) + len(d["sizes"]) * d["points"]) * d["q"] ** 2 for d in designs)
        return 1000 + 4 * max(values, default=0) // 10**6

    def compiled(self, *parts: str) -> list[str]:
        return [f"{STORE}/compiled/{part}-{code_digest('cell')}" for part in parts]

    def table_inputs(self, table: str) -> list[str]:
        return [job_file(job) for job in simulations.table_jobs(self.settings, table)]

    def frame_files(self, names: tuple[str, ...]) -> list[str]:
        return [f"{self.folder}/{name}.csv" for name in names]

    def figure_files(self, *names: str) -> list[str]:
        return [f"{self.folder}/figures/{name}.{kind}" for name in names for kind in ("pdf", "png")]

    def table_files(self, table: str) -> list[str]:
        texts = [f"{self.folder}/tables/{table}.{kind}" for kind in ("csv", "tex")]
        return texts + self.figure_files(f"power_{table}")

    def notebook_files(self, *names: str) -> list[str]:
        files = []
        for name in filter(self.notebooks.__contains__, names):
            files += [f"{self.folder}/notebooks/{name}.{kind}" for kind in ("ipynb", "html")]
            files += self.figure_files(*NOTEBOOKS[name].figures)
            files += [f"{self.folder}/tables/{table}" for table in NOTEBOOKS[name].tables]
        return files

    @cached_property
    def results(self) -> list[str]:
        """Every output but the report and the page of links."""
        frames = tuple(frame for study in self.studies.values() for frame in study.FRAMES)
        tables = [file for table in self.tables for file in self.table_files(table)]
        return [*self.notebook_files(*self.notebooks), *tables, *self.frame_files(frames)]

    @property
    def outputs(self) -> list[str]:
        return [*self.results, *[f"{self.folder}/paper.pdf"] * self.is_paper]

    @property
    def copies(self) -> dict[str, str]:
        """Where the paper's outputs are committed."""
        places = {"notebooks": "notebooks/rendered", "figures": "figures", "tables": "paper/tables"}
        copies = {
            file: f"{places[path.parent.name]}/{path.name}"
            for file in self.results
            if (path := Path(file)).parent.name in places
            and path.suffix != ".html"
            and not path.name.startswith("own_")
        }
        copies |= {
            file: f"paper/tables/{Path(file).name}" for file in self.frame_files(_COMMITTED_FRAMES)
        }
        return copies | {f"{self.folder}/paper.pdf": "paper/paper.pdf"}

    @property
    def targets(self) -> dict[str, list[str]]:
        """The parts that can be built by name."""
        if not self.is_paper:
            return {}
        power = self.figure_files(*(f"power_{table}" for table in self.tables))
        pictures = {
            f"figure{at}": self.notebook_files(name) for at, name in enumerate(REAL_DATA, 1)
        }
        return {
            **{table: self.table_files(table) for table in self.tables},
            **pictures,
            "table4": self.notebook_files("03_temperature"),
            "real_data": self.notebook_files(*REAL_DATA),
            "figures": self.notebook_files(*REAL_DATA) + power,
            "simulations": self.notebook_files("02_simulations") + power,
            "verdict": self.notebook_files("06_verdict"),
            "departures": self.notebook_files("07_departures"),
            "theorems": self.notebook_files("08_theorems"),
            "calibration": self.notebook_files("09_calibration"),
            "pdf": [f"{self.folder}/paper.pdf"],
        }

    @cached_property
    def label(self) -> str:
        """A file whose name changes with anything that could change how results are shown."""
        files = sources("ecfpaper/**/*.py", "replication/**/*.py", "workflow/paper.yaml")
        files |= sources("data/published/*.csv", "data/canadian_weather*.csv", "data/growth.csv")
        files.add(locate(own_data.file_of(self.settings)))
        state = [self.settings, digest_files(files), [version(name) for name in PACKAGES]]
        return f"{self.folder}/.label/{digest(state)}"
