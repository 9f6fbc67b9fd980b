"""Open every page of a site in headless Chromium, at a phone's width, from a loopback server."""

import html
import json
import os
import re
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pypdf

# The browser blocks a request to any other origin, and reports it to us.
_POLICY = "default-src 'self' data: 'unsafe-inline'; report-uri /outside"
_VISITOR = r"""<!doctype html><body><script>
const texts = {};
const textOf = async link => texts[link.pathname] ??= await (await fetch(link.pathname)).text();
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
    if (link.protocol === "https:") continue;
    const there = link.origin === location.origin && await fetch(link.href, {method: "HEAD"});
    const anchor = `id="${link.hash.slice(1)}"`;
    const lives = there.ok && (!link.hash || (await textOf(link)).includes(anchor));
    if (!lives) found.dead.push(link.href);
  }
  const citation = all("a:has(cite)")[0], folded = all("details:not([open]) > summary").at(-1);
  if (citation) {
    citation.click();
    await new Promise(moved => setTimeout(moved, 50));
    const reached = page.querySelector(":target");
    found.reference = [reached.innerText, reached.querySelector("a")?.href];
  }
  if (folded) {
    const isSeen = () => folded.nextElementSibling.checkVisibility();
    found.code = [isSeen(), (folded.click(), isSeen())];
  }
  found.tables = [];
  for (const box of all(".table > .wide")) {
    const caption = box.previousElementSibling, left = () => caption?.getBoundingClientRect().left;
    const before = left();
    box.scrollLeft = 9999;
    found.tables.push({id: box.parentNode.id, scrolled: box.scrollLeft, moved: left() !== before});
  }
  found.hiddenLabels = all(".equation > .label").filter(
    label => label.getBoundingClientRect().right > page.documentElement.clientWidth).length;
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


def _chromium(address, scratch, *more):
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync"]
    flags += ["disable-background-networking", "disable-component-update", "no-proxy-server"]
    flags += ["host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    flags += [f"user-data-dir={scratch / 'profile'}", *more]
    if os.geteuid() == 0:
        flags.append("no-sandbox")  # As root it will not start otherwise.
    command = ["chromium", *(f"--{flag}" for flag in flags), address]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def printed(page, scratch):
    """The text of a page as the browser prints it."""
    _chromium(page.as_uri(), scratch, f"print-to-pdf={scratch / 'page.pdf'}")
    return "\n".join(one.extract_text() for one in pypdf.PdfReader(scratch / "page.pdf").pages)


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
        address = f"http://127.0.0.1:{server.server_port}/visitor"
        ran = _chromium(address, scratch, "virtual-time-budget=60000", "dump-dom")
        server.shutdown()
    report = re.search(r"(?s)<output>(.*)</output>", ran.stdout)
    assert report, ran.stderr[-2000:]
    return json.loads(html.unescape(report[1])), outside
