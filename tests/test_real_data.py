"""The three examples against print and against a separate implementation, and finding NOx."""

import shutil

import archive
import numpy as np
import pandas as pd
import pytest

from replication import ROOT, UserError, datasets, published
from replication.datasets import nox
from replication.run import Run
from replication.settings import resolve

EXPECTED = pd.read_csv(ROOT / "tests/data/expected_real_data.csv", index_col=["data", "interval"])
RESAMPLED = list(EXPECTED.columns[4:])


@pytest.mark.parametrize("data", datasets.TITLES)
def test_the_notebooks_match_every_column_of_the_separate_implementation(data, request):
    if data == "nox":
        request.getfixturevalue("needs_nox")
    found = Run(resolve({"real_resamples": 5000, "seed": 0})).frame(f"{data}_tests")
    assert list(found["interval"].unique()) == list(EXPECTED.loc[data].index)
    for interval, rows in found.groupby("interval"):
        expected, ours = EXPECTED.loc[data, interval], rows.set_index("test")
        printed = published.real_data().set_index(["data", "interval"]).loc[data, interval]
        statistics = ours.loc[["t_max_permutation", "l2_naive"], "statistic"].tolist()
        assert statistics == pytest.approx(
            expected[["t_max_statistic", "l2_statistic"]].tolist(), rel=1e-6
        )
        for test in ("l2_naive", "l2_bias_reduced"):
            assert ours.loc[test, "pvalue"] == pytest.approx(expected[test], abs=1e-8)
            assert ours.loc[test, "pvalue"] == pytest.approx(printed[test], abs=1e-4)
        for test in RESAMPLED:
            error = np.sqrt(expected[test] * (1 - expected[test]) * (1 / 5000 + 1 / 100_000))
            assert ours.loc[test, "pvalue"] == pytest.approx(expected[test], abs=4 * error), test


@pytest.fixture
def empty_checkout(tmp_path, monkeypatch):
    """Hides the NOx file from the code, and gives its real place."""
    real = nox.find()
    (tmp_path / "data").mkdir()
    monkeypatch.delenv("ECFPAPER_DATA", raising=False)
    monkeypatch.setattr(nox, "ROOT", tmp_path)
    monkeypatch.setattr(nox, "_DOWNLOADED", tmp_path / "store/poblenou.rda")
    return real


def test_without_the_file_nox_is_not_run(empty_checkout):
    assert not nox.obtain(download=False)
    with pytest.raises(UserError, match=r"NOx was not run.*ECFPAPER_DATA"):
        datasets.load("nox")


def download(content, monkeypatch):
    with archive.serving(content) as (environment, requests):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return nox.obtain(download=True), len(requests)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "404"),
        (b"<html>Sign in to the network</html>", "not a gzip file"),
        (archive.package(np.random.default_rng(0).bytes(50_000))[:20_000], "end of data"),
        (archive.package(b"other curves"), "right checksum"),
        (archive.package(b"", "fda.usc/data/other.rda"), "no poblenou.rda"),
    ],
    ids=["missing", "a page", "cut short", "other values", "other files"],
)
def test_a_failed_download_is_reported_and_survived(
    empty_checkout, content, cause, monkeypatch, capsys
):
    assert download(content, monkeypatch) == (False, 1)
    assert cause in capsys.readouterr().err


def test_the_named_folder_comes_before_data(needs_nox, empty_checkout, tmp_path, monkeypatch):
    (tmp_path / "data/poblenou.rda").write_text("not R data")
    with pytest.raises(UserError, match="cannot be read"):
        nox.obtain(download=False)
    shutil.copy(empty_checkout, tmp_path / "poblenou.rda")
    monkeypatch.setenv("ECFPAPER_DATA", str(tmp_path))
    assert nox.find() == tmp_path / "poblenou.rda"


def test_a_download_is_verified_and_kept(needs_nox, empty_checkout, monkeypatch):
    content = archive.package(empty_checkout.read_bytes())
    assert [download(content, monkeypatch) for _ in range(2)] == [(True, 1), (True, 0)]
    values, day_off = nox.load()
    assert (values.shape, day_off.sum()) == ((115, 24), 39)
