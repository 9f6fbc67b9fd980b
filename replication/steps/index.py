"""The site's first page: the findings, and links to all of a run's outputs."""

import html
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from urllib.parse import quote

import nbformat

from ..chapters import SUMMARY, Chapter, built
from ..files import write
from ..render.markup import has_tag
from ..render.page import shown
from ..render.shell import document, link
from ..run import Run
from ..settings import describe_changes
from ..show.text import escape
from .plan import PACKAGES


def _opening(folder: str, pages: list[Chapter]) -> list[str]:
    """The summary's title and abstract, or the conclusion on a reader's own curves."""
    cells = nbformat.read(Path(folder, "notebooks", f"{pages[0].name}.ipynb"), 4).cells
    chosen = [cells[0], *(cell for cell in cells if has_tag(cell, "abstract"))]
    parts = [shown(cell, pages, "notebooks/") for cell in chosen]
    if pages[0].name == SUMMARY:
        parts.append(f"<p>{link('paper.pdf', 'The report (PDF)')} tells the whole story.</p>")
    return parts


def main(folder: str, *outputs: str) -> None:
    run = Run.of(folder)
    files = [*(Path(output).relative_to(folder) for output in outputs), Path("settings.json")]
    pages = built(run.settings)
    parts = [*_opening(folder, pages), '<h2>Contents</h2><ol class="pages">']
    parts += [
        f"<li>{link(f'notebooks/{one.name}.html', one.short_title)} "
        f"({link(f'notebooks/{one.name}.ipynb', 'notebook')})</li>"
        for one in pages
    ]
    parts.append('</ol><h2>Figures</h2><div class="gallery">')
    parts += [
        f'<figure><img src="{quote(png.as_posix())}" alt="{png.stem}"><figcaption>'
        f"{link(png, png.stem)} ({link(png.with_suffix('.pdf'), 'PDF')})</figcaption></figure>"
        for png in files
        if png.suffix == ".png"
    ]
    tables = (link(file, file.name) for file in files if file.suffix in (".csv", ".tex", ".json"))
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    about = f"This is the run “{run.settings['name']}”. {describe_changes(run.settings)}"
    parts += [
        f"</div><h2>Tables and results</h2><p>{' · '.join(tables)}</p>",
        f"<footer><p>{escape(about, literal=True)}</p>",
        f"<p>Built with Python {python_version()}, {versions}.</p></footer>",
    ]
    turn = link(f"notebooks/{pages[0].name}.html", f"{pages[0].short_title} →", "next")
    page = document(html.escape(pages[0].title), *parts, f'<nav class="turn">{turn}</nav>')
    write(Path(folder, "index.html"), page)
