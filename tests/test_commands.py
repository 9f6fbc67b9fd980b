"""Snakemake's everyday flags do what its users expect."""

import re
import shutil

import archive
import pytest
from snakemake.utils import available_cpu_count

from replication import ROOT
from replication.datasets import nox

pytestmark = pytest.mark.xdist_group("commands")

TABLES = {name: {"cells": [{"rho": 0.5, "sizes": [9, 9], "omega": [0]}]} for name in ("ta", "tb")}
LOOKS = ["--summary", "--dag", "--rulegraph", "--list-rules", "--list-params-changes", "--dry-run"]


def results(checkout):
    files = (path for path in (checkout.root / "results").rglob("*") if path.is_file())
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in files}


def test_looking_changes_nothing_and_downloads_nothing(checkout):
    checkout.run("ta", *checkout.settings(name="try", tables=TABLES))
    before = results(checkout)
    arguments = checkout.settings(name="try", tables=TABLES, seed=9, download=True)
    with archive.serving(None) as (environment, requests):
        outputs = [checkout.run(look, *arguments, environment=environment) for look in LOOKS]
    assert results(checkout) == before
    assert requests == []
    assert re.search(r"tables/ta.csv.*update pending", outputs[0])
    # The dry run shows what the run would do, the download included.
    assert "not run" not in outputs[-1]
    assert {"download_nox", "render_04_nox"} <= set(re.findall(r"(?m)^(\w+) +\d+$", outputs[-1]))


def test_the_released_targets_each_ask_for_their_part(checkout):
    expected = {path.stem[3:]: f"{path.stem}.html" for path in ROOT.glob("notebooks/*.ipynb")}
    expected |= {f"table{n}": f"table{n}.tex" for n in (1, 2, 3, 4)}
    expected |= {f"figure{n}": f"figure{n}.png" for n in (1, 2, 3)}
    expected |= {"figures": "power_table1.pdf", "real_data": "real_data.csv", "pdf": "paper.pdf"}
    output = checkout.run(*expected, "--dry-run", "--config", "name=parts")
    inputs = dict(re.findall(r"(?m)^(?:local)?rule (\w+):\n +input: (.*)", output))
    assert [name for name, file in expected.items() if file not in inputs[name]] == []


def test_a_failed_download_is_tried_again_and_then_gives_figure_2(checkout, needs_nox):
    arguments = ["figure2", *checkout.settings(name="nox", download=True)]
    with archive.serving(None) as (environment, _):
        required = environment | {"ECFPAPER_REQUIRE_NOX": "1"}
        assert "REQUIRE_NOX is set" in checkout.run(
            *arguments, environment=required, succeeds=False
        )
        assert "404" in (output := checkout.run(*arguments, environment=environment))
    assert nox.NOT_RUN in output.split("The results are in")[1]
    with archive.serving(archive.package(nox.find().read_bytes())) as (environment, requests):
        assert "not run" not in checkout.run(*arguments, environment=environment)
        assert "Nothing to be done" in checkout.run(*arguments, environment=environment)
    assert len(requests) == 1
    assert (checkout.root / "results/nox/figures/figure2.png").exists()


def test_other_flags_arguments_are_no_settings(checkout):
    flags = ["--default-resources", "time=60", "name=2", "--config", "name=007", "download=false"]
    assert "results/007/" in checkout.run("table1", "--dry-run", *flags)


def test_a_readers_profile_sets_the_cores(checkout):
    (checkout.root / "one").mkdir()
    (checkout.root / "one/config.yaml").write_text("cores: 1\n")
    arguments = checkout.settings(name="one", tables=TABLES)
    assert "Provided cores: 1" in checkout.run("ta", "--profile", "one", *arguments)


@pytest.mark.skipif(available_cpu_count() == 1, reason="--local-cores 1 is then the default")
def test_local_cores_limit_the_jobs_on_the_submitting_machine(checkout):
    arguments = ["ta", "tb", *checkout.settings(name="local", tables=TABLES), "--cores", "4"]
    output = checkout.run(*arguments, "--local-cores", "1")
    events = re.findall(r"(Writing) t[ab] |(Finished).*Rule: export", output)
    assert ["".join(event) for event in events] == ["Writing", "Finished"] * 2


def test_another_folder_is_refused_with_the_reason(checkout, tmp_path):
    shutil.copy(checkout.root / "config.yaml", tmp_path)
    snakefile = ["--snakefile", str(checkout.root / "Snakefile"), "--dry-run"]
    for output in (
        checkout.run("--directory", "elsewhere", succeeds=False),
        checkout.run(*snakefile, cwd=tmp_path, succeeds=False),
    ):
        assert "builds inside its checkout" in output.splitlines()[-1]
    assert "write_report" in checkout.run(*snakefile, "-d", str(checkout.root), cwd=tmp_path)
