"""A stand-in for CRAN, on loopback."""

import io
import tarfile
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer


def package(data, name="fda.usc/data/poblenou.rda"):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:gz") as archive:
        for path, stored in [("fda.usc/DESCRIPTION", b"Version: 1.3.0"), (name, data)]:
            entry = tarfile.TarInfo(path)
            entry.size = len(stored)
            archive.addfile(entry, io.BytesIO(stored))
    return content.getvalue()


@contextmanager
def serving(content):
    """Gives the environment that points the download here, and the list of requests."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            found = content and self.path == "/src/contrib/Archive/fda.usc/fda.usc_1.3.0.tar.gz"
            self.send_response(200 if found else 404)
            self.end_headers()
            self.wfile.write(content if found else b"")

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        try:
            yield {"ECFPAPER_CRAN": address, "no_proxy": "127.0.0.1"}, requests
        finally:
            server.shutdown()
