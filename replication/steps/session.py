"""One call of Snakemake: its settings, and what happens before the first job and after the last."""

import fcntl
import json
import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import ONE_THREAD, PYTHONPATH, ROOT, STORE, Settings, UserError, migration
from ..chapters import chapters
from ..datasets import nox
from ..files import digest, write
from ..settings import paper_settings, resolve, typed
from ..show.text import WARNING
from ..store import entries
from ..store.inputs import PACKAGE, fingerprint
from ..studies import results
from . import records
from .plan import SITE, Plan

# Otherwise glibc gives the memory of large arrays back at once, and a loop spends much of its time
# asking for it again. Other systems ignore these.
_REUSE_MEMORY = "MALLOC_MMAP_THRESHOLD_=32000000 MALLOC_TRIM_THRESHOLD_=128000000"
_VARIABLES = (ONE_THREAD | {"PYTHONPATH": shlex.quote(PYTHONPATH)}).items()
PYTHON = " ".join([_REUSE_MEMORY, *map("=".join, _VARIABLES), shlex.quote(sys.executable)])
# With all their spellings, such as --config=seed=1 and -nC.
_FLAGS = {"--config": r"--config(=|$)|-[A-Za-z]*C", "--configfile": "--configf"}


class Session:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        with _refusing():
            _require_checkout()
            _require_flags_once(sys.argv[1:])
            settings = resolve(_given(workflow.config_settings))
            _require_ours_or_unused(Path("results", settings["name"]))
            if settings["data"] is not None and workflow.is_main_process:
                from ..own_data import read

                read(settings)
            # All that the rules need to know before the NOx curves have been looked for.
            self.outline = Plan(settings | {"nox": False})
        _share_cores(workflow)

    @cached_property
    def plan(self) -> Plan:
        """For input functions, since only by then does Snakemake know whether it will run jobs."""
        with _refusing():
            plan = Plan(self.outline.settings | {"nox": self.outline.is_paper and self._has_nox()})
            self._workflow.dag.forcefiles.update(plan.out_of_date())
        return plan

    def _has_nox(self) -> bool:
        """A dry run, --summary and the like download nothing, and count on success."""
        workflow, download = self._workflow, self.outline.settings["download"]
        is_running = workflow.execution_settings is not None and not workflow.dryrun
        if nox.obtain(download=download and is_running and workflow.is_main_process):
            return True
        return (download and not is_running) or nox.do_without()

    @property
    def kernels(self) -> str:
        files = map(str, ROOT.glob("ecfpaper/_kernels/*.py"))
        return digest(sorted(map(fingerprint, [*files, f"{PACKAGE}numba"])))

    @property
    def cores_for_a_notebook(self) -> int:
        """The page on a reader's curves is built alone, and takes all that this machine has."""
        given = self._workflow.resource_settings
        cores = (given.local_cores if given.nodes else given.cores) or 1
        return 1 if self.outline.is_paper else cores

    def begin(self) -> None:
        """Up to here nothing of the run has been written."""
        with _refusing():
            _lock()
        _stop_polling(self._workflow)
        plan, asked = self.plan, self._workflow.dag_settings
        for copy in records.copy_edited(plan.folder):
            print(f"{WARNING}an output was edited by hand. {copy} keeps it.", file=sys.stderr)
        if not migration.is_for(plan.folder, plan.settings):
            _clear(plan)
        write(Path(plan.folder, "settings.json"), json.dumps(plan.settings, indent=1) + "\n")
        if asked.forceall or "compute" in asked.forcerun:
            forced = (one for one in self._workflow.dag.jobs if one.rule.name == "compute")
            entries.forget(task for one in forced for task in plan.jobs[one.wildcards.key].tasks)

    def farewell(self) -> str:
        plan, lines = self.plan, [f"The results are in {self.plan.folder}/"]
        if records.is_good(plan.folder, plan.record(*SITE)):
            lines.append(f"Open {plan.folder}/index.html for links to them all.")
        logs = (Path(log) for job in self._workflow.dag.jobs for log in job.log)
        said = (line for log in logs if log.exists() for line in log.read_text().splitlines())
        lines += dict.fromkeys(line for line in said if line.startswith(WARNING))
        if plan.is_paper and not plan.settings["nox"]:
            lines.append(f"{nox.NOT_RUN} Nothing outside results/ was changed.")
        return "\n".join(lines)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except (UserError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(2)  # Snakemake would print a traceback for any exception, SystemExit included.


def _require_checkout() -> None:
    if Path.cwd().resolve() != ROOT:
        raise UserError(
            f"the workflow builds inside its checkout, whose files it reads and updates, and not "
            f"in {Path.cwd()}. Run it from {ROOT}, or give that as --directory; "
            "--config name=NAME chooses the folder under results/."
        )


def _require_flags_once(arguments: list[str]) -> None:
    """Snakemake keeps only the last, and hands only that to the jobs on a cluster."""
    for flag, spellings in _FLAGS.items():
        if sum(bool(re.match(spellings, one)) for one in arguments) > 1:
            raise UserError(
                f"{flag} is given more than once, and Snakemake would drop all but the last. "
                f"Write it once, with all its values after it: {flag} FIRST SECOND."
            )


def _given(options: Any) -> Settings:
    """config.yaml, amended by --configfile and then by --config.

    They are read again, since what Snakemake made of them has lost how they were typed.
    """
    from snakemake.utils import update_config

    given = {} if options.replace_workflow_config else typed.from_file(ROOT / "config.yaml")
    given.setdefault("tables", paper_settings()["tables"])
    files, entries = options.configfiles, options.config_args or []
    for amendment in (*map(typed.from_file, files), *map(typed.from_entry, entries)):
        update_config(given, amendment)
    return given


def _require_ours_or_unused(folder: Path) -> None:
    is_unused = not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
    if not (is_unused or (folder / records.FOLDER).is_dir()):
        try:
            migration.settings_of(folder)
        except UserError:
            raise UserError(
                f"{folder} is in use, and the workflow did not make it, so it was left alone. "
                "Move it, or choose another folder with --config name=NAME."
            ) from None


def _clear(plan: Plan) -> None:
    """Remove what other settings gave, which would pass for the results of these."""
    records.clear(plan.folder)
    # Earlier releases kept no records.
    names = ["index.html", "paper.pdf", *(f"{name}.csv" for name in results())]
    names += [f"notebooks/{one.name}.{kind}" for one in chapters() for kind in ("html", "ipynb")]
    for name in names:
        Path(plan.folder, name).unlink(missing_ok=True)


def _share_cores(workflow: Any) -> None:
    """Defaults that cannot go in profiles/default, which would override a reader's own profile."""
    from snakemake.utils import available_cpu_count

    given = workflow.resource_settings
    if given.cores is None and given.nodes is None:
        given.cores = available_cpu_count()
        workflow.register_resource("_cores", given.cores)
    # Snakemake 9 accepts --local-cores, but its scheduler does not read it.
    if given.local_cores and (given.nodes or given.local_cores != available_cpu_count()):
        workflow.register_resource("local_cores", given.local_cores)


def _stop_polling(workflow: Any) -> None:
    """Drop Snakemake's default limit on submissions from a run that submits nothing.

    With it, each finished job leaves a timer that wakes the scheduler every second from then on.
    """
    limit = workflow.scheduler.job_rate_limiter
    is_default = limit and (limit.max_jobs, limit.timespan) == (100, 1)
    if is_default and workflow.resource_settings.nodes is None:
        workflow.scheduler.job_rate_limiter = None


def _lock() -> None:
    """Hold the checkout until this process ends. Unlike Snakemake's lock, it is never stale."""
    Path(STORE).mkdir(parents=True, exist_ok=True)
    try:
        fcntl.lockf(os.open(f"{STORE}/lock", os.O_CREAT | os.O_RDWR), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise UserError(
            "another snakemake is running in this checkout. Wait for it, or stop it."
        ) from None
    except OSError:
        pass  # Some shared file systems have no locks; every write is atomic all the same.
