"""The site's first page: the findings, the paper's tables and figures, and then all else."""

import html
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any, NamedTuple
from urllib.parse import quote

from bs4 import Tag

from .. import PACKAGES, Settings
from ..chapters import SUMMARY, Chapter, built, has_tag
from ..outline import sections
from ..settings import describe_changes
from ..show.text import escape
from ..studies import results
from .markup import trees
from .numbering import Addition
from .page import shown
from .shell import document, link

_ABOUT = {
    "simulations.csv": "The rejection rates of Tables 1–3, a row for each cell.",
    "real_data.csv": "The p-values of Table 4, and of the NOx and growth examples.",
    "data_tests.csv": "The examples' p-values under every calibration.",
    "reproduction.csv": "Every published number beside the replicated one, with its verdict.",
    "claims.csv": "The paper's conclusions, with the cells for and against each.",
    "other_reproduction.csv": "The same numbers under the recipe that this run does not follow.",
    "other_claims.csv": "The same conclusions under that recipe.",
    "departures.csv": "The numbers that show each departure from the paper's text.",
    "size_search.csv": "How well each candidate for the middle column's group sizes fits.",
    "bumps.csv": "Table 3 with either bump, by permutation and by the bootstrap.",
    "efficiency.csv": "The limiting efficiency of T_max against the L² test.",
    "equal_power.csv": "How many times as many curves the L² test needs, at the paper's sizes.",
    "equal_power_bootstrap.csv": "The same with T_max calibrated by the bootstrap.",
    "efficiency_variants.csv": "The limiting efficiency at other powers, groups and grids.",
    "level.csv": "Size and power on real, skewed, repeated and dependent curves.",
    "coverage.csv": "How often the band for a ratio of standard deviations misses.",
    "calibration.csv": "Size and power of the parametric bootstrap, beside the other two.",
    "which_test.csv": "Size and power of ten tests, on the same data sets.",
    "pairings.csv": "The same for each statistic paired with dispersion.",
    "unequal_groups.csv": "Size and power as the larger of two groups grows.",
    "rivals_on_data.csv": "The ten tests' p-values on the examples.",
    "convergence.csv": "Each theorem's distance from its limit, in small and in large groups.",
    "null_laws.csv": "Percentiles of T_max under the null hypothesis, beside the limit's.",
    "null_gaps.csv": "The distance of those distributions from the limit, by group size.",
    "unequal_gaps.csv": "The same for unequal groups, also when the covariances differ.",
    "heavy_gaps.csv": "The same under heavy tails, where the theorems do not apply.",
    "local_power.csv": "Simulated power beside the limit of Theorem 3.",
    "own_tests.csv": "Each test's statistic and p-value.",
    "own_pairs.csv": "The p-value of each pair of groups, with Holm's adjustment.",
    "own_ratio.csv": "The ratios of standard deviations with their bands, at each grid point.",
    "settings.json": "The settings of this run.",
}


class _Exhibit(NamedTuple):
    """A figure or a table that has a caption."""

    page: str
    item: Tag

    @property
    def kind(self) -> str:
        return self.item.name.capitalize()

    @property
    def number(self) -> str:
        return str(self.item.get("data-number", ""))

    @property
    def name(self) -> str:
        return str(self.item.get("id", ""))


def _entry(exhibit: _Exhibit, files: list[Path]) -> str:
    """Its title, which leads to it on its page; its caption; and its files."""
    caption = exhibit.item.select("caption, figcaption")[0]
    for label in caption.select(".number"):
        label.decompose()
    address = f"notebooks/{exhibit.page}.html#{exhibit.name}".removesuffix("#")
    own = [file for file in files if file.parent.name and file.stem == exhibit.name]
    own += [file for file in files if file.stem == f"power_{exhibit.name}"]
    saved = " · ".join(link(file, _kind_of(file)) for file in own)
    picture = ""
    if exhibit.kind == "Figure" and (png := Path(f"figures/{exhibit.name}.png")) in own:
        picture = f'<a href="{quote(address, safe="/#")}"><img src="{quote(str(png))}" alt=""></a>'
    title = link(address, f"{exhibit.kind} {exhibit.number}".strip())
    return f"<dt>{title}</dt><dd>{picture}{caption.decode_contents()} <small>{saved}</small></dd>"


