"""Validation, names, and the plan that settings lead to."""

import inspect
import os

import pytest
from snakemake.settings.types import ConfigSettings

from ecfpaper import read_curves
from replication import ROOT, UserError, files, published
from replication.settings import READING, paper_settings, resolve
from replication.settings.tables import PAPER_TABLES, cells_of
from replication.steps import session
from replication.steps.jobs import split
from replication.steps.plan import Plan


def table(**changes):
    return {"tables": {"mine": {"cells": [{"rho": 0.5, "sizes": [9, 9], "omega": [0]} | changes]}}}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"replicatons": 5}, "unknown setting 'replicatons'. Did you mean 'replications'"),
        (table(omgea=[1]), r"unknown setting 'omgea' in tables.mine.cells\[0\]"),
        (table(rho=1), r"tables.mine.cells\[0\].rho is 1.0, but must be .* between 0 and 1"),
        (table(rho="nan"), "rho is 'nan'"),
        (table(sizes=[9, 1]), "a group of one"),
        (table(sizes=[9]), "two or more"),
        (table(sizes=[9, 10**6]), "past the limit"),
        (table(omega=[1, 1.0]), "different numbers"),
        ({"tables": {"mine": {"cells": table()["tables"]["mine"]["cells"] * 2}}}, "twice"),
        ({"tables": {"../x": table()["tables"]["mine"]}}, "starts with a letter"),
        ({"tables": {"mine": {}}}, "'cells' is a required"),
        ({"q": 20}, "q is 20, but must be an odd number"),
        ({"resamples": 18}, "too few for alpha = 0.05.*at least 19"),
        ({"alpha": 0.001}, "resamples is 500, too few"),
        ({"real_resamples": 5}, "real_resamples is 5, too few"),
        ({"real_resamples": 500, "resamples": 999, "alpha": 0.001}, "real_resamples is 500"),
        ({"real_resamples": 500, "data": "x.csv", "alpha": 0.001}, "real_resamples is 500"),
        ({"resamples": 501, "data": "x.csv", "alpha": 0.001}, "^resamples is 501"),
        ({"replications": 2.5}, "whole number"),
        ({"replications": True}, "whole number"),
        ({"recipe": "mine"}, "as_run or printed"),
        ({"group": "sex"}, "data="),
        ({"name": "Paper", "seed": 1}, "kept for the paper's own settings"),
        *(
            ({"name": name}, "inside results/")
            for name in ("..", "../x", "/tmp/x", "a/b", "_store", "", "a\n")
        ),
    ],
)
def test_bad_settings_are_refused(given, cause):
    with pytest.raises(UserError, match=cause):
        resolve(given)


def test_values_mean_what_they_say_however_they_arrive():
    for thousand in ("1e3", 1e3, "1000", "1_000"):
        assert resolve({"replications": thousand}) == resolve({"replications": 1000})
    assert resolve(table(rho="0.5", sizes=["9", "9"], omega="0")) == resolve(table())
    assert resolve({"q": 21, "basis_functions": 11}) == resolve({"q": 11})
    assert resolve({"name": 7})["name"] == "7"
    assert resolve({"tables": {"table1": "null"}})["tables"] == {}


def test_only_the_papers_settings_build_in_its_folder():
    assert resolve({})["name"] == resolve({"job_size": 5, "recipe": "as run"})["name"] == "paper"
    assert resolve({"replications": 200})["name"] == "replications-200"
    others = [{"seed": 1}, {"recipe": "printed"}, table(), table(rho=0.6), {"data": "paper.csv"}]
    assert len({resolve(given)["name"] for given in others} - {"paper"}) == len(others)


def test_the_papers_settings_are_its_135_cells():
    settings = resolve(paper_settings())
    cells = [
        [number, cell.design.rho, cell.sizes, cell.design.omega]
        for name, number in PAPER_TABLES.items()
        for cell in cells_of(settings, name)
    ]
    assert cells == published.simulations()[published.CELL].values.tolist()
    scale = [settings[key] for key in ("replications", "resamples", "q", "points")]
    assert scale == [10_000, 500, 21, 180]


def test_the_printed_recipe_follows_the_text():
    cells = [
        cell for name in PAPER_TABLES for cell in cells_of(resolve({"recipe": "printed"}), name)
    ]
    assert {cell.sup_method for cell in cells} == {"bootstrap"}
    assert {cell.design.scheme for cell in cells} == {"shift", "printed_bump"}
    assert {cell.design.sizes for cell in cells} == {(20, 30, 30), (30, 40, 50), (80, 70, 100)}


def test_a_large_cell_is_split_into_jobs_of_the_same_tasks():
    (cell,) = cells_of(resolve(table() | {"replications": 1e6}), "mine")
    small, large = (split("mine", cell.tasks(), size) for size in (50_000, 500_000))
    assert (len(small), len(large)) == (20, 2)
    keys = [task.key for job in small for task in job.tasks]
    assert keys == [task.key for job in large for task in job.tasks]
    assert len(set(keys)) == 100


