"""A run's jobs, files and targets, which follow from the studies and the notebooks."""

import json
import math
import shlex
import sys
from collections.abc import Iterable
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from .. import PYTHONPATH, STORE, Settings, UserError
from ..chapters import Chapter, built, chapters
from ..files import digest, digest_files, sources
from ..settings import PAPER, data_files
from ..store import committed
from ..store.code import DATA_FILES, library_digest, package_versions
from ..store.tasks import Job
from ..studies import results, studies
from ..studies.simulations import table_jobs

# Otherwise glibc gives the memory of large arrays back at once, and a loop spends much of its time
# asking for it again. Other systems ignore these.
_REUSE_MEMORY = "MALLOC_MMAP_THRESHOLD_=32000000 MALLOC_TRIM_THRESHOLD_=128000000"
_PYTHON = f"PYTHONPATH={shlex.quote(PYTHONPATH)} {shlex.quote(sys.executable)}"
STEP = f"{_REUSE_MEMORY} {_PYTHON} -m replication.steps"
PACKAGES = (
    *("numpy", "scipy", "numba", "pandas", "matplotlib"),
    *("scikit-fda", "snakemake", "papermill", "typst"),
)
_RULES = ("compile_", "compute_", "collect_", "download_nox", "export_", "render_", "write_")
_TAKEN = ("all", "table4", "own_tests", "own_pairs")


def compiled(part: str) -> str:
    return f"{STORE}/compiled/{part}-{digest([library_digest(), package_versions()])}"


class Plan:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.folder = settings, f"results/{settings['name']}"
        self.is_paper = settings["data"] is None
        self.publishes = settings["name"] == PAPER and settings["nox"]
        self.tables = list(settings["tables"]) if self.is_paper else []
        self.chapters = built(settings)
        self.results = {
            name: result
            for name, result in results().items()
            if self.is_paper and (settings["nox"] or not result.needs_nox)
        }
        for table in settings["tables"]:
            if table in _TAKEN or table.startswith(_RULES):
                raise UserError(
                    f"{table!r} is a part of the workflow: give your table another name."
                )

    @cached_property
    def _jobs_of(self) -> dict[str, list[Job]]:
        return {name: result.jobs(self.settings) for name, result in self.results.items()}

    @cached_property
    def jobs(self) -> dict[str, Job]:
        return {job.key: job for jobs in self._jobs_of.values() for job in jobs}

    def tasks_json(self, key: str) -> str:
        return json.dumps([(task.address, task.arguments) for task in self.jobs[key].tasks])

    def minutes(self, key: str) -> int:
        """A generous guess at a job's time, for a cluster's scheduler."""
        return 10 + math.ceil(5 * sum(task.seconds for task in self.jobs[key].tasks) / 60)

    def megabytes(self, key: str) -> int:
        designs = filter(None, (task.arguments.get("design") for task in self.jobs[key].tasks))
        values = ((sum(d["sizes"]) + len(d["sizes"]) * d["points"]) * d["q"] ** 2 for d in designs)
        return 1000 + 4 * max(values, default=0) // 10**6

    def result_inputs(self, name: str) -> list[str]:
        jobs = [job.file for job in self._jobs_of[name]]
        return jobs + self.result_files(*self.results[name].reads)

    def table_inputs(self, table: str) -> list[str]:
        return [job.file for job in table_jobs(self.settings, table)]

    def result_files(self, *names: str) -> list[str]:
        return [f"{self.folder}/{name}.csv" for name in names if name in self.results]

    def results_read_by(self, chapter: Chapter) -> list[str]:
        return self.result_files(*chapter.reads) if chapter in self.chapters else []

    def _figure_files(self, *names: str) -> list[str]:
        return [f"{self.folder}/figures/{name}.{kind}" for name in names for kind in ("pdf", "png")]

    def _table_files(self, table: str) -> list[str]:
        texts = [f"{self.folder}/tables/{table}.{kind}" for kind in ("csv", "tex")]
        return texts if table == "table4" else texts + self._figure_files(f"power_{table}")

    def chapter_files(self, *wanted: Chapter) -> list[str]:
        files = []
        for one in filter(self.chapters.__contains__, wanted):
            files += [f"{self.folder}/notebooks/{one.name}.{kind}" for kind in ("ipynb", "html")]
            files += self._figure_files(*one.figures)
            files += [f"{self.folder}/{name}" for name in one.exports]
        return files

    @cached_property
    def outputs(self) -> list[str]:
        """Every file but the page that links to them."""
        files = self.chapter_files(*self.chapters)
        if self.is_paper:
            files += [file for one in [*self.tables, "table4"] for file in self._table_files(one)]
            files += [*self.result_files(*self.results), f"{self.folder}/paper.pdf"]
        return files

    @property
    def copies(self) -> dict[str, str]:
        """Where the paper's outputs are committed."""
        places = {"notebooks": "notebooks/rendered", "figures": "figures", "tables": "paper/tables"}
        copies = {f"{self.folder}/paper.pdf": "paper/paper.pdf"}
        copies[f"{self.folder}/.results.json"] = committed.FILE
        for file in self.outputs:
            path = Path(file).relative_to(self.folder)
            is_kept = path.suffix != ".html" and not path.name.startswith("own_")
            if path.parent.name in places and is_kept:
                copies[file] = f"{places[path.parent.name]}/{path.name}"
        for name, result in self.results.items():
            if result.committed:
                copies[f"{self.folder}/{name}.csv"] = f"paper/tables/{name}.csv"
        return copies

    @property
    def named_parts(self) -> dict[str, list[str]]:
        """For each notebook, study and table, the files in the run's folder that stand for it."""
        parts = {name: [f"{one.name}.csv" for one in study] for name, study in studies().items()}
        for chapter in chapters():
            parts.setdefault(chapter.topic, []).append(f"notebooks/{chapter.name}.html")
        return parts | {table: [] for table in self.tables}

    def part(self, name: str, files: Iterable[str]) -> list[str]:
        """Those of a target's files that this run makes. A table of its name takes its place."""
        if name in self.tables:
            return self._table_files(name)
        wanted = {f"{self.folder}/{file}" for file in files}
        # Any file of a notebook stands for them all, so that a deleted one is made again.
        for saved in map(self.chapter_files, self.chapters):
            if wanted.intersection(saved):
                wanted.update(saved)
        return [path for path in self.outputs if path in wanted]

    @cached_property
    def label(self) -> str:
        """A file whose name changes with anything that could change how results are shown."""
        files = sources("ecfpaper/**/*.py", "replication/**/*.py", "workflow/paper.yaml")
        files |= sources("replication/render/*.css", "data/published/*.csv", *DATA_FILES)
        files.update(data_files(self.settings))
        pages = [(chapter.name, chapter.title) for chapter in self.chapters]
        state = [self.settings, pages, digest_files(files), [version(name) for name in PACKAGES]]
        return f"{self.folder}/.label/{digest(state)}"
