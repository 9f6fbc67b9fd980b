"""The site's first page: the findings, and links to all of a run's outputs."""

import html
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from urllib.parse import quote

import nbformat

from ..datasets import nox
from ..files import write
from ..findings import findings
from ..run import Run
from ..settings import changes, describe_changes
from ..show.text import escape
from ..site.page import output_html
from ..site.shell import document, link
from ..studies import built
from .plan import PACKAGES

_LEADS = {
    "as_run": ("The numbers", "06_verdict"),
    "printed": ("The text", "13_recipes"),
    "claims": ("The conclusions", "06_verdict"),
    "theorems": ("The theory", "08_theorems"),
    "level": ("Real curves", "11_level"),
    "examples": ("The examples", "11_level"),
}


def _on_the_paper(run: Run) -> list[str]:
    parts = [
        "<p>Guo, Zhou and Zhang (2016) test whether groups of curves share one covariance function "
        "by the largest gap between them, T<sub>max</sub>. We recomputed their paper with new "
        "code, independently of them.</p><h2>What we found</h2>"
    ]
    if changes(run.settings):
        parts.append(f"<p>{escape(describe_changes(run.settings), literal=True)}</p>")
    for name, text in findings(run).items():
        lead, page = _LEADS[name]
        parts.append(f"<p><b>{link(f'notebooks/{page}.html', lead)}.</b> {escape(text)}</p>")
    parts += [f"<p><strong>{escape(nox.NOT_RUN)}</strong></p>"] * (not run.settings["nox"])
    return [*parts, f"<p>{link('paper.pdf', 'The report (PDF)')} tells the whole story.</p>"]


def _conclusion(notebook: Path) -> list[str]:
    cells = nbformat.read(notebook, 4).cells
    return [*map(output_html, next(cell.outputs for cell in cells if cell.get("outputs")))]


def main(folder: str, *outputs: str) -> None:
    run = Run.of(folder)
    files = [*(Path(output).relative_to(folder) for output in outputs), Path("settings.json")]
    pages = built(run.settings)
    if run.settings["data"] is None:
        title, parts = "A replication of the supremum-norm test for covariances", _on_the_paper(run)
    else:
        title, parts = pages[0].title, _conclusion(Path(folder, f"notebooks/{pages[0].name}.ipynb"))
    parts.append('<h2>Contents</h2><ol class="pages">')
    parts += [
        f"<li>{link(f'notebooks/{one.name}.html', one.title)} "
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
    turn = link(f"notebooks/{pages[0].name}.html", f"{pages[0].title} →", "next")
    page = document(
        html.escape(title), f"<h1>{title}</h1>", *parts, f'<nav class="turn">{turn}</nav>'
    )
    write(Path(folder, "index.html"), page)
