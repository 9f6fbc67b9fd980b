"""Snakemake's everyday flags do what its users expect."""

import os
import re

import archive
import pytest
from snakemake.utils import available_cpu_count

from replication.datasets import nox

pytestmark = pytest.mark.xdist_group("commands")

TABLES = {name: {"cells": [{"rho": 0.5, "sizes": [9, 9], "omega": [0]}]} for name in ("ta", "tb")}

# Stand-ins for SLURM's programs. A job runs as it is submitted.
SLURM = {
    "sbatch": """
        for word; do case $word in --wrap=*) job=${word#--wrap=};; esac; done
        [ -n "$job" ] || exit 0
        SLURM_JOB_ID=$$ SLURM_CPUS_PER_TASK=1 sh -c "$job" >>jobs.log 2>&1 && end=COMPLETED
        echo "$$|${end:-FAILED}" >>states
        echo $$""",
    "srun": 'while [ "${1#-}" != "$1" ]; do shift; done; exec "$@"',
    **dict.fromkeys(["sacct", "squeue"], "case $* in *ccount*) echo ours;; *) cat states;; esac"),
    **dict.fromkeys(["sacctmgr", "sshare", "scancel"], "echo ours"),
    "sinfo": "echo 'main*'",
    "scontrol": "echo 'MinJobAge = 300 sec'",
}


def results(checkout):
    files = (path for path in (checkout.root / "results").rglob("*") if path.is_file())
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in files}


def test_a_profile_limits_the_cores_and_looking_changes_and_downloads_nothing(checkout):
    with checkout.adding({"three/config.yaml": "cores: 3\nlocal-cores: 1\n"}):
        arguments = checkout.settings(name="try", tables=TABLES)
        output = checkout.run("ta", "tb", "--profile", "three", *arguments)
    assert "Provided cores: 3" in output
    if available_cpu_count() > 1:  # Otherwise one local core is the default, and no limit.
        events = re.findall(r"(Writing) t[ab]\b|(Finished).*Rule: export", output)
        assert ["".join(event) for event in events] == ["Writing", "Finished"] * 2

    before = results(checkout)
    arguments = checkout.settings(name="try", tables=TABLES, seed=9, download=True)
    with archive.serving(None) as (environment, requests):
        summary, dag, dry = (
            checkout.run(look, *arguments, environment=environment)
            for look in ("--summary", "--dag", "--dry-run")
        )
    assert results(checkout) == before
    assert requests == []
    assert re.search(r"tables/ta.csv.*update pending", summary)
    assert "digraph" in dag
    # The dry run counts on the download.
    assert "Running the notebook 04_nox" in dry
    assert "Updating notebooks/rendered/" not in dry


def test_a_failed_download_is_tried_again_and_then_gives_figure_2(checkout, needs_nox):
    arguments = ["figure2", *checkout.settings(name="nox", download=True)]
    with archive.serving(None) as (environment, _):
        assert "404" in (output := checkout.run(*arguments, environment=environment))
    assert nox.NOT_RUN in output.split("The results are in")[1]
    with archive.serving(archive.package(nox.find().read_bytes())) as (environment, requests):
        assert "not run" not in checkout.run(*arguments, environment=environment)
    assert len(requests) == 1
    assert (checkout.root / "results/nox/figures/figure2.png").exists()


def test_another_folder_is_refused_with_the_reason(checkout):
    output = checkout.run("-d", "elsewhere", "--config", "download=false", succeeds=False)
    assert "builds inside its checkout" in output.splitlines()[-1]


def test_the_papers_run_is_planned_from_another_folder(checkout, tmp_path):
    places = ["--snakefile", checkout.root / "Snakefile", "--directory", checkout.root]
    flags = ["--profile", checkout.root / "profiles/slurm", "--default-resources", "name=2"]
    with archive.serving(None) as (environment, _):
        output = checkout.run("--dry-run", *places, *flags, cwd=tmp_path, environment=environment)
    assert "Computing table3" in output
    assert "Updating notebooks/rendered/" in output


def test_a_cluster_gets_the_tasks_and_no_other_step(checkout, tmp_path):
    for name, script in SLURM.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    flags = ["--profile", "profiles/slurm", "--slurm-init-seconds-before-status-checks", "1"]
    flags += ["--seconds-between-status-checks", "1"]
    arguments = checkout.settings(name="cluster", tables=TABLES, seed=4)
    path = {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    output = checkout.run("ta", *flags, *arguments, environment=path)
    assert set(re.findall(r"slurm_logs/rule_(\w+)", output)) - {"compile"} == {"compute"}
    assert "computed replication.cell" in checkout.text("jobs.log")
    assert (checkout.root / "results/cluster/tables/ta.csv").exists()
