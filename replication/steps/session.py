"""What happens before the first job and after the last. Planning writes nothing."""

import fcntl
import os
import re
import sys
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from .. import ROOT, STORE, Settings, UserError
from ..datasets import nox
from ..folders import require_ours_or_unused
from ..settings import paper_settings, resolve, typed
from ..show.text import WARNING
from ..studies.own_data.reading import read
from .plan import Plan
from .publish import edited

# With all their spellings, such as --config=seed=1 and -nC.
_FLAGS = {"--config": r"--config(=|$)|-[A-Za-z]*C", "--configfile": "--configf"}


def require_checkout() -> None:
    if Path.cwd().resolve() != ROOT:
        _refuse(
            f"the workflow builds inside its checkout, whose files it reads and updates, and not "
            f"in {Path.cwd()}. Run it from {ROOT}, or give that as --directory; "
            "--config name=NAME chooses the folder under results/."
        )


def share_cores(workflow: Any) -> None:
    """Defaults that cannot go in profiles/default, which would override a reader's own profile."""
    from snakemake.utils import available_cpu_count

    given = workflow.resource_settings
    if given.cores is None and given.nodes is None:
        given.cores = available_cpu_count()
        workflow.register_resource("_cores", given.cores)
    # Snakemake 9 accepts --local-cores, but its scheduler does not read it.
    if given.local_cores and (given.nodes or given.local_cores != available_cpu_count()):
        workflow.register_resource("local_cores", given.local_cores)


def stop_polling(workflow: Any) -> None:
    """Drop Snakemake's default limit on submissions from a run that submits nothing.

    With it, each finished job leaves a timer that wakes the scheduler every second from then on.
    """
    limit = workflow.scheduler.job_rate_limiter
    is_default = limit and (limit.max_jobs, limit.timespan) == (100, 1)
    if is_default and workflow.resource_settings.nodes is None:
        workflow.scheduler.job_rate_limiter = None


def cores_here(workflow: Any) -> int:
    given = workflow.resource_settings
    return (given.local_cores if given.nodes else given.cores) or 1


def open_plan(workflow: Any) -> Plan:
    """The plan for these settings, or one clear message and no traceback."""
    try:
        _require_flags_once(sys.argv[1:])
        settings = resolve(_given(workflow.config_settings))
        require_ours_or_unused(Path("results", settings["name"]))
        if settings["data"] is None:
            # Until the download has failed, the run is planned with the NOx curves.
            at_hand = nox.obtain(download=False) or settings["download"] or nox.do_without()
            return Plan(settings | {"nox": at_hand}, partial(_is_forced, workflow))
        if workflow.is_main_process:
            read(settings)
        return Plan(settings | {"nox": False})
    except (UserError, OSError) as error:
        _refuse(str(error))


def _is_forced(workflow: Any, stage: str) -> bool:
    """Snakemake knows this only once it has read the Snakefile."""
    return workflow.dag_settings.forceall or f"compute_{stage}" in workflow.dag_settings.forcerun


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


def _refuse(message: str) -> NoReturn:
    print(f"Error: {message}", file=sys.stderr, flush=True)
    os._exit(2)  # Snakemake would print a traceback for any exception, SystemExit included.


def lock() -> None:
    """Hold the checkout until this process ends. Unlike Snakemake's lock, it is never stale."""
    Path(STORE).mkdir(parents=True, exist_ok=True)
    try:
        fcntl.lockf(os.open(f"{STORE}/lock", os.O_CREAT | os.O_RDWR), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        _refuse("another snakemake is running in this checkout. Wait for it, or stop it.")
    except OSError:
        pass  # Some shared file systems have no locks; every write is atomic all the same.


def farewell(plan: Plan) -> str:
    lines = [f"The results are in {plan.folder}/"]
    page, label = Path(plan.folder, "index.html"), Path(plan.label)
    if page.exists() and label.exists() and page.stat().st_mtime >= label.stat().st_mtime:
        lines.append(f"Open {page} for links to them all.")
    if plan.publishes and Path(plan.folder, ".published").exists():
        lines += [
            f"{copy} has been edited, and was left alone. Move or delete it to get the rebuilt one."
            for copy in edited(plan.copies)
        ]
    logs = (Path(plan.folder, "logs", f"{chapter.name}.log") for chapter in plan.chapters)
    said = (line for log in logs if log.exists() for line in log.read_text("utf-8").splitlines())
    lines += dict.fromkeys(line for line in said if line.startswith(WARNING))
    if plan.is_paper and not plan.settings["nox"]:
        lines.append(f"{nox.NOT_RUN} Nothing outside results/ was changed.")
    return "\n".join(lines)
