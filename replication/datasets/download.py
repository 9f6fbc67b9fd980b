"""Take one file out of an R package on CRAN.

scikit-fda's own download needs distutils, which Python dropped in 3.12.
"""

import io
import ssl
import tarfile
import urllib.request
import zlib
from typing import Any

import requests
from requests.adapters import HTTPAdapter, Retry

_SILENT_SECONDS = 30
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


class _WithSystemCertificates(HTTPAdapter):
    """Trusts the system's certificates, which a proxy may need, besides those of requests."""

    def build_connection_pool_key_attributes(self, *arguments: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*arguments)
        return host, pool | {"ssl_context": ssl.create_default_context()}


def file_in_archive(address: str, name: str) -> bytes:
    try:
        content = _get(address)
    except (OSError, ValueError) as error:
        raise DownloadError(error) from None
    try:
        with tarfile.open(fileobj=io.BytesIO(content), mode="r:gz") as archive:
            if name in archive.getnames() and (file := archive.extractfile(name)):
                return file.read()
    except (OSError, EOFError, tarfile.TarError, zlib.error) as error:
        raise DownloadError(f"its {len(content):,} bytes are no whole archive ({error})") from None
    raise DownloadError(f"it has no {name}")


def _get(address: str) -> bytes:
    if address.startswith(("file:", "ftp:")):  # Mirrors that R allows, and requests does not.
        with urllib.request.urlopen(address, timeout=_SILENT_SECONDS) as reply:
            return reply.read()
    with requests.Session() as session:
        session.mount("http://", HTTPAdapter(max_retries=RETRY))
        session.mount("https://", _WithSystemCertificates(max_retries=RETRY))
        response = session.get(address, timeout=_SILENT_SECONDS)
        response.raise_for_status()
        return response.content
