"""Printing through an installed Edge, Chrome or Chromium."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

from reportgen.errors import OutputError
from reportgen.render.formats.assets import data_address

COMMANDS = ("msedge", "microsoft-edge", "google-chrome", "chrome", "chromium", "chromium-browser")
SECONDS_TO_PRINT = 300
# How long a file may be in coming, after the process that we started has handed over to another.
SECONDS_FOR_THE_FILE = 30.0
ONLY_EMBEDDED = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline' data:"
FLAGS = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-pdf-header-footer", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--disable-quic"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
    *("--export-tagged-pdf", "--generate-pdf-document-outline"),
    # In an administrator's terminal Chrome and Edge would start again as another process, and exit at once.
    *("--do-not-de-elevate", "--edge-skip-compat-layer-relaunch"),
)


class PrintError(OutputError):
    """A browser did not print. The site can do without."""


def find_browsers() -> list[str]:
    """Returns the path of each installed browser that can print, the preferred first."""
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")))
    on_windows = ("Microsoft/Edge/Application/msedge.exe", "Google/Chrome/Application/chrome.exe")
    places = [Path(root, program) for root in roots for program in on_windows]
    apps = ("Microsoft Edge", "Google Chrome", "Chromium")
    places += [Path(f"/Applications/{app}.app/Contents/MacOS/{app}") for app in apps]
    candidates = [*map(shutil.which, COMMANDS), *(str(place) for place in places if place.is_file())]
    distinct: dict[Path, str] = {}
    for browser in filter(None, candidates):
        distinct.setdefault(Path(browser).resolve(), browser)
    return list(distinct.values())


def print_pdf(html: str, assets: Mapping[str, bytes], browser: str) -> bytes:
    """Returns the page as this browser prints it. Raises PrintError, saying what it did instead."""
    policy = f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{ONLY_EMBEDDED}">'
    doctype = re.match(r"\s*(<!doctype[^>]*>)?(\s*<html[^>]*>)?", html, flags=re.IGNORECASE)
    start = doctype.end() if doctype else 0
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page, pdf = Path(folder, "page.html"), Path(folder, "page.pdf")
        command = [browser, *FLAGS, f"--user-data-dir={Path(folder, 'profile')}", f"--print-to-pdf={pdf}"]
        if as_root:
            command.append("--no-sandbox")  # or it will not start
        command.append(page.as_uri())
        try:
            page.write_text(html[:start] + policy + _embedded(html[start:], assets), encoding="utf-8")
            # No pipes: a process that it leaves behind would hold them open, and us with them.
            quiet = subprocess.DEVNULL
            status = subprocess.call(
                command, stdin=quiet, stdout=quiet, stderr=quiet, timeout=SECONDS_TO_PRINT
            )
        except subprocess.TimeoutExpired:
            fault, seconds_to_wait = f"did not finish in {SECONDS_TO_PRINT} seconds", 0.0
        except OSError as error:
            fault, seconds_to_wait = f"could not be started ({error.strerror})", 0.0
        else:
            fault = f"stopped with status {status}" if status else "ended without printing"
            seconds_to_wait = 0 if status else SECONDS_FOR_THE_FILE
        if content := _whole_pdf(pdf, seconds_to_wait):
            return content
    raise PrintError(f"{browser} {fault}")


def _whole_pdf(path: Path, seconds: float) -> bytes | None:
    """Returns the file once it is a complete PDF, or None if it is not within these seconds."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            content = path.read_bytes()
        except OSError:  # not there yet, or on Windows still held by its writer
            content = b""
        if content.startswith(b"%PDF") and content.rstrip().endswith(b"%%EOF"):
            return content
        if time.monotonic() >= deadline:
            return None
        time.sleep(0.1)


def _embedded(html: str, assets: Mapping[str, bytes]) -> str:
    """Returns the page with the assets that it names inside it."""

    def as_data(reference: re.Match[str]) -> str:
        name = unquote(reference[2])
        return reference[1] + data_address(name, assets[name]) if name in assets else reference[0]

    return re.sub(r"""(url\(["']?|src=["']|href=["'])(assets/[^"')]+)""", as_data, html)
