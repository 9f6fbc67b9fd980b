"""Take one file out of an R package on CRAN.

scikit-fda's own download needs distutils, which Python dropped in 3.12.
"""

import gzip
import io
import ssl
import tarfile
import urllib.request
import zlib
from contextlib import suppress
from typing import Any

import requests
import urllib3
from requests.adapters import HTTPAdapter, Retry

_SILENT_SECONDS = 30
_TRANSFERS = 3  # The most that are begun, if they are cut short.
# A busy mirror gets four more tries over seven seconds. One that cannot be reached gets one.
RETRY = Retry(
    connect=1,
    read=1,
    other=0,
    status=4,
    status_forcelist=(408, 429, 500, 502, 503, 504),
    backoff_factor=0.5,
    respect_retry_after_header=False,  # It may ask for hours.
    raise_on_status=False,
)


class DownloadError(Exception):
    """Why the file could not be had."""


class _CutShortError(DownloadError):
    """The transfer began, and did not reach the archive's end."""


class _WithSystemCertificates(HTTPAdapter):
    """Trusts the system's certificates, which a proxy may need, besides those of requests."""

    def build_connection_pool_key_attributes(self, *arguments: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*arguments)
        return host, pool | {"ssl_context": ssl.create_default_context()}


def file_in_archive(address: str, name: str) -> bytes:
    for _ in range(_TRANSFERS - 1):
        with suppress(_CutShortError):
            return _extracted(_downloaded(address), name)
    return _extracted(_downloaded(address), name)


def _downloaded(address: str) -> bytes:
    try:
        return _get(address)
    except urllib3.exceptions.HTTPError as error:  # requests has its own for all before the body.
        raise _CutShortError(f"the transfer was cut short ({error})") from None
    except (OSError, ValueError) as error:
        raise DownloadError(error) from None


def _extracted(content: bytes, name: str) -> bytes:
    fault = f"its {len(content):,} bytes are no whole archive"
    if len(content) < 2:  # Too few to tell gzip's signature from anything else.
        raise _CutShortError(fault)
    try:
        # Behind `Content-Encoding: gzip` may be the archive as it is, or compressed once more.
        # tarfile takes off such a second layer.
        with tarfile.open(fileobj=io.BytesIO(gzip.decompress(content))) as archive:
            if name in archive.getnames() and (file := archive.extractfile(name)):
                return file.read()
    except EOFError as error:
        raise _CutShortError(f"{fault} ({error})") from None
    except (OSError, tarfile.TarError, zlib.error) as error:
        raise DownloadError(f"{fault} ({error})") from None
    raise DownloadError(f"it has no {name}")


def _get(address: str) -> bytes:
    if address.startswith(("file:", "ftp:")):  # Mirrors that R allows, and requests does not.
        with urllib.request.urlopen(address, timeout=_SILENT_SECONDS) as reply:
            return reply.read()
    with requests.Session() as session:
        session.mount("http://", HTTPAdapter(max_retries=RETRY))
        session.mount("https://", _WithSystemCertificates(max_retries=RETRY))
        as_stored = {"Accept-Encoding": "identity"}
        response = session.get(address, headers=as_stored, stream=True, timeout=_SILENT_SECONDS)
        response.raise_for_status()
        return response.raw.read(decode_content=False)
