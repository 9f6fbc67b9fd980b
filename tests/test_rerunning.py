"""Changing settings, killing a run, and running on more cores."""

import os
import re
import shutil
import signal

import pytest

pytestmark = pytest.mark.xdist_group("rerunning")


def settings(checkout, omegas, **changes):
    cells = [{"rho": rho, "sizes": [10, 12], "omega": omegas} for rho in (0.2, 0.6)]
    return ["mine", *checkout.settings(tables={"mine": {"cells": cells}}, **changes)]


def simulated(output):
    return re.findall(r"computed cell \(.*rho ([\d.]+),.*omega ([\d.]+)", output)


def test_only_new_cells_are_simulated(checkout):
    assert len(simulated(checkout.run(*settings(checkout, [0, 1], name="first")))) == 4
    before = checkout.text("results/first/tables/mine.csv").splitlines()

    cells = [{"rho": 0.6, "sizes": [10, 12], "omega": [0, 0.5, 1]}]
    arguments = ["mine", *checkout.settings(name="first", tables={"mine": {"cells": cells}})]
    assert simulated(checkout.run(*arguments)) == [("0.6", "0.5")]
    after = checkout.text("results/first/tables/mine.csv").splitlines()
    assert [after[1], after[3]] == before[3:]

    # Snakemake's own records are not needed to notice a change.
    shutil.rmtree(checkout.root / ".snakemake")
    assert simulated(checkout.run(*settings(checkout, [0, 1], name="first"))) == []
    assert checkout.text("results/first/tables/mine.csv").splitlines() == before

    assert simulated(checkout.run(*settings(checkout, [0, 1], name="second"))) == []
    assert checkout.text("results/second/tables/mine.csv").splitlines() == before
    forced = checkout.run(*settings(checkout, [0, 1], name="second"), "--forcerun", "compute_table")
    assert len(simulated(forced)) == 4
    assert "Nothing to be done" in checkout.run(*settings(checkout, [0, 1], name="second"))


def test_results_that_were_copied_are_not_simulated_again(checkout):
    arguments = settings(checkout, [0, 2], name="copied")
    assert simulated(checkout.run(*arguments))
    # A copy leaves Snakemake's records behind, and dates the files in any order.
    shutil.rmtree(checkout.root / ".snakemake")
    for flag in (checkout.root / "results/_store/compiled").iterdir():
        flag.touch()
    assert simulated(checkout.run(*arguments)) == []
    shutil.rmtree(checkout.root / "results/_store/compiled")
    assert simulated(checkout.run(*arguments, "--forcerun", "compile_tests")) == []


def test_cores_job_sizes_and_a_kill_change_no_number(checkout):
    scale = {"name": "killed", "replications": 10_500, "q": 3, "points": 8}
    checkout.run(*settings(checkout, [0, 1], **scale), "--cores", "2")
    expected = checkout.text("results/killed/tables/mine.csv")
    shutil.rmtree(checkout.root / "results")

    arguments = [*settings(checkout, [0, 1], job_size=21_000, **scale), "--cores", "1"]
    process = checkout.start(*arguments, start_new_session=True)
    next(line for line in process.stdout if "computed cell" in line)
    os.killpg(process.pid, signal.SIGSTOP)
    try:
        assert "another snakemake is running" in checkout.run(*arguments, succeeds=False)
        assert "tables/mine.csv" in checkout.run(*arguments, "--summary")
        assert "digraph" in checkout.run(*arguments, "--dag")
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
    assert not (checkout.root / "results/killed/tables").exists()
    assert 0 < len(simulated(checkout.run(*arguments))) < 8
    assert checkout.text("results/killed/tables/mine.csv") == expected


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("replicatons=200", "Did you mean 'replications'"),
        ("tables={table4: {cells: [{rho: 0.5, sizes: [5, 5], omega: [0]}]}}", "another name"),
        ("data=data/published/published_real_data.csv", "published_real_data.csv: "),
        ("data=run #2.csv", "there is no file 'run #2.csv'"),
    ],
)
def test_a_refusal_is_one_message_before_any_job(checkout, setting, cause):
    output = checkout.run("--config", setting, succeeds=False)
    _, message = output.split("Error: ")
    assert cause in message.splitlines()[0]
    assert not re.search("Traceback|Building DAG", output)
