"""A page that links all of a run's outputs."""

from importlib.metadata import version
from pathlib import Path
from platform import python_version
from urllib.parse import quote

from ..datasets import nox
from ..files import read_json, write
from ..frames import read_frame
from ..settings import describe_changes
from ..show.text import escape
from ..studies import notebooks
from ..studies.verdict.words import headline
from .plan import PACKAGES

_STYLE = (
    "body{font:16px/1.5 sans-serif;max-width:52em;margin:2em auto;padding:0 1em;color:#222}"
    "figure{display:inline-block;width:15em;margin:.5em;vertical-align:top}"
    "img{width:100%;height:10em;object-fit:contain;border:1px solid #ddd}"
)


def _link(path: Path, text: str) -> str:
    return f'<a href="{quote(path.as_posix())}">{escape(text, literal=True)}</a>'


def main(folder: str, *outputs: str) -> None:
    settings = read_json(Path(folder, "settings.json"))
    files = [*(Path(output).relative_to(folder) for output in outputs), Path("settings.json")]
    title = escape(f"ecfpaper: {settings['name']}", literal=True)
    parts = [f"<h1>{title}</h1>", f"<p>{escape(describe_changes(settings), literal=True)}</p>"]
    if settings["data"] is None:
        parts.append(
            f"<p>{escape(headline(read_frame(Path(folder, 'reproduction.csv')), settings))}</p>"
        )
        parts += [f"<p><strong>{escape(nox.NOT_RUN)}</strong></p>"] * (not settings["nox"])
        parts.append(f"<p>{_link(Path('paper.pdf'), 'The report (PDF)')}</p>")
    parts.append("<h2>Notebooks</h2><ul>")
    parts += [
        f"<li>{_link(page, notebooks()[page.stem].title)} "
        f"({_link(page.with_suffix('.ipynb'), 'ipynb')})</li>"
        for page in files
        if page.suffix == ".html"
    ]
    parts.append("</ul><h2>Figures</h2>")
    parts += [
        f'<figure><img src="{quote(png.as_posix())}" alt="{png.stem}"><figcaption>'
        f"{_link(png, png.name)}, {_link(png.with_suffix('.pdf'), 'PDF')}</figcaption></figure>"
        for png in files
        if png.suffix == ".png"
    ]
    parts.append("<h2>Tables and results</h2><ul>")
    parts += [
        f"<li>{_link(file, file.as_posix())}</li>"
        for file in files
        if file.suffix in (".csv", ".tex", ".json")
    ]
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    parts.append(f"</ul><p>Built with Python {python_version()}, {versions}.</p></html>\n")
    head = '<!doctype html><html lang="en"><meta charset="utf-8">'
    head += f"<title>{title}</title><style>{_STYLE}</style>"
    write(Path(folder, "index.html"), "\n".join([head, *parts]))