def test_a_full_disk_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full(_):
        raise OSError("No space left on device")

    files.write(tmp_path / "result", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        files.write(tmp_path / "result", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_readers_table_takes_a_chapters_target_but_no_rules_name():
    mine = table()["tables"]["mine"]
    plan = Plan(resolve({"tables": {"growth": mine}}) | {"nox": True})
    assert plan.targets["growth"] == [("table", "growth")]
    with pytest.raises(UserError, match="another name"):
        Plan(resolve({"tables": {"table4": mine}}) | {"nox": True})


def test_the_released_targets_each_ask_for_their_part():
    expected = {path.stem[3:]: ("page", path.stem) for path in ROOT.glob("notebooks/*.ipynb")}
    expected |= {f"table{n}": ("table", f"table{n}") for n in (1, 2, 3, 4)}
    expected |= {"figure1": expected["temperature"], "figure2": expected["nox"]}
    expected |= {"figure3": expected["growth"], "figures": expected["table1"]}
    expected |= {"real_data": ("result", "real_data"), "pdf": ("site", "all")}
    plan = Plan(resolve({}) | {"nox": True})
    assert [one for one, step in expected.items() if plan.record(*step) not in plan.part(one)] == []


def test_only_a_complete_run_at_the_papers_settings_updates_committed_files():
    runs = [({}, True), ({}, False), ({"seed": 1}, True), ({"name": "mine"}, True)]
    plans = [Plan(resolve(given) | {"nox": nox}) for given, nox in runs]
    assert [plan.publishes for plan in plans] == [True, False, False, False]


def test_the_settings_for_reading_are_the_readers_arguments_with_its_defaults():
    _, *arguments = inspect.signature(read_curves).parameters.values()
    defaults = {one.name: [] if one.default == () else one.default for one in arguments}
    assert {name: paper_settings()[name] for name in READING} == defaults


@pytest.fixture
def typed_in(tmp_path, monkeypatch):
    """The settings from the texts of config.yaml and a --configfile, and the words of --config."""
    monkeypatch.setattr(session, "ROOT", tmp_path)

    def settings(*entries, default="data: x.csv", file="{}"):
        (tmp_path / "config.yaml").write_text(default)
        (mine := tmp_path / "mine.yaml").write_text(file)
        return resolve(session._given(ConfigSettings(configfiles=[mine], config_args=entries)))

    return settings


def test_tables_amend_the_papers_unless_config_yaml_lists_its_own(typed_in):
    tables = typed_in("tables={table2: null}", file="tables: {table3: {scores: t4}}")["tables"]
    assert (list(tables), tables["table3"]["scheme"]) == (["table1", "table3"], "bump")
    for none in ("tables: {}", "tables: null", "tables:"):
        assert list(typed_in(default=none, file=str(table()))["tables"]) == ["mine"]


@pytest.mark.parametrize(
    "text", ["17:00", "010", "no", "on", "1.10", "1e3", "2024-03-01", "1_000", "0x1F", ".inf"]
)
def test_names_count_as_typed(typed_in, text):
    single = ["data", "group", "subject", "columns", "curve", "time", "value", "sheet"]
    lists = ["data", "columns", "curve", "ignore", "exclude", "sheet", "between", "axis_names"]
    for keys, written, meant in [(single, text, text), (lists, f"[{text}, {text}]", [text] * 2)]:
        lines = "\n".join(f"{key}: {written}" for key in keys)
        entries = (f"{key}={written}" for key in keys)
        for settings in (typed_in(default=lines), typed_in(file=lines), typed_in(*entries)):
            assert {key: settings[key] for key in keys} == dict.fromkeys(keys, meant)


@pytest.mark.parametrize(
    ("key", "text", "in_a_file", "after_config"),
    [
        ("sheet", "1", 1, "1"),
        ("sheet", '"1"', "1", "1"),
        ("sheet", "[0, 1]", [0, 1], ["0", "1"]),
        *(
            (key, text, meant, meant)
            for key, text, meant in [
                ("name", "007", "007"),
                ("group", "false", False),
                ("group", '"false"', "false"),
                ("group", "", None),
                ("time", "null", None),
                ("ignore", "[null, TRUE, 7]", ["null", "TRUE", "7"]),
                ("between", "[-0.5, 90]", [-0.5, 90]),
                ("skip", "[010, 40-90]", [10, "40-90"]),
                ("header", "no", False),
                ("seed", "010", 10),
                ("replications", "1e3", 1000),
            ]
        ),
    ],
)
def test_the_schema_gives_the_types(typed_in, key, text, in_a_file, after_config):
    assert typed_in(file=f"{key}: {text}")[key] == in_a_file
    assert typed_in(f"{key}={text}")[key] == after_config


def test_what_yaml_cannot_read_is_still_a_name(typed_in):
    settings = typed_in("data=run #2.csv", "time=[s]", "axis_names=[% of day, mass [g]]")
    assert (settings["data"], settings["time"]) == ("run #2.csv", "[s]")
    assert settings["axis_names"] == ["% of day", "mass [g]"]


@pytest.mark.parametrize(
    "line",
    [
        "--config seed=1 --config alpha=0.1",
        "-C seed=1 --config=alpha=0.1",
        "-Cseed=1 -nC alpha=0.1",
        "--configfile a.yaml --configfiles b.yaml",
    ],
)
def test_a_repeated_flag_is_refused(line):
    session._require_flags_once(["--configfile", "a.yaml", "b.yaml", "-c1", "-C", "name=C"])
    with pytest.raises(UserError, match="more than once"):
        session._require_flags_once(line.split())
