import gc
import os

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright
from support import SITE_PROVINCES, add_province, run_apart

from reportgen.render.formats.pdf import find_browser

# As in the program itself: the libraries make many objects and little rubbish.
gc.set_threshold(100_000)

UNNEEDED_FEATURES = [
    # Each new window would start processes for these, which doubles the cost of a page's test.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "SpareRendererForSitePerProcess"),
    # Playwright turns these off too, but our list takes the place of its own.
    *("HttpsUpgrades", "MediaRouter", "OptimizationHints", "PaintHolding", "Translate"),
]
BROWSER_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"),
    f"--disable-features={','.join(UNNEEDED_FEATURES)}",
]


@pytest.fixture
def project(tmp_path, monkeypatch):
    """The working folder, holding one small province, `north`."""
    monkeypatch.chdir(tmp_path)
    add_province(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """`built(name, *arguments)` is a site built once, as a user builds it, however many processes test it."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def build(name, *arguments):
        folder = shared / name
        with FileLock(shared / f"{name}.lock"):
            if not (folder / "site").exists():
                folder.mkdir(exist_ok=True)
                run_apart(folder, "build", *arguments)
        return folder / "site"

    return build


@pytest.fixture(scope="session")
def site(built):
    """The studied provinces and two others, in both languages with PDFs."""
    return built("سایت with spaces", *(f"--province={slug}" for slug in SITE_PROVINCES))


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_browser(), args=BROWSER_FLAGS)


@pytest.fixture
def page(browser):
    context = browser.new_context()
    opened, errors = context.new_page(), []
    opened.on("pageerror", lambda error: errors.append(error))
    yield opened
    context.close()
    assert not errors
