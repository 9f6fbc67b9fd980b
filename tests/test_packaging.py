"""The library on its own, the pins, and what the project says of itself."""

import datetime
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import yaml
from checkout import Checkout
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from pypdf import PdfReader

from replication import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_readme_example_runs_from_a_wheel_with_nowhere_to_cache(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"ecfpaper"}
    # Files where folders should be stop even root from writing a cache.
    for blocked in (site / "ecfpaper/_kernels/__pycache__", tmp_path / "home"):
        blocked.touch()
    shutil.copytree(ROOT / "data", tmp_path / "data")
    code = "\n".join(
        re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)
    )
    code += (
        "\nimport sys, ecfpaper; print(ecfpaper.__file__)"
        "\nassert not {'snakemake', 'replication', 'jupyter_client', 'skfda'} & set(sys.modules)"
    )
    home = str(tmp_path / "home")
    environment = os.environ | {"PYTHONPATH": str(site), "HOME": home, "XDG_CACHE_HOME": home}
    environment |= {"MPLCONFIGDIR": str(tmp_path / "matplotlib")}
    ran = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    for words in (str(site), "The groups differ", "90 curves"):
        assert words in ran.stdout


def test_the_library_needs_neither_snakemake_nor_jupyter():
    assert not re.search(
        r"\b(snakemake|jupyter|ipy|papermill|nb)", " ".join(PROJECT["dependencies"])
    )


def test_the_pins_satisfy_the_project_and_serve_conda_too():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    for needed in map(Requirement, PROJECT["dependencies"] + extras):
        if needed.name != "ecfpaper":
            pinned = [
                str(pin.specifier)[2:] for pin in pins if pin.name == canonicalize_name(needed.name)
            ]
            assert pinned, needed
            assert all(version in needed.specifier for version in pinned), needed
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert conda[1:] == ["pip", {"pip": ["-r requirements.txt", "-e ."]}]


def test_the_lowest_pins_are_the_lowest_that_the_project_allows():
    lowest = (ROOT / ".ci/lowest.txt").read_text()
    for needed in PROJECT["dependencies"]:
        least = needed.split(",")[0].replace(">=", "==")
        assert re.search(rf"^{least}(\.0)?$", lowest, re.MULTILINE), needed


def test_packages_whose_insides_are_used_have_an_upper_bound():
    needed = map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["paper"])
    bounded = {one.name for one in needed if "999" not in one.specifier}
    assert {"numba", "snakemake"} <= bounded


def test_each_data_file_has_its_terms():
    rows = [line.split(" | ") for line in (ROOT / "data/README.md").read_text("utf-8").splitlines()]
    terms = {row[0].split("`")[1]: row[3].strip(" |") for row in rows if row[0].startswith("| `")}
    assert {path.name for path in (ROOT / "data").glob("*.csv")} <= set(terms)
    assert (terms["growth.csv"], terms["poblenou.rda"]) == ("GPL (≥ 2)", "GPL-2")
    assert all(terms.values())


def test_conda_keeps_to_conda_forge_and_to_pythons_with_wheels_for_both_macs():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())
    assert conda["channels"] == ["conda-forge", "nodefaults"]
    pythons = Requirement(conda["dependencies"][0]).specifier
    assert list(pythons.filter(["3.10.9", "3.11.9", "3.12.9", "3.13.0"])) == ["3.11.9", "3.12.9"]


def test_the_citation_is_dated_and_leads_to_the_report_and_the_paper():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert isinstance(citation["date-released"], datetime.date)
    assert citation["version"] == PROJECT["version"]
    report = PdfReader(ROOT / "paper/paper.pdf").metadata.title
    assert citation["preferred-citation"]["title"] == report
    assert citation["references"][0]["url"] == "https://arxiv.org/abs/1609.04232"


def test_a_clone_that_asks_for_windows_line_endings_gets_the_same_bytes(needs_program, tmp_path):
    needs_program("git")
    source = Checkout(tmp_path).root

    def git(*arguments):
        identity = ["-c", "user.name=A reader", "-c", "user.email=reader@example.org"]
        subprocess.run(["git", *identity, *arguments], cwd=source, check=True, capture_output=True)

    git("init")
    git("add", ".")
    git("commit", "--no-gpg-sign", "-m", "Everything")
    git("clone", "--config", "core.autocrlf=true", ".", clone := tmp_path / "clone")
    names = [path.relative_to(clone) for path in clone.rglob("*") if path.is_file()]
    tracked = [name for name in names if name.parts[0] != ".git"]
    assert {"run", "results.json", "growth.csv"} <= {name.name for name in tracked}
    for name in tracked:
        assert (clone / name).read_bytes() == (source / name).read_bytes(), name
