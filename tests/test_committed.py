"""The committed outputs are complete, current, and what the README says they are."""

import ast
import hashlib
import inspect
import os
import re
from pathlib import Path
from types import SimpleNamespace

import nbformat
import numpy as np
import pandas as pd
import pypdf
import pytest
import yaml

from replication import ROOT, TESTS, published
from replication.cell import rates_of
from replication.chapters import Chapter, chapters, has_tag, published_values
from replication.files import read_json
from replication.frames import read_frame
from replication.render import crossrefs
from replication.run import LiveRun
from replication.settings import paper_settings, resolve
from replication.settings.parameters import as_parameters, parameter_names
from replication.settings.recipes import RECENTRING
from replication.settings.tables import cells_of
from replication.show.text import NEUTRAL
from replication.steps import publish
from replication.steps.plan import Plan
from replication.store import entries, fetch, seed
from replication.store.tasks import Task
from replication.studies import real_data, verdict

TABLES = ROOT / "paper/tables"
README = " ".join((ROOT / "README.md").read_text("utf-8").split())


def test_the_committed_outputs_are_exactly_those_that_the_workflow_wrote():
    patterns = ("notebooks/rendered/*", "figures/*", "paper/tables/*", "paper/*.pdf", seed.FILE)
    files = (path for one in patterns for path in Path().glob(one) if path.name[0] != ".")
    checksums = {str(file): hashlib.sha256(file.read_bytes()).hexdigest() for file in files}
    assert publish.recorded() == checksums


def test_the_list_of_the_projects_own_files_is_complete():
    def files(*patterns):
        return {str(path) for one in patterns for path in Path().glob(one) if path.is_file()}

    tasks = (task for job in Plan(resolve({}) | {"nox": True}).jobs.values() for task in job.tasks)
    expected = {os.path.relpath(inspect.getfile(task.function)) for task in tasks}
    expected |= files("notebooks/*.ipynb", "replication/studies/**/*.py", "data/*", "data/[!_]*/*")
    # These declare no result and no task.
    expected -= files("replication/studies/own_data/*", "replication/studies/__init__.py")
    lines = (ROOT / "workflow/shipped.txt").read_text("utf-8").splitlines()
    assert {line for line in lines if line[0] != "#"} == expected | {"data/poblenou.rda"}


@pytest.mark.parametrize("with_nox", [True, False])
def test_the_committed_results_are_todays_codes_and_give_the_committed_tables(
    with_nox, monkeypatch, tmp_path
):
    monkeypatch.setattr(Task, "compute", lambda task: pytest.fail(f"{task} is not committed"))
    monkeypatch.setattr(fetch, "_compute_in_workers", lambda *_: None)
    monkeypatch.setattr(entries, "FOLDER", tmp_path)
    run = LiveRun(resolve({}) | {"nox": with_nox})
    for name, result in Plan(run.settings).results.items():
        frame = run.frame(name)
        if with_nox and result.committed:
            pd.testing.assert_frame_equal(frame, read_frame(TABLES / f"{name}.csv"), rtol=1e-7)


def test_the_committed_results_are_small_and_hold_no_curves():
    assert (ROOT / seed.FILE).stat().st_size < 1_000_000
    jobs = Plan(resolve({}) | {"nox": True}).jobs.values()
    on_nox = [task for job in jobs for task in job.tasks if "nox" in str(task)]
    sizes = [len(entry.value) for _, entry in seed.entries(on_nox)]
    assert 0 < max(sizes) <= len(real_data.BATTERY)


def test_the_committed_results_depend_on_no_file_outside_the_checkout():
    modules = read_json(ROOT / seed.FILE)["modules"]
    assert "data/growth.csv" in modules["replication.studies.real_data"]["inputs"]
    assert [name for one in modules.values() for name in one["inputs"] if name[0] == "/"] == []


def test_the_notebooks_have_the_own_values_for_which_their_prose_was_written():
    assert published_values() == {one.name: one.own_values for one in chapters()}


def test_the_540_numbers_stand_close_to_print():
    ours, theirs = read_frame(TABLES / "simulations.csv"), published.simulations()
    assert ours[published.CELL].equals(theirs[published.CELL])
    assert set(ours["replications"]) == {10_000}
    p1, p2 = (frame[list(TESTS)].to_numpy() / 100 for frame in (ours, theirs))
    pooled = (p1 + p2) / 2
    z = (p1 - p2) / np.sqrt(np.maximum(pooled * (1 - pooled), 1e-4) * 2 / 10_000)
    assert np.sqrt(np.mean(z**2)) <= 1.25
    assert np.abs(z).max() <= 4.5


def test_todays_code_gives_a_committed_cell():
    cell = cells_of(resolve({}), "table3")[1]
    row = read_frame(TABLES / "simulations.csv").iloc[91]
    afresh = SimpleNamespace(compute=lambda tasks: [task.compute() for task in tasks])
    assert rates_of(afresh, [cell]) == [pytest.approx(row[list(TESTS)].to_dict())]


def test_the_committed_verdicts_follow_from_the_committed_numbers():
    frames = (read_frame(TABLES / f"{name}.csv") for name in ("simulations", "real_data"))
    judged, kept = verdict.judge(resolve({}), *frames), read_frame(TABLES / "reproduction.csv")
    assert judged["verdict"].tolist() == kept["verdict"].tolist()
    np.testing.assert_allclose(judged["z"], kept["z"], atol=1e-6)


