"""A run's jobs, files and targets, which follow from the studies and the notebooks."""

import re
import shlex
import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from .. import PYTHONPATH, STORE, Settings, UserError
from ..chapters import Chapter, built, chapters
from ..files import digest, digest_files, sources
from ..inputs import fingerprint, name_of
from ..outline import sections
from ..render.numbering import additions
from ..settings import PAPER
from ..store import committed, shelves
from ..store.tasks import Job, package_versions
from ..studies import results, studies
from ..studies.simulations import table_job
from .jobs import Part, split
from .label import label_of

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
    kernels = sorted(fingerprint(name_of(file)) for file in sources("ecfpaper/_kernels/*.py"))
    return f"{STORE}/compiled/{part}-{digest([kernels, package_versions()])}"


class Plan:
    def __init__(
        self, settings: Settings, is_forced: Callable[[str], bool] = lambda _: False
    ) -> None:
        """`is_forced` tells of a stage whether its jobs must compute even what is stored."""
        self.settings, self.folder = settings, f"results/{settings['name']}"
        self.is_forced = is_forced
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
        self._require_distinct_files()

    def _require_distinct_files(self) -> None:
        """A notebook's files must lie in the run's folder, and be nothing else's."""
        taken = [f"{self.folder}/{name}" for name in ("settings.json", "index.html")]
        makers = dict.fromkeys(taken + self._tables_and_report, "the workflow")
        for chapter in self.chapters:
            notebook = f"notebooks/{chapter.source.name}"
            for file in self.chapter_files(chapter):
                name = file.removeprefix(f"{self.folder}/")
                if re.search(r"(^|/)[./]|[{}]|^$", name):
                    raise UserError(
                        f"{notebook} would give a file named {name!r}. A name must stay inside "
                        "the run's folder, and can have no braces and no dot in front."
                    )
                if makers.setdefault(file, notebook) != notebook:
                    raise UserError(
                        f"{notebook} and {makers[file]} both save {name}. Give one of the two "
                        "another name, or move a notebook that is no chapter out of notebooks/."
                    )

    def _parts(self, jobs: Iterable[Job]) -> list[Part]:
        return [part for job in jobs for part in split(job, self.settings["job_size"])]

    @cached_property
    def _parts_of(self) -> dict[str, list[Part]]:
        return {name: self._parts(one.jobs(self.settings)) for name, one in self.results.items()}

    @cached_property
    def jobs(self) -> dict[str, Part]:
        """A job that a study shares with a table or an example is theirs."""
        parts = [part for parts in self._parts_of.values() for part in parts]
        return {part.key: part for part in sorted(parts, key=lambda part: part.stage != "study")}

    @cached_property
    def _flags(self) -> dict[str, str]:
        tasks = (task for job in self.jobs.values() for task in job.tasks)
        stored = shelves.find(tasks, shelves.BUILDS)
        return {
            key: job.flag(
                all(one.identity in stored for one in job.tasks), self.is_forced(job.stage)
            )
            for key, job in self.jobs.items()
        }

    def job_flags(self, result: str) -> list[str]:
        return [self._flags[part.key] for part in self._parts_of[result]]

    def table_flags(self, table: str) -> list[str]:
        return [self._flags[part.key] for part in self._parts([table_job(self.settings, table)])]

    def result_files(self, *names: str) -> list[str]:
        return [f"{self.folder}/{name}.csv" for name in names if name in self.results]

    def _table_files(self, table: str) -> list[str]:
        texts = [f"{self.folder}/tables/{table}.{kind}" for kind in ("csv", "tex")]
        curves = [f"{self.folder}/figures/power_{table}.{kind}" for kind in ("pdf", "png")]
        return texts if table == "table4" else texts + curves

    def chapter_files(self, *wanted: Chapter) -> list[str]:
        files = []
        for one in wanted:
            files += [f"notebooks/{one.name}.ipynb", f"notebooks/{one.name}.html", *one.saves]
        return [f"{self.folder}/{file}" for file in files]

    @property
    def _tables_and_report(self) -> list[str]:
        if not self.is_paper:
            return []
        tables = [file for one in [*self.tables, "table4"] for file in self._table_files(one)]
        return [*tables, *self.result_files(*self.results), f"{self.folder}/paper.pdf"]

    @cached_property
    def outputs(self) -> list[str]:
        """Every file but the page that links to them."""
        return self.chapter_files(*self.chapters) + self._tables_and_report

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
    def targets(self) -> dict[str, list[str]]:
        """What can be built by name, with the files in the run's folder that stand for it."""
        curves = [f"figures/power_{one}.{kind}" for one in self.tables for kind in ("pdf", "png")]
        table4 = ["tables/table4.csv", "tables/table4.tex", "notebooks/03_temperature.html"]
        examples = ["notebooks/04_nox.html", "notebooks/05_growth.html", "data_tests.csv"]
        targets = {name: [f"{one.name}.csv" for one in study] for name, study in studies().items()}
        for chapter in chapters():
            targets.setdefault(chapter.topic, []).append(f"notebooks/{chapter.name}.html")
        for name, files in {
            **{f"figure{number}": [f"figures/figure{number}.png"] for number in (1, 2, 3)},
            "figures": [*(f"figures/figure{number}.png" for number in (1, 2, 3)), *curves],
            "simulations": curves,
            "table4": table4,
            "real_data": table4 + examples,
            "pdf": ["paper.pdf"],
        }.items():
            targets.setdefault(name, []).extend(files)
        return targets | {table: [] for table in self.tables}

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
        code = sources("ecfpaper/**/*.py", "replication/**/*.py", "replication/render/*.css")
        pages = [(chapter.name, chapter.title) for chapter in self.chapters]
        files = digest_files(code | sources("workflow/paper.yaml", "paper/references.bib"))
        versions = [version(name) for name in PACKAGES]
        numbers = [(one.chapter, one.name, one.number) for one in additions(self.chapters)]
        layout = [pages, numbers, sections(self.chapters)]
        return label_of(self.folder, digest([self.settings, layout, files, versions]))
