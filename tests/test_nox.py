"""Finding the NOx curves, and downloading them from a stand-in for CRAN."""

import gzip
import shutil
import subprocess

import archive
import numpy as np
import pytest

from replication import UserError, datasets
from replication.datasets import download as downloader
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


def download(content, monkeypatch, **server):
    monkeypatch.setattr(downloader.RETRY, "backoff_factor", 0)
    with archive.serving(content, **server) as (environment, requests):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return nox.obtain(download=True), len(requests)


@pytest.mark.parametrize(
    ("content", "cause", "requests"),
    [
        (None, "404", 1),
        (b"<html>Sign in to the network</html>", "Not a gzipped file", 1),
        (NOISE[:20_000], "20,000 bytes are no whole archive", 3),
        (NOISE[:12] + bytes(100) + NOISE[112:], "no whole archive", 1),
        (archive.package(b"other curves"), "right checksum", 1),
        (archive.package(b"", "fda.usc/data/other.rda"), "no fda.usc/data/poblenou.rda", 1),
        *((NOISE[:size], f"{size} bytes are no whole archive", 3) for size in (0, 1, 3, 10, 40)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failed_download_is_reported_and_survived(
    empty_checkout, content, cause, requests, monkeypatch, capsys
):
    assert download(content, monkeypatch) == (False, requests)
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


@pytest.mark.parametrize("failures", [[503], [429, 502, 500, 504], [None]])
def test_a_busy_mirror_is_asked_again(needs_nox, empty_checkout, failures, monkeypatch):
    content = archive.package(empty_checkout.read_bytes())
    assert download(content, monkeypatch, failures=failures) == (True, len(failures) + 1)


@pytest.mark.parametrize("states_length", [True, False])
def test_a_transfer_that_is_cut_short_is_begun_again(
    needs_nox, empty_checkout, states_length, monkeypatch
):
    content = archive.package(empty_checkout.read_bytes())
    headers = {"Content-Length": len(content)} if states_length else {}
    assert download(content, monkeypatch, failures=["cut"] * 2, headers=headers) == (True, 3)


@pytest.mark.parametrize("encode", [bytes, gzip.compress], ids=["mislabelled", "compressed twice"])
def test_the_archive_may_be_labelled_as_gzip_encoded(
    needs_nox, empty_checkout, encode, monkeypatch
):
    content = encode(archive.package(empty_checkout.read_bytes()))
    assert download(content, monkeypatch, headers={"Content-Encoding": "gzip"}) == (True, 1)


def test_a_mirror_that_stays_busy_is_given_up(empty_checkout, monkeypatch, capsys):
    assert download(NOISE, monkeypatch, failures=[503] * 9) == (False, 5)
    assert "503" in capsys.readouterr().err


def test_a_mirror_may_be_a_folder(needs_nox, empty_checkout, tmp_path, monkeypatch):
    (package := tmp_path / archive.PATH).parent.mkdir(parents=True)
    package.write_bytes(archive.package(empty_checkout.read_bytes()))
    monkeypatch.setenv("ECFPAPER_CRAN", tmp_path.as_uri())
    assert nox.obtain(download=True)


@pytest.mark.parametrize("trusted_by", ["requests", "the system", "nobody"])
def test_either_store_of_certificates_is_enough(
    needs_nox, needs_program, empty_checkout, trusted_by, tmp_path, monkeypatch, capsys
):
    needs_program("openssl")
    (tmp_path / "openssl.cnf").write_text(
        "[req]\ndistinguished_name = name\nx509_extensions = extensions\nprompt = no\n"
        "[name]\nCN = mirror\n[extensions]\nsubjectAltName = IP:127.0.0.1\n"
    )
    command = "openssl req -config openssl.cnf -x509 -newkey rsa:2048 -nodes -keyout key -out own"
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    own, both = tmp_path / "own", tmp_path / "both"
    both.write_bytes((tmp_path / "key").read_bytes() + own.read_bytes())
    # As with Python from python.org on macOS, the system offers no certificates.
    for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "none"))
    for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
        monkeypatch.delenv(name, raising=False)
    if trusted_by == "requests":
        monkeypatch.setattr("requests.adapters.DEFAULT_CA_BUNDLE_PATH", str(own))
    elif trusted_by == "the system":
        monkeypatch.setenv("SSL_CERT_FILE", str(own))
    content = archive.package(empty_checkout.read_bytes())
    obtained, _ = download(content, monkeypatch, certificate=both)
    assert obtained == (trusted_by != "nobody")
    assert ("CERTIFICATE_VERIFY_FAILED" in capsys.readouterr().err) == (trusted_by == "nobody")


def test_a_calendar_week_runs_from_monday_to_sunday(needs_nox):
    weeks, (_, day_off) = nox.weeks(), nox.load()
    # The record starts on Wednesday, 23 February, and ends on Wednesday, 29 June.
    assert (weeks[:6] - weeks[0]).tolist() == [0, 0, 0, 0, 0, 1]
    assert day_off[:6].tolist() == [False, False, False, True, True, False]
    assert weeks[-1] - weeks[0] == 18
