"""`reportgen doctor`."""

import locale
import platform
import shutil
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import click

from reportgen import __version__
from reportgen.cache import one_run
from reportgen.cli.options import out_option
from reportgen.errors import ReportgenError

if TYPE_CHECKING:
    from reportgen.render.formats.html import Press

TEST_PAGE = "test-page.pdf"


@click.command("doctor")
@out_option("Where the test page goes. [default: a temporary folder]")
def command(out: Path | None) -> None:
    """Check what this computer can do, and print a Persian test page."""
    from reportgen.cli.console import print_table
    from reportgen.inputs.province.locate import all_provinces
    from reportgen.render.formats import pdf
    from reportgen.render.formats.browser import find_browsers
    from reportgen.render.formats.quarto.running import HOW_TO_GET_QUARTO
    from reportgen.resources import SHIPPED_TEMPLATES
    from reportgen.sheets import limits

    engine, charts = pdf.find_engine(), _chart_fault()
    with one_run():
        printed = _test_page(engine, out) if engine else f"not available. {pdf.HOW_TO_GET_PDFS}"
        failed = pdf.failed_browsers()
        browsers = [failed.get(browser, browser) for browser in find_browsers()]
    rows = {
        "reportgen": f"{__version__}, Python {platform.python_version()}, {platform.system()}",
        "Shipped files": str(SHIPPED_TEMPLATES.parent),
        "Provinces": ", ".join(folder.name for folder in all_provinces()),
        "Console": f"{sys.stdout.encoding} (the system's own is {locale.getencoding()})",
        "Charts": charts or "work, with the shipped Persian font",
        "WeasyPrint": "works" if pdf.weasyprint_works() else "its libraries are missing",
        "Browsers": "; ".join(browsers) or "none found",
        "PDFs": f"through {engine}: {printed}" if engine and engine not in failed else printed,
        "Quarto": shutil.which("quarto")
        or f"not found; only `quarto --render` needs it. {HOW_TO_GET_QUARTO}",
        "Limits": f"{limits.MAX_FILE_BYTES // limits.MEGABYTE} MB a file "
        f"({limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB unpacked), "
        f"{limits.MAX_SECTORS:,} sectors, {limits.MAX_REGIONS} regions",
    }
    print_table(["Check", "Result"], rows.items())
    if charts:
        raise ReportgenError("Pages cannot be built here. Install reportgen again in a new environment.")


def _chart_fault() -> str | None:
    """Why a chart cannot be drawn here, or None if it can."""
    try:
        from reportgen.render.pages.specimen import specimen_html

        specimen_html(_press())
    except Exception as error:  # whatever is wrong with the installation is the finding
        return f"fail: {error!r}"
    return None


def _test_page(engine: str, out: Path | None) -> str:
    """Prints the test page with this engine, and returns a sentence on how that went."""
    from reportgen.build.project import Project
    from reportgen.render.formats.browser import PrintError
    from reportgen.render.pages.specimen import specimen_pdf
    from reportgen.writer import write_results

    press = _press()
    try:
        pdf, faults = specimen_pdf(press, Project(press.site, press.templates).assets, engine)
    except PrintError as error:
        return f"fail: {error}. Sites will be built without them."
    except Exception as error:
        return f"fail: {error!r}"
    folder = out or Path(tempfile.mkdtemp(prefix="reportgen-"))
    write_results(folder, {TEST_PAGE: pdf})
    verdict = f"but {', and '.join(faults)}" if faults else "which reads back as it should"
    return f"printed a Persian test page, {verdict}. Look at it: {folder / TEST_PAGE}"


def _press() -> "Press":
    from reportgen.inputs.site import Site
    from reportgen.render.formats.html import Press
    from reportgen.render.templates import Templates

    return Press("fa", Templates(), Site())