def test_the_readmes_figures_and_the_abstracts_are_those_of_the_committed_tables():
    names = ("reproduction", "other_reproduction", "equal_power", "level", "unequal_groups")
    ours, literal, equal, level, growing = (pd.read_csv(TABLES / f"{one}.csv") for one in names)
    missed = (literal["verdict"] == "differs") & (ours["departures"] != RECENTRING)
    multiple = equal.set_index(["scheme", "rho"])["multiple"]
    powers = growing.query("test == 'T_max, permutation' and strength > 0").groupby("sizes")
    first, last = powers["rate"].first()[["20 20", "20 160"]]
    assert set(ours["verdict"]) == {"agrees"}
    for words in (
        f"miss at least {missed.sum()} of its {len(ours)} numbers",
        "recover all of them",
        f"needs {multiple['printed_bump', 0.1]:.1f} or {multiple['bump', 0.1]:.1f} times as many",
        f"from {first:.0f}% to {last:.0f}% as the other group grew from 20 to 160",
    ):
        assert words in README
        assert words in abstract()
    designs = level[level["curves"].str.endswith("pooled curves")]
    size = designs.groupby("method")["rate"].agg(["min", "max"]).round().astype(int)
    assert "size {} to {}% by the bootstrap".format(*size.loc["bootstrap"]) in README
    assert "{} to {}% by permutation".format(*size.loc["permutation"]) in README


def abstract():
    cells = nbformat.read(ROOT / "notebooks/rendered/00_summary.ipynb", 4).cells
    (cell,) = (one for one in cells if has_tag(one, "abstract") and one.cell_type == "code")
    return " ".join(output.data["text/plain"] for output in cell.outputs)


def test_the_report_and_its_abstract_are_short():
    pages = [page.extract_text() for page in pypdf.PdfReader(ROOT / "paper/paper.pdf").pages]
    assert len(pages) <= 17
    assert re.search(r"(?s)\nReferences\n.*\nSupplement\n", "\n".join(pages))
    assert len(abstract().split()) <= 200


def test_every_cross_reference_of_the_report_has_its_target():
    pages = pypdf.PdfReader(ROOT / "paper/paper.pdf").pages
    text = "\n".join(page.extract_text() for page in pages).replace("\xa0", " ")
    assert crossrefs.UNKNOWN not in text
    captions = set(re.findall(r"(?m)^((?:Figure|Table) R\d+)\.\s", text))
    assert set(re.findall(r"(?:Figure|Table) R\d+", text)) == captions


def test_no_result_is_stated_only_when_a_finding_holds():
    """A finding gives way at other settings, so it must have no number of the run's in it."""
    for chapter in filter(lambda one: one.is_in_report, chapters()):
        cells = nbformat.read(chapter.source, 4).cells
        code = "\n".join(one.source for one in cells if one.cell_type == "code")
        for node in ast.walk(ast.parse(code)):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "finding":
                assert isinstance(node.args[0], ast.Constant), ast.unparse(node)


def test_published_rates_are_in_italics_without_any_style():
    tables = (ROOT / "notebooks/rendered/02_simulations.ipynb").read_text("utf-8")
    assert len(re.findall(r"<br><i[^>]*>[\d.]+</i>", tables)) == 540


@pytest.mark.parametrize(
    "source", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem
)
def test_a_rendered_notebook_is_its_source_run_cleanly(source):
    rendered = source.parent / "rendered" / source.name
    cells, defaults = (nbformat.read(path, 4).cells for path in (rendered, source))
    for cell, default in zip(cells, defaults, strict=True):
        if has_tag(cell, "parameters"):
            values, expected = {}, {}
            exec(cell.source, {}, values)
            exec(default.source, {}, expected)
            names = parameter_names(source.stem) & Chapter(source.stem).parameters.shared.keys()
            assert values == expected | as_parameters(resolve({}) | {"nox": True}, names)
        else:
            assert cell.source == default.source
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert {output.output_type for output in outputs} <= {"display_data", "execute_result"}
    assert NEUTRAL not in rendered.read_text("utf-8")
    for path in (source, rendered):
        assert not re.search(r"site-packages|/tmp/|/home/", path.read_text("utf-8"))


def test_every_setting_is_explained_in_one_place_and_every_target_in_the_docs():
    listed = {*yaml.safe_load((ROOT / "config.yaml").read_text("utf-8")), "tables"}
    assert listed <= set(paper_settings())
    for name in paper_settings().keys() - listed:
        assert re.search(f"`'?{name}[`=]", (ROOT / "docs/your-data.md").read_text("utf-8")), name
    for name in Plan(resolve({}) | {"nox": True}).targets:
        assert f"`{name}`" in (ROOT / "docs/settings.md").read_text("utf-8")


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), ROOT / "data/README.md"]:
        prose = re.sub(r"`[^`\n]+`", "", page.read_text("utf-8"))
        for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", prose):
            assert Path(page.parent, link).exists(), f"{page.name}: {link}"


def test_only_one_file_imports_the_librarys_private_parts():
    files = [*ROOT.glob("replication/**/*.py"), *ROOT.glob("notebooks/*.ipynb")]
    assert [path.name for path in files if "ecfpaper._" in path.read_text("utf-8")] == ["engine.py"]
