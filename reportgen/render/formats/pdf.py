"""HTML to PDF: through WeasyPrint, or where its libraries are missing, through an installed browser.

Either way a page can load the site's assets and nothing else.
"""

import io
import os
import shutil
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from functools import cache

from reportgen.errors import OutputError
from reportgen.render.formats import browser
from reportgen.render.formats.browser import PrintError
from reportgen.render.formats.pdf_links import with_stand_ins

WEASYPRINT = "weasyprint"
ENGINE_VARIABLE = "REPORTGEN_PDF"
HOW_TO_GET_PDFS = (
    "For PDFs, install Edge, Chrome or Chromium, or WeasyPrint's libraries (Debian and Ubuntu: apt install "
    "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0; macOS: brew install pango)."
)
HOW_TO_MEND_PRINTING = (
    f"Run `reportgen doctor`, or set {ENGINE_VARIABLE} to another browser's path. The next build tries again."
)
_failed: dict[str, str] = {}  # so that a browser which hangs is waited for only once


def find_engine() -> str | None:
    """Returns `weasyprint`, a browser's path, or None. REPORTGEN_PDF may choose."""
    _failed.clear()
    wanted = os.environ.get(ENGINE_VARIABLE, "")
    if wanted in ("", WEASYPRINT) and weasyprint_works():
        return WEASYPRINT
    if wanted in ("", "browser"):
        return find_browser()
    if wanted in ("none", WEASYPRINT):
        return None
    if found := shutil.which(wanted):
        return found
    raise OutputError(
        f"{ENGINE_VARIABLE} is {wanted!r}. Set it to weasyprint, browser, none, or a browser's path."
    )


def usual_engine() -> str:
    """The engine whose PDFs count as current. Unlike `find_engine`, it does not load WeasyPrint."""
    return (os.environ.get(ENGINE_VARIABLE) and find_engine()) or WEASYPRINT


@cache
def weasyprint_works() -> bool:
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # it prints advice as it fails
            import weasyprint  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


def find_browser() -> str | None:
    return next(iter(browser.find_browsers()), None)


def to_pdf(html: str, assets: Mapping[str, bytes], engine: str) -> bytes:
    """Returns the page as a PDF. If the engine is a browser that fails, any other installed one is tried."""
    html = with_stand_ins(html)
    if engine == WEASYPRINT:
        from reportgen.render.formats import weasy

        return weasy.print_pdf(html, assets)
    from reportgen.render.formats.browser_mending import mended

    candidates = list(dict.fromkeys([engine, *browser.find_browsers()]))
    for candidate in candidates:
        if candidate in _failed:
            continue
        try:
            return mended(browser.print_pdf(html, assets, candidate))
        except PrintError as error:
            _failed[candidate] = str(error)
    raise PrintError("; ".join(_failed[candidate] for candidate in candidates))


def failed_browsers() -> dict[str, str]:
    """The browsers that failed since `find_engine` last looked, each with its fault."""
    return dict(_failed)


def page_count(pdf: bytes) -> int:
    from pypdf import PdfReader

    return len(PdfReader(io.BytesIO(pdf)).pages)


def anchor_pages(pdf: bytes) -> dict[str, int]:
    """Returns the number of the page on which each id of the HTML lies."""
    from pypdf import PdfReader

    reader = PdfReader(io.BytesIO(pdf))
    places = reader.named_destinations.items()
    return {name.lstrip("/"): (reader.get_destination_page_number(place) or 0) + 1 for name, place in places}
