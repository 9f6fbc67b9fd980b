"""The three examples against print and against a separate implementation, and finding NOx."""

import shutil

import numpy as np
import pandas as pd
import pytest

from replication import ROOT, UserError, datasets, nox, published
from replication.compute.data import compute

EXPECTED = pd.read_csv(ROOT / "tests/data/expected_real_data.csv", index_col=["data", "interval"])
RESAMPLED = list(EXPECTED.columns[4:])


@pytest.mark.parametrize(("data", "interval"), EXPECTED.index)
def test_every_column_of_the_separate_implementation_is_matched(data, interval, request):
    if data == "nox":
        request.getfixturevalue("needs_nox")
    expected, resamples = EXPECTED.loc[data, interval], 5000
    printed = published.real_data().set_index(["data", "interval"]).loc[data, interval]
    ours = compute(data, interval, list(EXPECTED.columns[2:]), resamples, seed=0)
    assert ours["t_max_permutation"]["statistic"] == pytest.approx(
        expected["t_max_statistic"], rel=1e-6
    )
    assert ours["l2_naive"]["statistic"] == pytest.approx(expected["l2_statistic"], rel=1e-6)
    for test in ("l2_naive", "l2_bias_reduced"):
        assert ours[test]["pvalue"] == pytest.approx(expected[test], abs=1e-8)
        assert ours[test]["pvalue"] == pytest.approx(printed[test], abs=1e-4)
    for test in RESAMPLED:
        error = np.sqrt(expected[test] * (1 - expected[test]) * (1 / resamples + 1 / 100_000))
        assert ours[test]["pvalue"] == pytest.approx(expected[test], abs=4 * error), test


@pytest.fixture
def empty_checkout(tmp_path, monkeypatch):
    """Hides the NOx file from the code, and gives its real place."""
    real = nox.find()
    (tmp_path / "data").mkdir()
    monkeypatch.delenv("ECFPAPER_DATA", raising=False)
    monkeypatch.setattr(nox, "ROOT", tmp_path)
    monkeypatch.setattr(nox, "_DOWNLOADED", tmp_path / "nox.npz")
    return real


def test_without_the_file_nox_is_not_run(empty_checkout):
    assert not nox.obtain(download=False)
    with pytest.raises(UserError, match=r"NOx was not run.*ECFPAPER_DATA"):
        datasets.load("nox")


def test_a_failed_download_is_reported_and_survived(empty_checkout, monkeypatch, capsys, tmp_path):
    (tmp_path / "replication.py").write_text("raise OSError('no route to the archive')")
    assert not nox.obtain(download=True)
    assert "The download failed: OSError: no route" in capsys.readouterr().err


def test_the_named_folder_comes_before_data(needs_nox, empty_checkout, tmp_path, monkeypatch):
    (tmp_path / "data/poblenou.rda").write_text("not R data")
    with pytest.raises(UserError, match="cannot be read"):
        nox.obtain(download=False)
    shutil.copy(empty_checkout, tmp_path / "poblenou.rda")
    monkeypatch.setenv("ECFPAPER_DATA", str(tmp_path))
    assert nox.find() == tmp_path / "poblenou.rda"


@pytest.mark.filterwarnings("ignore")
def test_a_download_is_verified_and_kept(needs_nox, empty_checkout, monkeypatch):
    import rdata
    from skdatasets.repositories import cran

    if empty_checkout.suffix != ".rda":
        pytest.skip("the archive's file is needed to stand in for the archive")

    def archive(name, package, *, converter, error=0, **_):
        converted = converter.convert(rdata.parser.parse_file(empty_checkout))
        converted["poblenou"]["nox"].data_matrix[5, 5] += error
        return converted

    monkeypatch.setattr(cran, "fetch_dataset", lambda *a, **k: archive(*a, error=1, **k))
    with pytest.raises(UserError, match="checksum"):
        nox.fetch()
    assert nox.find() is None
    monkeypatch.setattr(cran, "fetch_dataset", archive)
    nox.fetch()
    values, day_off = nox.load()
    assert (values.shape, day_off.sum()) == ((115, 24), 39)
