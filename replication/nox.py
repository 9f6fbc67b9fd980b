"""Find, fetch and verify the NOx curves, which this repository may not hold."""

import hashlib
import os
import subprocess
import sys
import warnings
from io import BytesIO
from pathlib import Path

import numpy as np

from . import ROOT, UserError
from .files import locate, write

FILE_NAME = "poblenou.rda"
VALUES_SHA256 = "7ef19d5d32068afee1bbd325dcb526d98272c8244b9a3707331658dac20e7c11"
# The file as fda.usc 1.3.0 ships it, which can be recognised without being parsed.
_FILE_SHA256 = "a66081884820a43a8481af6508ef910d3aad2b00e4f81a69d406f5b4912ce5a6"
_DOWNLOADED = ROOT / "results/_store/nox.npz"
_DOWNLOAD_SECONDS = 90
NOT_RUN = (
    "NOx was not run, because its data are not at hand. To supply them, take data/poblenou.rda "
    "from the R package fda.usc 1.3.0, put it in data/ or in the folder named by ECFPAPER_DATA, "
    "and run again."
)


def find() -> Path | None:
    folder = os.environ.get("ECFPAPER_DATA")
    folders = [locate(folder), ROOT / "data"] if folder else [ROOT / "data"]
    places = [*(folder / FILE_NAME for folder in folders), _DOWNLOADED]
    return next((path for path in places if path.is_file()), None)


def obtain(*, download: bool) -> bool:
    """Whether verified curves are at hand, after one try at downloading them if allowed."""
    if find() is None and download:
        print("Downloading the NOx data through scikit-fda ...", file=sys.stderr)
        # A process of its own can be given up on, where the network hangs instead of refusing.
        command = [sys.executable, "-c", "from replication import nox; nox.fetch()"]
        try:
            subprocess.run(
                command, cwd=ROOT, capture_output=True, timeout=_DOWNLOAD_SECONDS, check=True
            )
        except subprocess.CalledProcessError as error:
            reason = error.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            print(f"The download failed: {reason}", file=sys.stderr)
        except subprocess.TimeoutExpired:
            print(f"The download gave no answer in {_DOWNLOAD_SECONDS} s.", file=sys.stderr)
    if (path := find()) and hashlib.sha256(path.read_bytes()).hexdigest() != _FILE_SHA256:
        load()
    return path is not None


def fetch() -> None:
    from skfda.datasets import fetch_nox

    curves, day_off = fetch_nox(return_X_y=True)
    values, day_off = _verified(curves.data_matrix[..., 0], day_off, "the download")
    np.savez(content := BytesIO(), values=values, day_off=day_off)
    write(_DOWNLOADED, content.getvalue())


def load() -> tuple[np.ndarray, np.ndarray]:
    """The 115 x 24 levels, and whether each day was a day off."""
    if (path := find()) is None:
        raise UserError(NOT_RUN)
    try:
        values, day_off = _read_download(path) if path == _DOWNLOADED else _read_rda(path)
    except Exception as error:  # A damaged file can fail anywhere in the parser.
        raise UserError(
            f"{path} cannot be read as the NOx data ({error}): replace or remove it."
        ) from None
    return _verified(values, day_off, str(path))


def _read_download(path: Path) -> tuple[np.ndarray, np.ndarray]:
    with np.load(path) as arrays:
        return arrays["values"], arrays["day_off"]


def _read_rda(path: Path) -> tuple[np.ndarray, np.ndarray]:
    import rdata

    with warnings.catch_warnings(action="ignore"):  # About R classes that are not needed.
        poblenou = rdata.read_rda(path)["poblenou"]
    days = poblenou["df"]
    day_off = (days["day.week"].astype(int) > 5) | (days["day.festive"].astype(int) != 0)
    return np.asarray(poblenou["nox"]["data"]), np.asarray(day_off)


def _verified(
    values: np.ndarray, day_off: np.ndarray, source: str
) -> tuple[np.ndarray, np.ndarray]:
    values, day_off = np.asarray(values, "<f8"), np.asarray(day_off, bool)
    if hashlib.sha256(values.tobytes() + day_off.tobytes()).hexdigest() != VALUES_SHA256:
        raise UserError(
            f"the values in {source} fail the checksum of the NOx data in fda.usc 1.3.0: "
            "replace or remove it."
        )
    return values, day_off
