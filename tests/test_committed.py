"""The committed outputs are complete, current, and what the README says they are."""

import hashlib
import re
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
import yaml

from replication import ROOT, TESTS, published
from replication.frames import read_frame
from replication.settings import paper_settings, resolve
from replication.settings.parameters import as_parameters
from replication.settings.tables import cells_of
from replication.steps import publish
from replication.steps.plan import Plan
from replication.studies import notebooks
from replication.studies.verdict import frames as verdict

TABLES = ROOT / "paper/tables"
README = " ".join((ROOT / "README.md").read_text("utf-8").split())


def test_exactly_the_papers_outputs_are_committed():
    planned = {ROOT / copy for copy in Plan(resolve({}) | {"nox": True}).copies.values()}
    folders = ("notebooks/rendered", "figures", "paper/tables")
    present = {path for folder in folders for path in (ROOT / folder).glob("[!.]*")}
    assert present | set(ROOT.glob("paper/*.pdf")) == planned


def test_the_committed_outputs_are_as_the_workflow_wrote_them():
    copies = Plan(resolve({}) | {"nox": True}).copies.values()
    checksums = {copy: hashlib.sha256((ROOT / copy).read_bytes()).hexdigest() for copy in copies}
    assert publish.recorded() == checksums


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
    committed = read_frame(TABLES / "simulations.csv").iloc[91]
    assert cell.percentages(lambda task: task.compute()) == pytest.approx(
        committed[list(TESTS)].to_dict()
    )


def test_the_committed_verdicts_follow_from_the_committed_numbers():
    frames = (read_frame(TABLES / f"{name}.csv") for name in ("simulations", "real_data"))
    fresh, committed = verdict.judge(resolve({}), *frames), read_frame(TABLES / "reproduction.csv")
    assert fresh["verdict"].tolist() == committed["verdict"].tolist()
    np.testing.assert_allclose(fresh["z"], committed["z"], atol=1e-6)


def test_the_readmes_findings_are_the_counts_in_the_committed_tables():
    as_run, printed, level = (
        pd.read_csv(TABLES / f"{name}.csv")
        for name in ("reproduction", "other_reproduction", "level")
    )
    cells = printed.query("where == 'Table 3' and rho == 0.5 and omega > 0").groupby("test")
    sup, l2 = (cells.get_group(test)["computed"].to_numpy() for test in ("t_max", "l2_permutation"))
    real = level.query("measure == 'size' and curves in ['rain', 'temperature', 'NOx', 'growth']")
    worst = real.groupby("method")["rate"].max()
    for words in (
        f"All {(as_run['verdict'] == 'agrees').sum()} published numbers agree",
        f"Only {(as_run['departures'] == 'none').sum()} rest on no correction",
        f"at least {(printed['verdict'] == 'differs').sum()} numbers differ",
        f"in all {(sup < l2).sum()} cells",
        f"up to {worst['permutation']:.0f}% of the time",
        f"at most {worst['robust']:.0f}%",
    ):
        assert words in README


@pytest.mark.parametrize(
    "source", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem
)
def test_a_rendered_notebook_is_its_source_run_cleanly(source):
    rendered = source.parent / "rendered" / source.name
    cells, defaults = (nbformat.read(path, 4).cells for path in (rendered, source))
    for cell, default in zip(cells, defaults, strict=True):
        if cell.metadata.get("tags") == ["parameters"]:
            values, expected = {}, {}
            exec(cell.source, {}, values)
            exec(default.source, {}, expected)
            names = notebooks()[source.stem].parameters
            assert set(names) <= set(expected)
            assert values == expected | as_parameters(resolve({}) | {"nox": True}, names)
        else:
            assert cell.source == default.source
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert {output.output_type for output in outputs} <= {"display_data", "execute_result"}
    for path in (source, rendered):
        assert not re.search(r"site-packages|/tmp/|/home/", path.read_text("utf-8"))


def test_every_setting_is_in_config_yaml_and_in_the_docs():
    documented = (ROOT / "docs/settings.md").read_text("utf-8")
    assert set(yaml.safe_load((ROOT / "config.yaml").read_text("utf-8"))) == set(paper_settings())
    for name in [*paper_settings(), *Plan(resolve({}) | {"nox": True}).targets]:
        assert f"`{name}`" in documented


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), ROOT / "data/README.md"]:
        for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8")):
            assert Path(page.parent, link).exists(), f"{page.name}: {link}"


def test_only_one_file_imports_the_librarys_private_parts():
    files = [*ROOT.glob("replication/**/*.py"), *ROOT.glob("notebooks/*.ipynb")]
    assert [path.name for path in files if "ecfpaper._" in path.read_text("utf-8")] == ["engine.py"]
