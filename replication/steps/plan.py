"""A run's jobs, files and targets, which all follow from what the studies declare."""

import json
import math
import shlex
import sys
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from .. import PYTHONPATH, STORE, Settings, UserError
from ..files import digest, digest_files, sources
from ..settings import PAPER, data_files
from ..store.tasks import DATA_FILES, Job, code_digest
from ..studies import Notebook, built, notebooks, studies
from ..studies.simulations.frames import table_jobs

STEP = f"PYTHONPATH={shlex.quote(PYTHONPATH)} {shlex.quote(sys.executable)} -m replication.steps"
PACKAGES = (
    *("numpy", "scipy", "numba", "pandas", "matplotlib"),
    *("scikit-fda", "snakemake", "papermill", "typst"),
)
_RULES = ("compile_", "compute_", "collect_", "download_nox", "export_", "render_", "write_")


def compiled(*parts: str) -> list[str]:
    return [f"{STORE}/compiled/{part}-{code_digest('store.cell')}" for part in parts]


class Plan:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.folder = settings, f"results/{settings['name']}"
        self.report = f"{self.folder}/paper.pdf"
        self.is_paper = settings["data"] is None
        self.publishes = settings["name"] == PAPER and settings["nox"]
        self.studies = studies() if self.is_paper else {}
        self.tables = list(settings["tables"]) if self.is_paper else []
        self.notebooks = built(settings)
        taken = {"all", *(Path(file).stem for one in notebooks().values() for file in one.tables)}
        for table in settings["tables"]:
            if table in taken or table.startswith(_RULES):
                raise UserError(
                    f"{table!r} is a part of the workflow: give your table another name."
                )

    @cached_property
    def jobs(self) -> dict[str, Job]:
        return {job.key: job for one in self.studies.values() for job in one.jobs(self.settings)}

    def tasks_json(self, key: str) -> str:
        return json.dumps([(task.kind, task.arguments) for task in self.jobs[key].tasks])

    def minutes(self, key: str) -> int:
        """A generous guess at a job's time, for a cluster's scheduler."""
        return 10 + math.ceil(5 * sum(task.seconds for task in self.jobs[key].tasks) / 60)

    def megabytes(self, key: str) -> int:
        designs = filter(None, (task.arguments.get("design") for task in self.jobs[key].tasks))
        values = ((sum(d["sizes"]) + len(d["sizes"]) * d["points"]) * d["q"] ** 2 for d in designs)
        return 1000 + 4 * max(values, default=0) // 10**6

    def study_inputs(self, name: str) -> list[str]:
        study = self.studies[name]
        return [job.file for job in study.jobs(self.settings)] + self.frame_files(*study.reads)

    def table_inputs(self, table: str) -> list[str]:
        return [job.file for job in table_jobs(self.settings, table)]

    def notebook_inputs(self, notebook: Notebook) -> list[str]:
        """Its own study's frames, unless they come from it, and those that it reads besides."""
        own = [s for s in self.studies.values() if notebook in s.notebooks and not notebook.records]
        return self.frame_files(*notebook.reads, *(name for study in own for name in study.frames))

    def frame_files(self, *names: str) -> list[str]:
        left_out = {one.records for one in notebooks().values() if one not in self.notebooks}
        return [f"{self.folder}/{name}.csv" for name in names if name not in left_out]

    def figure_files(self, *names: str) -> list[str]:
        return [f"{self.folder}/figures/{name}.{kind}" for name in names for kind in ("pdf", "png")]

    def table_files(self, table: str) -> list[str]:
        texts = [f"{self.folder}/tables/{table}.{kind}" for kind in ("csv", "tex")]
        return texts + self.figure_files(f"power_{table}")

    def notebook_files(self, *wanted: Notebook) -> list[str]:
        files = []
        for one in filter(self.notebooks.__contains__, wanted):
            files += [f"{self.folder}/notebooks/{one.name}.{kind}" for kind in ("ipynb", "html")]
            files += self.figure_files(*one.figures)
            files += self.frame_files(one.records) if one.records else []
            files += [f"{self.folder}/tables/{table}" for table in one.tables]
        return files

    @cached_property
    def results(self) -> list[str]:
        """Every output but the report and the page of links."""
        frames = [frame for study in self.studies.values() for frame in study.frames]
        tables = [file for table in self.tables for file in self.table_files(table)]
        return [*self.notebook_files(*self.notebooks), *tables, *self.frame_files(*frames)]

    @property
    def outputs(self) -> list[str]:
        return [*self.results, *[self.report] * self.is_paper]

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
        names = (name for one in self.studies.values() for name in one.committed)
        copies |= {file: f"paper/tables/{Path(file).name}" for file in self.frame_files(*names)}
        return copies | {self.report: "paper/paper.pdf"}

    @property
    def targets(self) -> dict[str, list[str]]:
        """The parts that can be built by name. A reader's table takes precedence."""
        if not self.is_paper:
            return {}
        power = self.figure_files(*(f"power_{table}" for table in self.tables))
        targets = {"figures": power[:], "simulations": power[:], "pdf": [self.report]}
        for name, study in self.studies.items():
            targets.setdefault(name, []).extend(self.frame_files(*study.frames))
            for one in study.notebooks:
                for target in (name, *one.targets):
                    targets.setdefault(target, []).extend(self.notebook_files(one))
        return targets | {table: self.table_files(table) for table in self.tables}

    @cached_property
    def label(self) -> str:
        """A file whose name changes with anything that could change how results are shown."""
        files = sources("ecfpaper/**/*.py", "replication/**/*.py", "workflow/paper.yaml")
        files |= sources("replication/site/*.css", "data/published/*.csv", *DATA_FILES)
        files.update(data_files(self.settings))
        state = [self.settings, digest_files(files), [version(name) for name in PACKAGES]]
        return f"{self.folder}/.label/{digest(state)}"