def _kind_of(file: Path) -> str:
    kind = {".tex": "LaTeX"}.get(file.suffix, file.suffix[1:].upper())
    return f"power curves as {kind}" if file.stem.startswith("power_") else kind


def _about(file: Path) -> str | None:
    result = results().get(file.stem) if str(file) == f"{file.stem}.csv" else None
    if file.name not in _ABOUT and result and result.committed:
        return f"A result of the study {result.study}."
    return _ABOUT.get(file.name)


def _section(title: str, entries: list[str], look: str = "") -> str:
    return f'<h2>{title}</h2><dl class="{look}">{"".join(entries)}</dl>' if entries else ""


def index(
    settings: Settings, executed: dict[str, Any], additions: list[Addition], saved: list[Path]
) -> str:
    files = [*saved, Path("settings.json")]
    pages, opening, exhibits = built(settings), [], []
    for chapter in pages:
        cells = executed[chapter.name].cells
        for at, (cell, tree) in enumerate(zip(cells, trees(cells, chapter.name), strict=True)):
            items = tree.select("figure:has(figcaption), table:has(caption)")
            exhibits += [_Exhibit(chapter.name, item) for item in items]
            # The summary's title and abstract, or the conclusion on a reader's own curves.
            if chapter == pages[0] and (at == 0 or has_tag(cell, "abstract")):
                opening.append(tree)
    parts, notes = shown(opening, additions, pages, "notebooks/")
    if pages[0].name == SUMMARY:
        parts.append(
            f"<p>{link('paper.pdf', 'The report (PDF)')} has the sections below as one article.</p>"
        )

    papers = [one for one in exhibits if one.number.isdecimal()]
    papers.sort(key=lambda one: (one.kind != "Table", int(one.number)))
    added = [one for one in exhibits if one.number and not one.number.isdecimal()]
    added.sort(key=lambda one: (one.kind != "Table", len(one.number), one.number))
    if pages[0].name != SUMMARY:
        added = [one for one in exhibits if one.name]
    explained = [(file, about) for file in files if (about := _about(file))]
    explained.sort(key=lambda pair: [*_ABOUT, pair[0].name].index(pair[0].name))
    parts += [
        _section(
            "The paper's tables and figures", [_entry(one, files) for one in papers], "papers"
        ),
        _contents(pages),
        _section("Further tables and figures", [_entry(one, files) for one in added], "added"),
        _section(
            "Results as files",
            [
                f"<dt>{link(file, file.name)}</dt><dd>{escape(about)}</dd>"
                for file, about in explained
            ],
            "files",
        ),
        notes,
        _footer(settings),
    ]
    turn = link(f"notebooks/{pages[0].name}.html", f"{pages[0].short_title} →", "next")
    return document(html.escape(pages[0].title), *parts, f'<nav class="turn">{turn}</nav>')


def _contents(pages: list[Chapter]) -> str:
    def item(number: str, title: str, notebook: str | None, depth: int = 1) -> str:
        text = escape(title)
        if notebook:
            source = link(f"notebooks/{notebook}.ipynb", "notebook")
            text = f"{link(f'notebooks/{notebook}.html', title)} ({source})"
        return f'<li class="depth-{depth}">{number and f"{number}&ensp;"}{text}</li>'

    outline = sections(pages)
    numbered = {section.notebook for section in outline}
    first, *tools = (
        item("", one.short_title, one.name) for one in pages if one.name not in numbered
    )
    items = [first, *(item(*section, section.depth) for section in outline), *tools]
    return f'<h2>Contents</h2><ul class="pages">{"".join(items)}</ul>'


def _footer(settings: Settings) -> str:
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    about = f"This is the run “{settings['name']}”. {describe_changes(settings)}"
    return (
        f"<footer><p>{escape(about, literal=True)}</p>"
        f"<p>Built with Python {python_version()}, {versions}.</p></footer>"
    )
