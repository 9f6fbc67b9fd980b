"""Changing settings, killing a run, and running on more cores."""

import os
import re
import shutil
import signal

import pytest

from replication.settings.tables import PAPER_TABLES

pytestmark = pytest.mark.xdist_group("rerunning")


def settings(checkout, omegas, **changes):
    cells = [{"rho": rho, "sizes": [10, 12], "omega": omegas} for rho in (0.2, 0.6)]
    return ["mine", *checkout.settings(tables={"mine": {"cells": cells}}, **changes)]


def simulated(output):
    return re.findall(r"computed replication.cell.*'rho': ([\d.]+),.*'omega': ([\d.]+)", output)


def test_only_new_cells_are_simulated_and_a_name_used_again_keeps_nothing_stale(checkout):
    folder, tables = checkout.root / "results/first", dict.fromkeys(PAPER_TABLES)
    cells = [{"rho": rho, "sizes": [10, 12], "omega": [0, 1]} for rho in (0.2, 0.6)]
    arguments = checkout.settings(name="first", tables=tables | {"mine": {"cells": cells}})
    assert len(simulated(checkout.run("mine", "results/first/simulations.csv", *arguments))) == 4
    before = checkout.text("results/first/tables/mine.csv").splitlines()

    cells = [{"rho": 0.6, "sizes": [10, 12], "omega": [0, 0.5, 1]}]
    arguments = ["mine", *checkout.settings(name="first", tables={"mine": {"cells": cells}})]
    assert simulated(checkout.run(*arguments)) == [("0.6", "0.5")]
    after = checkout.text("results/first/tables/mine.csv").splitlines()
    assert [after[1], after[3]] == before[3:]
    assert not (folder / "simulations.csv").exists()

    # A copy has none of Snakemake's records. This one also has two damaged files.
    for name in (".snakemake", "results/_store/compiled"):
        shutil.rmtree(checkout.root / name)
    (folder / "settings.json").write_text('{"cut short')
    new = max(checkout.root.glob("results/_store/tasks/*"), key=os.path.getmtime)
    new.write_bytes(new.read_bytes()[:99])
    assert simulated(checkout.run(*arguments)) == [("0.6", "0.5")]
    assert checkout.text("results/first/tables/mine.csv").splitlines() == after

    for force in (["--forcerun", "compute"], ["--forceall"]):
        assert len(simulated(checkout.run(*arguments, *force))) == 3


def test_cores_job_sizes_and_a_kill_change_no_number(checkout):
    scale = {"name": "killed", "replications": 10_500, "q": 3, "points": 8}
    checkout.run(*settings(checkout, [0, 1], **scale), "--cores", "2")
    expected = checkout.text("results/killed/tables/mine.csv")
    shutil.rmtree(checkout.root / "results")

    arguments = [*settings(checkout, [0, 1], job_size=21_000, **scale), "--cores", "1"]
    process = checkout.start(*arguments, start_new_session=True)
    next(line for line in process.stdout if simulated(line))
    os.killpg(process.pid, signal.SIGSTOP)
    try:
        assert "another snakemake is running" in checkout.run(*arguments, succeeds=False)
        assert "tables/mine.csv" in checkout.run(*arguments, "--summary")
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
    assert not (checkout.root / "results/killed/tables").exists()
    assert 0 < len(simulated(checkout.run(*arguments))) < 8
    assert checkout.text("results/killed/tables/mine.csv") == expected


def test_a_refusal_is_one_message_before_any_job(checkout):
    output = checkout.run("--config", "data=run #2.csv", "download=false", succeeds=False)
    _, message = output.split("Error: ")
    assert "there is no file 'run #2.csv'" in message.splitlines()[0]
    assert not re.search("Traceback|Building DAG", output)
