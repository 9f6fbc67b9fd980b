"""A stand-in for CRAN, on loopback."""

import io
import tarfile
import threading
from contextlib import contextmanager, suppress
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
def serving(content, headers=None, endless=None):
    """Gives the environment that points the download here, and the list of requests.

    `endless` replaces the reply by its first bytes, followed by its second again and again.
    """
    requests, closing = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            if endless:
                with suppress(ConnectionError):
                    self.wfile.write(endless[0])
                    while not closing.wait(0.01):
                        self.wfile.write(endless[1])
                return
            self.send_response(200 if content is not None and self.path == f"/{PATH}" else 404)
            for name, value in (headers or {}).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content or b"")

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        try:
            yield {"ECFPAPER_CRAN": address, "no_proxy": "127.0.0.1"}, requests
        finally:
            closing.set()
            server.shutdown()
