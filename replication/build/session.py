"""What happens before the first job and after the last."""

import fcntl
import json
import os
import sys
from pathlib import Path

from .. import Settings, UserError, nox, own_data
from ..files import write_if_changed
from ..settings import resolve
from .plan import STORE, Plan
from .publish import out_of_date

# Names that a reader's table cannot have, since they are targets or rules.
_TAKEN = {
    *("all", "table4", "figure1", "figure2", "figure3", "figures", "real_data", "simulations"),
    *("verdict", "departures", "theorems", "calibration", "pdf", "own_tests", "own_pairs"),
}
_NAMES = ("name", "data", "group", "curve", "time", "value", "decimal")
_RULE_PREFIXES = ("compile_", "compute_", "collect_", "export_", "render_", "write_")


def open_plan(config: Settings, *, main_process: bool, dry_run: bool) -> Plan:
    """The plan for these settings, or one clear message and no traceback."""
    in_charge = main_process and not dry_run
    try:
        plan = Plan(_checked(config, main_process, in_charge), may_write=in_charge)
        if in_charge:
            _lock()
            write_if_changed(Path(plan.settings_file), json.dumps(plan.settings, indent=1) + "\n")
            if plan.publishes and out_of_date(plan.copies):
                Path(plan.folder, ".published").unlink(missing_ok=True)
    except (UserError, OSError) as error:
        _refuse(str(error))
    if main_process and plan.is_paper and not plan.settings["nox"]:
        print(nox.NOT_RUN, file=sys.stderr)
    return plan


def _as_typed(config: Settings, arguments: list[str]) -> Settings:
    """Undo YAML for names given with --config, which would make 007 into 7 and `a #2` into `a`."""
    pairs = (argument.removeprefix("--config=").partition("=") for argument in arguments)
    return {
        key: _unquoted(text) for key, _, text in pairs if key in _NAMES and key in config and text
    }


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


def _checked(config: Settings, main_process: bool, may_download: bool) -> Settings:
    settings = resolve(config | _as_typed(config, sys.argv))
    for table in settings["tables"]:
        if table in _TAKEN or table.startswith(_RULE_PREFIXES):
            raise UserError(
                f"{table!r} names a part of the workflow: give your table another name."
            )
    if settings["data"] is not None:
        if main_process:
            own_data.read(settings)
        return settings | {"nox": False}
    at_hand = nox.obtain(download=settings["download"] and may_download)
    if not at_hand and os.environ.get("ECFPAPER_REQUIRE_NOX"):
        raise UserError(f"ECFPAPER_REQUIRE_NOX is set, and {nox.NOT_RUN}")
    return settings | {"nox": at_hand}


def _refuse(message: str) -> None:
    print(f"Error: {message}", file=sys.stderr, flush=True)
    os._exit(2)  # Snakemake would print a traceback for any exception, SystemExit included.


def _lock() -> None:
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
    page = Path(plan.folder, "index.html")
    if page.exists() and page.stat().st_mtime >= Path(plan.folder, ".stamps/all").stat().st_mtime:
        lines.append(f"Open {page} for links to them all.")
    if plan.is_paper and not plan.settings["nox"]:
        lines.append(f"{nox.NOT_RUN} Nothing outside results/ was changed.")
    return "\n".join(lines)
