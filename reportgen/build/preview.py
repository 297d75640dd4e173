"""Shows a built site to this computer. A watched one is served with a script that reloads its pages."""

import io
import json
import sys
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO
from urllib.parse import urlsplit

from reportgen.build import ledger
from reportgen.errors import ReportgenError
from reportgen.render.formats.assets import MEDIA_TYPES

if TYPE_CHECKING:
    from reportgen.build.watch import Watcher

HOST = "127.0.0.1"
STATE = "/.reportgen/state"
NO_SITE_YET = b'<!doctype html><meta charset="utf-8"><title>reportgen</title><body></body>'
RELOADER = """<script>
(() => {
  const note = document.createElement("pre");
  Object.assign(note, { id: "reportgen-note", dir: "ltr", hidden: true });
  note.style.cssText = "position:fixed;inset:0 0 auto;z-index:99;margin:0;padding:.6rem 1rem;max-height:60vh;"
    + "overflow:auto;background:#fbf0e4;color:#7a3a04;white-space:pre-wrap";
  document.body.append(note);
  async function look() {
    try {
      const state = await (await fetch("%s")).json();
      if (state.version !== "%s") return location.reload();
      note.textContent = state.building ? "Building…" : state.error;
      note.hidden = !note.textContent;
    } catch {} // the server has stopped, and may start again
    setTimeout(look, 600);
  }
  look();
})();
</script>"""


class _Server(ThreadingHTTPServer):
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use


class _Files(SimpleHTTPRequestHandler):
    # Windows takes these from its registry, where programs leave wrong ones.
    extensions_map = MEDIA_TYPES | {".js": "text/javascript", ".html": "text/html", ".pdf": "application/pdf"}

    def send_head(self) -> io.BytesIO | BinaryIO | None:
        # A page elsewhere could reach us by pointing a name of its own at this computer.
        if self.headers.get("Host", HOST).partition(":")[0].lower() not in (HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN, f"Open http://{HOST} instead")
        elif not self._is_in_site():
            self.send_error(HTTPStatus.NOT_FOUND)
        else:
            return self._open()
        return None

    def _is_in_site(self) -> bool:
        """False for an address that a link leads out of the site, or that no file can have."""
        try:
            site, path = Path(self.directory).resolve(), Path(self.translate_path(self.path))
            shown = [path, path / "index.html", path / "index.htm"]
            return "\0" not in str(path) and all(each.resolve().is_relative_to(site) for each in shown)
        except (OSError, ValueError, RuntimeError):  # the last for a circle of links
            return False

    def _open(self) -> io.BytesIO | BinaryIO | None:
        """Sends the headers, and returns the content."""
        return super().send_head()


class _Watched(_Files):
    def __init__(self, *arguments: Any, watcher: "Watcher", **options: Any) -> None:
        self._watcher = watcher
        super().__init__(*arguments, **options)

    def _open(self) -> io.BytesIO | BinaryIO | None:
        address, watcher = urlsplit(self.path).path, self._watcher
        version = ledger.file_digest(watcher.out / ledger.NAME) or ""
        if address == STATE:
            state = {"version": version, "building": watcher.building, "error": watcher.error}
            return self._send(json.dumps(state).encode(), "application/json")
        if not address.endswith(("/", ".html")):
            return super()._open()
        path = Path(self.translate_path(address), "index.html" if address.endswith("/") else "")
        try:
            page = path.read_bytes()
        except (OSError, ValueError):
            if version:
                return super()._open()
            page = NO_SITE_YET
        return self._send(page + (RELOADER % (STATE, version)).encode(), "text/html; charset=utf-8")

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """Every open page asks for the state twice a second, which would bury the build's messages."""

    def _send(self, content: bytes, kind: str) -> io.BytesIO:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        return io.BytesIO(content)


def preview_server(site: Path, port: int, watcher: "Watcher | None" = None) -> ThreadingHTTPServer:
    """A server of the files inside `site`, not yet started."""
    handler = partial(_Watched, watcher=watcher) if watcher else partial(_Files)
    try:
        return _Server((HOST, port), partial(handler, directory=str(site)))
    except OSError as error:
        raise ReportgenError(
            f"Port {port} cannot be used ({error.strerror}). Give another --port."
        ) from error
