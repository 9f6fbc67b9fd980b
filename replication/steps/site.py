"""All the pages, the report and the first page, from a run's executed notebooks."""

from pathlib import Path

import nbformat

from .. import ROOT, UserError
from ..files import write
from ..migration import settings_of
from ..render.index import index
from ..render.numbering import additions
from ..render.report import report
from ..store import watch
from . import records
from .page import write_page
from .plan import Plan


def main(folder: str, _: str) -> None:
    plan = Plan(settings_of(folder))
    files, pages = saved_files(plan), plan.chapters
    # Typst opens these by itself.
    watch.depends_on("paper/journal.typ", *(Path(folder, file) for file in files))
    executed = {one.name: nbformat.read(one.executed_in(folder), 4) for one in pages}
    added = additions(pages, executed)
    for chapter in pages:
        write_page(folder, chapter, executed[chapter.name], added, pages)
    if plan.is_paper:
        write(Path(folder, "paper.pdf"), report(ROOT / folder, pages))
    write(Path(folder, "index.html"), index(plan.settings, executed, added, files))


def saved_files(plan: Plan) -> list[Path]:
    """What the steps before this one saved, of which each file must be one step's alone."""
    makers: dict[str, str] = {}
    for step in plan.contents:
        record = records.load(plan.record(*step))
        for file in record.outputs if record else ():
            if (other := makers.setdefault(file, " ".join(step))) != " ".join(step):
                raise UserError(
                    f"the {other} and the {' '.join(step)} both save {file}. Give one of the two "
                    "another name, or move a notebook that is no chapter out of notebooks/."
                )
    return [Path(file) for file in makers if not file.startswith(".")]
