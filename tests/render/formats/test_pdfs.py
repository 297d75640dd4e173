import io
import json
import re
import threading
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from pypdf import PdfReader
from pypdfium2 import PdfDocument
from support import ACCOUNTS, SITE_PROVINCES, add_province, run, write

from reportgen.build.project import Project
from reportgen.inputs.site import Site
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.document import AuthorText, Chart, Document, Section
from reportgen.render.formats.html import Press
from reportgen.render.formats.pdf import WEASYPRINT, find_browser, to_pdf
from reportgen.render.templates import Templates


def text_of(page):
    return re.sub(r"\s+", " ", page.extract_text().replace("\u200c", ""))


def fonts_of(reader):
    fonts = (font.get_object() for page in reader.pages for font in page["/Resources"]["/Font"].values())
    return {font["/BaseFont"].partition("+")[2] for font in fonts}


@pytest.mark.parametrize("language", ["fa", "en"])
@pytest.mark.parametrize("slug", SITE_PROVINCES)
def test_briefs_are_two_a4_pages_and_only_the_shipped_font_is_used(site, language, slug):
    brief, report = (PdfReader(site / language / slug / name) for name in ("brief.pdf", "report.pdf"))
    assert [(round(page.mediabox.width), round(page.mediabox.height)) for page in brief.pages] == [
        (595, 842)
    ] * 2
    assert len(report.pages) > 6 and report.root_object["/Lang"] == brief.root_object["/Lang"] == language
    assert fonts_of(brief) == fonts_of(report) == {"Vazirmatn", "Vazirmatn-Bold"}
    fingerprint = json.loads((site / "data" / slug / "manifest.json").read_bytes())["fingerprint"]
    assert fingerprint in text_of(brief.pages[1]) and fingerprint in text_of(report.pages[0])


def test_a_real_reports_persian_is_searchable(site):
    text = " ".join(
        page.get_textpage().get_text_range() for page in PdfDocument(site / "fa/kurdistan/report.pdf")
    )
    assert [word for word in ("کردستان", "کالا", "افزودهٔ", "می‌شود", "۱۳۹۵") if word not in text] == []
    assert not re.search("[\ufb50-\ufeff]|کاال|\u0654ه", text)


@pytest.mark.parametrize("engine", [WEASYPRINT, find_browser()], ids=["weasyprint", "browser"])
def test_persian_can_be_copied_and_searched_for_as_it_is_typed(engine):
    """In PDFium, which is the viewer of Chrome and Edge."""
    lines = [
        "دربارهٔ کالا و خدمات در استان‌های ایلام و گیلان",
        "سرانهٔ تولید (بدون نفت) ۱۲٫۵ درصد است و «کالاها» را تأمین می‌کند",
        "به‌جز **فعالیت‌های بالادستی**",
        "An office (the first)",
    ]
    bars = partial(ranked_bars, bars=[Bar("مستغلات و خانه‌سازی", [1], "۱")])
    blocks = [AuthorText("\n\n".join(lines)), Chart("bars", "نمونه", "", "", bars)]
    press = Press("fa", Templates(), Site())
    html = press.render("print/specimen.html", document=Document("", "", "", [Section("a", "", blocks)]))
    text = PdfDocument(to_pdf(html, Project(press.site, press.templates).assets, engine))[0].get_textpage()
    copied = text.get_text_range()
    assert [line for line in [*lines, "مستغلات و خانه‌سازی"] if line.replace("**", "") not in copied] == []
    for word in ("کالا", "سرانهٔ", "می‌کند", "فعالیت‌های", "خانه‌سازی"):
        assert text.search(word).get_next(), word


def test_report_has_a_cover_contents_and_page_numbers(site):
    reader = PdfReader(site / "en/kurdistan/report.pdf")
    pages = [text_of(page) for page in reader.pages]
    assert "Official shares" in pages[0] and "1395" in pages[0]
    number = int(re.search(r"Import dependence[ .]+(\d+)", pages[1])[1])
    assert "Import dependence" in pages[number - 1] and pages[number - 1].endswith(str(number))
    assert "off on average by" in " ".join(pages)


def test_a_reports_links_lead_to_pages_of_the_site(site):
    folder = site / "fa/kurdistan"
    notes = [
        note.get_object()
        for page in PdfReader(folder / "report.pdf").pages
        for note in page.get("/Annots", [])
    ]
    targets = {note["/A"]["/URI"].partition("?")[0] for note in notes if "/URI" in note.get("/A", {})}
    assert "../../fa/kurdistan/scenarios/index.html" in targets
    assert all((folder / target).is_file() for target in targets if "://" not in target)


def test_a_browser_prints_the_same_brief_even_with_long_names(project, monkeypatch):
    add_province(project, accounts=ACCOUNTS.replace("کشاورزی", "کشاورزی و فعالیت‌های وابسته به آن " * 5))
    monkeypatch.setattr("reportgen.render.formats.pdf.weasyprint_works", lambda: False)
    run("build", "--lang", "fa", "--jobs", 1)
    brief = PdfReader(project / "site/fa/north/brief.pdf")
    assert "Skia" in brief.metadata.producer and len(brief.pages) == 2
    assert all(font.startswith("Vazirmatn") for font in fonts_of(brief))
    assert "۳" in text_of(PdfReader(project / "site/fa/north/report.pdf").pages[1]).split("نمودار")[0]


@pytest.mark.parametrize("engine", [WEASYPRINT, find_browser()], ids=["weasyprint", "browser"])
def test_printing_loads_nothing_but_the_sites_assets(tmp_path, engine):
    asked = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    secret = write(tmp_path / "secret.css", 'body::after { content: "SECRET" }')
    assets = {"assets/own.css": b'body::before { content: "OURS" }'}
    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        sheets = ["assets/own.css", secret.as_uri(), f"http://127.0.0.1:{server.server_port}/remote.css"]
        html = "".join(f'<link rel="stylesheet" href="{sheet}">' for sheet in sheets) + "<p>text</p>"
        pdf = to_pdf(html, assets, engine)
        server.shutdown()
    text = text_of(PdfReader(io.BytesIO(pdf)).pages[0])
    assert "OURS" in text and "SECRET" not in text and not asked
