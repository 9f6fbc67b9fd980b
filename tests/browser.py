"""Open every page of a site in headless Chromium, at a phone's width, from a loopback server."""

import html
import json
import os
import re
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

# The browser blocks a request to any other origin, and reports it to us.
_POLICY = "default-src 'self' data: 'unsafe-inline'; report-uri /outside"
_VISITOR = r"""<!doctype html><body><script>
async function visit(name) {
  const frame = Object.assign(document.createElement("iframe"), {src: name, width: 375});
  await new Promise(loaded => { frame.onload = loaded; document.body.append(frame); });
  const page = frame.contentDocument, all = query => [...page.querySelectorAll(query)];
  const turn = rel => all(`a[rel=${rel}]`)[0]?.pathname.slice(1) ?? null;
  const found = {text: page.body.innerText, prev: turn("prev"), next: turn("next")};
  found.formulas = all("math").filter(formula => formula.getBoundingClientRect().width).length;
  found.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
  found.dead = all("img").filter(image => !image.naturalWidth).map(image => image.alt);
  for (const link of all("a[href]")) {
    const lives = link.origin !== location.origin ? false
      : link.hash ? page.getElementById(link.hash.slice(1))
      : (await fetch(link.href, {method: "HEAD"})).ok;
    if (!lives) found.dead.push(link.href);
  }
  all("pre, code, script").forEach(code => code.remove());
  found.raw = page.body.textContent.match(/\$|\\[a-zA-Z]+/g) ?? [];
  return found;
}
(async () => {
  const pages = {};
  for (const name of NAMES) pages[name] = await visit(name);
  document.body.appendChild(document.createElement("output")).textContent = JSON.stringify(pages);
})();
</script>"""


def visit(site, scratch):
    """What was found on each page, and the requests that would have left the site."""
    names, outside = [path.relative_to(site).as_posix() for path in site.rglob("*.html")], []

    class Handler(SimpleHTTPRequestHandler):
        def end_headers(self):
            self.send_header("Content-Security-Policy", _POLICY)
            super().end_headers()

        def do_GET(self):
            if self.path != "/visitor":
                return super().do_GET()
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(_VISITOR.replace("NAMES", json.dumps(names)).encode())

        def do_POST(self):
            report = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            outside.append(report["csp-report"]["blocked-uri"])
            self.send_response(204)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync"]
        flags += ["disable-background-networking", "disable-component-update", "no-proxy-server"]
        flags += ["host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        flags += [f"user-data-dir={scratch / 'profile'}", "virtual-time-budget=60000", "dump-dom"]
        if os.geteuid() == 0:
            flags.append("no-sandbox")  # As root it will not start otherwise.
        address = f"http://127.0.0.1:{server.server_port}/visitor"
        command = ["chromium", *(f"--{flag}" for flag in flags), address]
        ran = subprocess.run(command, capture_output=True, text=True, timeout=300)
        server.shutdown()
    report = re.search(r"(?s)<output>(.*)</output>", ran.stdout)
    assert report, ran.stderr[-2000:]
    return json.loads(html.unescape(report[1])), outside
