"""Finding the NOx curves, and downloading them from a stand-in for CRAN."""

import gzip
import shutil

import archive
import numpy as np
import pytest

from replication import UserError, datasets
from replication.datasets import nox

NOISE = archive.package(np.random.default_rng(0).bytes(50_000))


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


def test_missing_curves_can_be_made_an_error(monkeypatch):
    monkeypatch.setenv("ECFPAPER_REQUIRE_NOX", "1")
    with pytest.raises(UserError, match="REQUIRE_NOX is set"):
        nox.do_without()


def download(content, monkeypatch, **server):
    with archive.serving(content, **server) as (environment, requests):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return nox.obtain(download=True), len(requests)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "404"),
        (b"<html>Sign in to the network</html>", "Not a gzipped file"),
        (NOISE[:12] + bytes(100) + NOISE[112:], "failed"),
        (archive.package(b"other curves"), "right checksum"),
        (archive.package(b"", "fda.usc/data/other.rda"), "poblenou.rda' not found"),
        *((NOISE[:size], "failed") for size in (0, 1, 10, 40, 20_000)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failed_download_is_reported_and_survived(
    empty_checkout, content, cause, monkeypatch, capsys
):
    assert download(content, monkeypatch) == (False, 1)
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("endless", "limit", "cause"),
    [
        ((b"", b""), ("_SILENT_SECONDS", 0.3), "Timeout"),
        ((b"HTTP/1.0 200 OK\r\nSlow: ", b"x"), ("_SECONDS", 0.5), "within 0.5 seconds"),
        ((b"HTTP/1.0 200 OK\r\n\r\n", b"x"), ("_SECONDS", 0.5), "within 0.5 seconds"),
        ((b"HTTP/1.0 200 OK\r\n\r\n", bytes(9999)), ("_MOST_BYTES", 50_000), "50,000 bytes"),
    ],
    ids=["stalls", "trickles its headers", "trickles", "never ends"],
)
def test_an_endless_download_is_given_up(
    empty_checkout, endless, limit, cause, monkeypatch, capsys
):
    monkeypatch.setattr(nox, *limit)
    obtained, _ = download(None, monkeypatch, endless=endless)
    assert not obtained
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


def test_a_redirect_is_followed_without_reading_its_body(empty_checkout, monkeypatch, capsys):
    monkeypatch.setattr(nox, "_SECONDS", 20)
    with archive.serving(NOISE) as (mirror, _):
        moved = f"HTTP/1.0 302 Found\r\nLocation: {mirror['ECFPAPER_CRAN']}/{archive.PATH}\r\n\r\n"
        download(None, monkeypatch, endless=(moved.encode(), b"x"))
    assert "right checksum" in capsys.readouterr().err


@pytest.mark.parametrize("encode", [bytes, gzip.compress], ids=["mislabelled", "compressed twice"])
def test_the_archive_may_be_labelled_as_gzip_encoded(
    needs_nox, empty_checkout, encode, monkeypatch
):
    content = encode(archive.package(empty_checkout.read_bytes()))
    assert download(content, monkeypatch, headers={"Content-Encoding": "gzip"}) == (True, 1)


def test_a_calendar_week_runs_from_monday_to_sunday(needs_nox):
    weeks, (_, day_off) = nox.weeks(), nox.load()
    # The record starts on Wednesday, 23 February, and ends on Wednesday, 29 June.
    assert (weeks[:6] - weeks[0]).tolist() == [0, 0, 0, 0, 0, 1]
    assert day_off[:6].tolist() == [False, False, False, True, True, False]
    assert weeks[-1] - weeks[0] == 18
