"""A run's jobs, steps and targets, which follow from its settings, studies and notebooks."""

from functools import cache, cached_property, partial
from operator import methodcaller

from .. import Settings, UserError
from ..chapters import Chapter, built, chapters
from ..migration import is_for
from ..settings import PAPER
from ..store import entries
from ..store.inputs import fingerprint
from ..store.tasks import Task
from ..studies import results
from ..studies.simulations import rates_in
from . import records
from .jobs import Job, Rehearsal, split

Step = tuple[str, str]  # a module of this package, and what it is run for
SITE, PUBLISH = ("site", "all"), ("publish", "all")
_RULES = ("compile", "compute", "collect_result", "export_table", "run_notebook")
_TAKEN = (*_RULES, "write_page", "write_site", "publish", "all", "table4", "own_tests", "own_pairs")


class Plan:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.folder = settings, f"results/{settings['name']}"
        self.is_paper = settings["data"] is None
        self.publishes = settings["name"] == PAPER and settings["nox"]
        self.tables = list(settings["tables"]) if self.is_paper else []
        self.chapters = built(settings)
        self.results = {
            name: result
            for name, result in (results() if self.is_paper else {}).items()
            if settings["nox"] or not result.needs_nox
        }
        for table in set(self.tables).intersection(_TAKEN):
            raise UserError(f"{table!r} is a part of the workflow: give your table another name.")

    def record(self, step: str, name: str) -> str:
        return records.path(self.folder, step, name)

    @cached_property
    def contents(self) -> list[Step]:
        """The steps that come before the site."""
        tables = [*self.tables, "table4"] if self.is_paper else []
        return [
            *(("result", name) for name in self.results),
            *(("table", name) for name in tables),
            *(("notebook", chapter.name) for chapter in self.chapters),
        ]

    @cached_property
    def _requests(self) -> dict[Step, list[list[Task]]]:
        """The tables come first, so that a job holds the cells of one alone."""
        asked = Rehearsal(self.settings).requests
        rates = partial(rates_in, settings=self.settings)
        found = {("table", name): asked(partial(rates, tables=[name])) for name in self.tables}
        return found | {("result", one): asked(methodcaller("frame", one)) for one in self.results}

    @cached_property
    def _job_of(self) -> dict[str, Job]:
        """By the keys of the tasks. One that is asked for twice is in the first job only."""
        found: dict[str, Job] = {}
        for (_, name), requests in self._requests.items():
            for tasks in requests:
                new = list({task.key: task for task in tasks if task.key not in found}.values())
                jobs = split(name, new, self.settings["job_size"])
                found |= {task.key: job for job in jobs for task in job.tasks}
        return found

    @cached_property
    def jobs(self) -> dict[str, Job]:
        return {job.key: job for job in self._job_of.values()}

    def before(self, step: str, name: str) -> list[str]:
        """The flags and the records that a step waits for."""
        if (step, name) in self._requests:
            tasks = (task for request in self._requests[step, name] for task in request)
            return list(dict.fromkeys(self._job_of[task.key].flag for task in tasks))
        if step == "notebook":
            return [self.record("result", one) for one in Chapter(name).needs]
        earlier = {
            "table": [("result", "real_data")],
            "page": [("notebook", name)],
            "site": self.contents,
            "publish": [SITE],
        }
        return [self.record(*one) for one in earlier[step]]

    def out_of_date(self) -> list[str]:
        """The flags of the jobs, and the records of the steps, that have to run."""
        stored = entries.find(task for job in self.jobs.values() for task in job.tasks)
        flags = {job.flag for key, job in self._job_of.items() if key not in stored}
        pages = [("page", chapter.name) for chapter in self.chapters]
        files = [self.record(*step) for step in (*self.contents, *pages, SITE, PUBLISH)]
        if is_for(self.folder, self.settings):
            now = cache(fingerprint)
            files = [file for file in files if not records.is_good(self.folder, file, now)]
        return [*flags, *files]

    @cached_property
    def targets(self) -> dict[str, list[Step]]:
        """What can be built by name. A reader's table takes the place of any other target."""
        targets: dict[str, list[Step]] = {}
        for name, result in results().items():
            targets.setdefault(result.study, []).append(("result", name))
        for chapter in chapters():
            targets.setdefault(chapter.topic, []).append(("page", chapter.name))
        examples = [("page", name) for name in ("03_temperature", "04_nox", "05_growth")]
        tables = [("table", name) for name in self.tables]
        for name, steps in {
            **{f"figure{number}": [page] for number, page in enumerate(examples, 1)},
            "figures": examples + tables,
            "simulations": tables,
            "table4": [("table", "table4"), examples[0]],
            "real_data": [("table", "table4"), *examples],
            "pdf": [SITE],
        }.items():
            targets.setdefault(name, []).extend(steps)
        return targets | {step[1]: [step] for step in tables}

    def part(self, target: str) -> list[str]:
        """The records of a target's steps, less any that need data which are not at hand."""
        possible = {SITE, *self.contents, *(("page", chapter.name) for chapter in self.chapters)}
        return [self.record(*step) for step in self.targets[target] if step in possible]
