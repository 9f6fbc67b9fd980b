"""Find, fetch and verify the NOx curves, which are downloaded and not included."""

import gzip
import hashlib
import io
import os
import sys
import tarfile
import warnings
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from .. import ROOT, STORE, UserError
from ..files import locate, write
from ..store.inputs import unrecorded

FILE_NAME = "poblenou.rda"
VALUES_SHA256 = "7ef19d5d32068afee1bbd325dcb526d98272c8244b9a3707331658dac20e7c11"
_DATES_SHA256 = "21ca52baba1093e0f58a5a557a55d86a2b1a5facefa0aeb6675a1bdbf3d43e00"
# The file as fda.usc 1.3.0 ships it, which can be recognised without being parsed.
_FILE_SHA256 = "a66081884820a43a8481af6508ef910d3aad2b00e4f81a69d406f5b4912ce5a6"
_DOWNLOADED = ROOT / STORE / FILE_NAME
_CRAN = "https://cran.r-project.org"
_PACKAGE = "src/contrib/Archive/fda.usc/fda.usc_1.3.0.tar.gz"
_SECONDS, _SILENT_SECONDS, _MOST_BYTES = 300, 30, 50_000_000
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
    """Whether verified curves are at hand, after downloading them if allowed."""
    if find() is None and download:
        address = f"{(os.environ.get('ECFPAPER_CRAN') or _CRAN).rstrip('/')}/{_PACKAGE}"
        _download(address)
    if (path := find()) and hashlib.sha256(path.read_bytes()).hexdigest() != _FILE_SHA256:
        load()
    return path is not None


def _download(address: str) -> None:
    """scikit-fda's own download needs distutils, which Python dropped in 3.12."""
    import anyio  # Late, since these are slow to load.
    import httpx2
    from anyio.from_thread import start_blocking_portal

    async def skip_redirects_body(reply: httpx2.Response) -> None:
        """The client would read it whole, whatever its size."""
        if reply.has_redirect_location and isinstance(reply.stream, httpx2.AsyncByteStream):
            await reply.stream.aclose()
            reply.stream = httpx2.ByteStream(b"")

    async def fetch() -> bytes:
        # Only cancelling bounds the whole: a client's timeout starts anew with each byte.
        content, hooks = bytearray(), {"response": [skip_redirects_body]}
        with anyio.move_on_after(_SECONDS):
            async with (
                httpx2.AsyncClient(
                    timeout=_SILENT_SECONDS, follow_redirects=True, event_hooks=hooks
                ) as client,
                client.stream("GET", address, headers={"Accept-Encoding": "identity"}) as reply,
            ):
                async for part in reply.raise_for_status().aiter_raw():
                    content += part
                    if len(content) > _MOST_BYTES:
                        raise ValueError(f"it is past the limit of {_MOST_BYTES:,} bytes")
                return bytes(content)
        raise TimeoutError(f"it did not end within {_SECONDS} seconds")

    damaged = (EOFError, KeyError, tarfile.TarError, zlib.error)
    try:
        with start_blocking_portal() as portal:  # Snakemake and Jupyter each have a loop running.
            content = _unpacked(portal.call(fetch))
    except (httpx2.HTTPError, httpx2.InvalidURL, OSError, ValueError, *damaged) as error:
        print(f"The download of {address} failed: {str(error) or repr(error)}", file=sys.stderr)
    else:
        write(_DOWNLOADED, content)


def _unpacked(package: bytes) -> bytes:
    # A server may have compressed the archive once more, and tarfile takes off that second layer.
    with tarfile.open(fileobj=gzip.GzipFile(fileobj=io.BytesIO(package))) as archive:
        file = archive.extractfile(f"fda.usc/data/{FILE_NAME}")
        content = file.read(_MOST_BYTES) if file else b""
    if hashlib.sha256(content).hexdigest() != _FILE_SHA256:
        raise ValueError(f"its {FILE_NAME} does not have the right checksum")
    return content


def do_without() -> bool:
    """Say that the curves are missing, which ECFPAPER_REQUIRE_NOX makes an error."""
    if os.environ.get("ECFPAPER_REQUIRE_NOX"):
        raise UserError(f"ECFPAPER_REQUIRE_NOX is set, and {NOT_RUN}")
    print(NOT_RUN, file=sys.stderr)
    return False


def load() -> tuple[np.ndarray, np.ndarray]:
    """The 115 x 24 levels, and whether each day was a day off."""
    values, day_off = _verified(_levels, VALUES_SHA256)
    return values, day_off


def weeks() -> np.ndarray:
    """The calendar week of each day, from Monday to Sunday."""
    (days,) = _verified(_days_since_1970, _DATES_SHA256)
    return (days + 3) // 7  # That year began on a Thursday.


def _verified(part: Callable[[Any], list[np.ndarray]], checksum: str) -> list[np.ndarray]:
    import rdata

    if (path := find()) is None:
        raise UserError(NOT_RUN)
    try:
        # The checksum stands for the file, wherever a reader keeps it. The warnings are about R
        # classes that are not needed.
        with unrecorded(), warnings.catch_warnings(action="ignore"):
            arrays = part(rdata.read_rda(path)["poblenou"])
    except Exception as error:  # A damaged file can fail anywhere in the parser.
        raise UserError(
            f"{path} cannot be read as the NOx data ({error}): replace or remove it."
        ) from None
    if hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest() != checksum:
        raise UserError(
            f"the values in {path} fail the checksum of the NOx data in fda.usc 1.3.0: "
            "replace or remove it."
        )
    return arrays


def _levels(poblenou: Any) -> list[np.ndarray]:
    days = poblenou["df"]
    day_off = (days["day.week"].astype(int) > 5) | (days["day.festive"].astype(int) != 0)
    return [np.asarray(poblenou["nox"]["data"], "<f8"), np.asarray(day_off, bool)]


def _days_since_1970(poblenou: Any) -> list[np.ndarray]:
    return [np.asarray(poblenou["df"]["date"].astype(str), "datetime64[D]").astype("<i8")]
