"""A stand-in for CRAN, on loopback."""

import io
import ssl
import tarfile
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

PATH = "src/contrib/Archive/fda.usc/fda.usc_1.3.0.tar.gz"


def package(data, name="fda.usc/data/poblenou.rda"):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:gz") as archive:
        for path, stored in [("fda.usc/DESCRIPTION", b"Version: 1.3.0"), (name, data)]:
            entry = tarfile.TarInfo(path)
            entry.size = len(stored)
            archive.addfile(entry, io.BytesIO(stored))
    return content.getvalue()


@contextmanager
def serving(content, failures=(), certificate=None, headers=None):
    """Gives the environment that points the download here, and the list of requests.

    The first requests get the status codes in `failures`; for None, the connection is dropped,
    and for "cut", it is dropped halfway through the content.
    """
    requests, failures = [], list(failures)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            status = 200 if content is not None and self.path == f"/{PATH}" else 404
            if failures:
                status = failures.pop(0)
            if status is not None:
                self.send_response(200 if status == "cut" else status)
                for name, value in ({"Retry-After": 3600} | (headers or {})).items():
                    self.send_header(name, str(value))
                self.end_headers()
                body = content or b""
                self.wfile.write({200: body, "cut": body[: len(body) // 2]}.get(status, b""))

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        address = f"{'https' if certificate else 'http'}://127.0.0.1:{server.server_port}"
        try:
            yield {"ECFPAPER_CRAN": address, "no_proxy": "127.0.0.1"}, requests
        finally:
            server.shutdown()
